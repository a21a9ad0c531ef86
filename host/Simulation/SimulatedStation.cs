using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>A plant wired to a controller, run one scan at a time. Use it from one thread; its firmware may be read from any.</summary>
public sealed class SimulatedStation(Plant plant, IBenchController controller)
{
    private const int RelayEveryScans = 20;

    /// <summary>A site under the real firmware, booting at rest with these settings.</summary>
    public SimulatedStation(StationSite site, StationSettings settings, int seed = 1)
        : this(new Plant(site, settings, seed), new SimulatedBoard(settings, seed))
    {
    }

    public Plant Plant => plant;

    public IBenchController Controller => controller;

    /// <summary>The controller, where it is simulated too.</summary>
    public SimulatedBoard Board => controller as SimulatedBoard ?? throw new InvalidOperationException("The controller is not a simulated one.");

    public StationInputs Inputs { get; } = new();

    public StationOutputs Outputs { get; private set; } = new();

    public long Scans { get; private set; }

    /// <summary>Whether the far level and the interlock are relayed to the controller from here. Clear it where a real host relays them.</summary>
    public bool Relaying { get; set; } = true;

    /// <summary>Lets 100 ms pass.</summary>
    public void Step()
    {
        if (Scans++ % RelayEveryScans == 0 && Relaying)
        {
            RelayValues();
        }

        if (controller is SimulatedBoard { Bus: null } board)
        {
            board.Bus = new Simulation.SimulatedBus(plant);
        }

        plant.Read(Inputs);
        Outputs = controller.Exchange(Inputs);
        plant.Advance(Outputs, controller.MeasuredValveTimes);
    }

    public void Run(double seconds)
    {
        for (long end = Scans + (long)Math.Round(seconds / Plant.ScanS); Scans < end;)
        {
            Step();
        }
    }

    private void RelayValues()
    {
        if (plant.Site.Control.FarSource == FarLevelSource.Relayed)
        {
            controller.Relay(RelayKind.FarLevelMm, (int)(plant.FarTank!.LevelM * 1000));
        }

        if (plant.Site.Control.Interlock == InterlockSource.Relayed)
        {
            controller.Relay(RelayKind.DownstreamReady, plant.DownstreamReady ? 1 : 0);
        }
    }
}
