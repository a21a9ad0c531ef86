using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Commissioning;

/// <summary>What a manoeuvre does to a plant, under the real firmware.</summary>
internal sealed class Forecast
{
    private readonly SimulatedStation _station;
    private readonly StationSettings _settings;
    private readonly Handwheels? _wheels;
    private readonly CancellationToken _cancellation;
    private double _mostAirM3;

    public Forecast(StationSite site, StationSettings settings, Manoeuvre manoeuvre, CancellationToken cancellation = default)
    {
        (_settings, _cancellation) = (settings, cancellation);
        _station = new SimulatedStation(manoeuvre.ByHand ? Handwheels.FitTo(site) : site, settings);
        Plant plant = _station.Plant;
        _wheels = manoeuvre.ByHand ? new Handwheels(plant, settings) : null;
        plant.CommissioningKey = true;
        plant.HoldLevels();
        if (manoeuvre.Fills)
        {
            plant.Main.Drain(0.02);
        }

        Pass(manoeuvre.Fills ? 2 * settings.PeriodMs / 1000.0 + 20 : 2);
        Command(CommandKind.BeginCommissioning);
        Command(CommandKind.Reset);
        Pass(1);
        Make(manoeuvre);
        bool emptied = _mostAirM3 > site.Station!.AirVessel?.VolumeM3 * 1.001 && _mostAirM3 > 1.02 * site.Hydraulics!.AirM3(site.Hydraulics.StaticHeadM);
        Breach = PipeLimits.Breach(plant, pumped: true) ?? (emptied && !manoeuvre.Fills ? "the vessel emptied into the main" : null);
    }

    /// <summary>Which limit of the pipe was broken, if any.</summary>
    public string? Breach { get; }

    /// <summary>Whether a pump was let start at all.</summary>
    public bool Ran { get; private set; }

    public double LowestM { get; private set; } = double.MaxValue;

    public double HighestM { get; private set; } = double.MinValue;

    private StationStatus Status => _station.Controller.Describe()!;

    private double PatienceS => 2 * _settings.LockoutMs / 1000.0 + 4 * _settings.CautiousMs / 1000.0 + 300;

    /// <summary>How much of a plant's surge band a full start and stop takes under some settings; not a number if no pump starts.</summary>
    public static double BandShare(StationSite site, StationSettings settings, CancellationToken cancellation = default)
    {
        PumpingHydraulics hydraulics = site.Hydraulics!;
        var cycle = new Forecast(site, settings, Manoeuvre.Of(settings, hydraulics.StagePumps[^1], 1000), cancellation);
        return cycle.Ran ? Math.Max(hydraulics.StaticHeadM - cycle.LowestM, cycle.HighestM - hydraulics.DutyHeadM) / hydraulics.BandM : double.NaN;
    }

    /// <summary>
    /// What could go wrong in a test, on the worst plants that are still believable, or null. What has been measured is given little
    /// room; the rest has waves a third faster or two fifths slower, pumps a tenth stronger, half the friction and half the air.
    /// </summary>
    /// <param name="suctionM">The suction's level now. The most flow is tried at it, since a pump that runs short of NPSH is stopped at once.</param>
    public static string? Worst(AsBuilt known, StationSettings settings, Manoeuvre manoeuvre, double? suctionM, CancellationToken cancellation)
    {
        (double faster, double slower) = known.WaveSpeedMPerS.Measured ? (1.05, 0.95) : (1.35, 0.6);
        (double Wave, double FarShare)[] corners = [(faster, 0.15), (slower, 0.8), (faster, 0.8), (slower, 0.15)];
        double stronger = !manoeuvre.Order.All(pump => known.Of(pump).ShutoffHeadM.Measured)
            && known.Groups.Count > 1 ? 1.1
            : known.HeadLossM.Measured ? 1.02 : known.ShutoffHeadM!.Measured ? 1.04 : 1.1;
        double smoother = known.HeadLossM.Measured ? 0.95 : 0.5;
        StationSite site = known.Site;
        Station station = site.Station!.WithGroups(group =>
            group with { Pumps = group.Pumps with { StatedCurve = group.Pumps.Curve.WithHeadScaled(stronger) } });
        WaterSystem system = site.System.With(station with
        {
            AirVessel = station.AirVessel is { } vessel ? vessel with { AirM3 = vessel.AirM3 * (known.AirM3!.Measured ? 0.85 : 0.5) } : null,
        });
        bool ran = false;
        foreach ((double wave, double farShare) in manoeuvre.Fills ? corners.Take(2) : corners)
        {
            WaterSystem worse = site.Hydraulics!.Path.Aggregate(system, (all, main) => all.With(
                MainFit.Losing(main, smoother, site.Hydraulics.DutyFlowM3PerS, system.Water) with { StatedWaveSpeedMPerS = main.WaveSpeedMPerS * wave }));
            double farM = Math.Min(farShare * site.FarTank!.DepthM, settings.FarResumeMm > 0 ? settings.FarResumeMm / 1000.0 - 0.05 : double.MaxValue);
            double tankM = farShare < 0.5 && suctionM is { } levelM ? Math.Clamp(levelM, 0, site.Tank.DepthM) : 0.95 * site.Tank.DepthM;
            var forecast = new Forecast(site.With(worse).AtLevels(tankM, Math.Max(0, farM)), settings, manoeuvre, cancellation);
            ran |= forecast.Ran;
            if (forecast.Breach is { } breach)
            {
                return breach;
            }
        }

        return ran ? null : "no pump would start, so nothing was proved";
    }

    private void Make(Manoeuvre manoeuvre)
    {
        double share = manoeuvre.SharePermille / 1000.0;
        int first = manoeuvre.Order[0];
        foreach (int pump in manoeuvre.Order)
        {
            Turn(pump, 0, 0);
            Command(CommandKind.TestRun, pump, HasWheel(pump) ? 1000 : manoeuvre.SharePermille);
            Pass(1);
            Until(() => Status.Pumps[pump].Step == PumpStep.Running || Status.Pumps[pump].Mode != PumpMode.RemoteRun, PatienceS);
            Ran |= Status.Pumps[pump].Starts > 0;
            Turn(pump, share, Manoeuvre.HandTimeS(_settings, share));
        }

        if (manoeuvre.Fills)
        {
            Until(() => _station.Plant.Main.FilledFraction >= 1 || Status.Pumps[first].Step == PumpStep.Stopped,
                _settings.FillTimeoutS);
            _station.Plant.Main.ResetEnvelope();
        }

        Pass(2 * _settings.PeriodMs / 1000.0);
        if (manoeuvre.StepPermille > 0)
        {
            bool Stepped() => Command(CommandKind.TestStep, first,
                manoeuvre.StepPermille) is not (Reason.SurgeLockout or Reason.OtherPumpMoving);
            Until(() => HasWheel(first) || Stepped(), PatienceS);
            Turn(first, share -= manoeuvre.StepPermille / 1000.0, 1);
            Pass(2 * _settings.PeriodMs / 1000.0);
        }

        foreach (int pump in Enumerable.Reverse(manoeuvre.Order).Where(HasWheel))
        {
            Turn(pump, 0, Manoeuvre.HandTimeS(_settings, share));
            Command(CommandKind.Stop, pump);
        }

        Command(CommandKind.Stop);
        Until(() => Status.Pumps.All(pump => pump.Step == PumpStep.Stopped), manoeuvre.Pumps * PatienceS);
        Pass(2 * _settings.PeriodMs / 1000.0);
    }

    private bool HasWheel(int pump) => _wheels?.Has(pump) ?? false;

    private void Turn(int pump, double share, double overS)
    {
        _wheels?.Turn(pump, share, overS);
        Until(() => _wheels?.Turning != true, double.MaxValue);
    }

    private Reason? Command(CommandKind kind, int pump = -1, int value = 0) => _station.Controller.Command(kind, pump, value);

    private void Until(Func<bool> done, double seconds)
    {
        for (double endS = _station.Plant.TimeS + seconds; !done() && _station.Plant.TimeS < endS;)
        {
            Pass(1);
        }
    }

    private void Pass(double seconds)
    {
        _cancellation.ThrowIfCancellationRequested();
        Plant plant = _station.Plant;
        for (double endS = plant.TimeS + seconds; plant.TimeS < endS;)
        {
            if (_station.Scans % 100 == 99)
            {
                Command(CommandKind.KeepCommissioning);
            }

            _wheels?.Step();
            _station.Step();
            (LowestM, HighestM, _mostAirM3) = (Math.Min(LowestM, plant.HeadM), Math.Max(HighestM, plant.HeadM), Math.Max(_mostAirM3, plant.Header!.AirM3));
        }
    }
}
