using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>A second pump on a drive is called for, with the strainer blocked and no level probe to show by how much.</summary>
public sealed class BlockedStrainerTests
{
    private static StationPlan Plan => Plans.From(StationGenerator.Yaml(11, starter: Starter.Variable, valve: false));

    [Fact]
    public void No_pump_runs_short_of_NPSH_in_a_random_run_that_does_this() => Plans.AssertSeedPasses(Plan, 29_906);

    [Fact]
    public void A_suction_head_below_the_tanks_floor_counts_as_a_blockage_and_refuses_the_start()
    {
        SimulatedStation station = CallForSecondPump(blockageM: 20);

        station.Run(300);

        StationStatus status = station.Controller.Describe()!;
        Assert.Equal(1, status.Pumps.Sum(pump => pump.Starts));
        Assert.Contains(status.Pumps, pump => pump.Reason == Reason.NpshPredicted);
    }

    [Fact]
    public void While_the_second_pump_is_slower_the_margin_is_that_of_the_first()
    {
        SimulatedStation station = CallForSecondPump(blockageM: 10);
        List<double> errorsM = [];

        for (int second = 0; second < 300; second++)
        {
            station.Run(1);
            PumpUnit[] running = [.. station.Plant.Pumps.Where(unit => unit.Energised)];
            if (running.Length == 2)
            {
                errorsM.Add(station.Controller.Describe()!.NpshMarginMm / 1000.0 - running.Min(unit => unit.NpshMarginM));
            }
        }

        Assert.InRange(errorsM.Max(), -0.3, 0.3);
    }

    /// <param name="blockageM">What the strainer would lose at full duty.</param>
    private static SimulatedStation CallForSecondPump(double blockageM)
    {
        var station = new SimulatedStation(Plan.Site, Plan.Settings);
        station.Plant.HoldLevels();
        station.Plant.Loops.Faults[Channel.SuctionLevel] = LoopFault.Open;
        station.Run(2);
        station.Controller.Command(CommandKind.Start, -1, 1);
        station.Run(300);
        for (int percent = 1; percent <= 100; percent++)
        {
            station.Plant.BlockStrainer(blockageM * percent / 100);
            station.Run(2);
        }

        station.Controller.Command(CommandKind.Start, -1, 2);
        return station;
    }
}
