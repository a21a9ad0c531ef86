using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Whether a scenario makes sense at a site, and where it sets the tanks.</summary>
public static class Applicability
{
    /// <summary>The first thing that the scenario needs, by its own list or by its steps, and the site lacks; or null.</summary>
    public static Need? Lacks(StationPlan plan, Scenario scenario) =>
        scenario.Needs.Where(need => !Has(plan, scenario, need)).Cast<Need?>().FirstOrDefault()
        ?? scenario.Steps.Select(step => Lacks(plan.Site, step)).FirstOrDefault(need => need is not null)
        ?? LacksEverySensor(plan, scenario)
        ?? (scenario.Plant == PlantKind.WrongValve && plan.Site.Station?.Valve is null ? Need.Valve : null);

    /// <summary>
    /// The built-in scenarios that apply to a site, and those that only its lack of an instrument keeps from it.
    /// </summary>
    public static IEnumerable<Scenario> BuiltInFor(StationPlan plan) =>
        ScenarioFile.Library.Where(scenario => Lacks(plan, scenario) is null || Unseen(plan, scenario) is not null);

    public static bool Has(StationPlan plan, Need need)
    {
        (StationSite site, StationSettings s) = (plan.Site, plan.Settings);
        return need switch
        {
            Need.Anything => true,
            Need.InletValve => site.Inlet is not null,
            Need.SuctionLevel => site.Has(Instrument.SuctionLevel),
            _ when site.Station is null => false,
            Need.ClosedZone => site.Zone is not null,
            Need.Supply => site.Tank.Supply is not null,
            Need.Jockey or Need.SteadyDemand => site.Zone is { } zone && ZoneWatch.Has(zone, need),
            Need.FarTank or Need.FarProbe or Need.FarLevel or Need.LevelControl or Need.NoFloatValve or Need.SharedSuction
                when site.Zone is not null => false,
            Need.Standby when site.Station.HasUnlikePumps =>
                site.Station.Groups.All(group => group.IsJockey || group is { Duty: > 0, Pumps.Standby: > 0 }),
            Need.EmergencyKey => s.EmergencyRunMs > 0,
            Need.SparePoint => s.SpareContacts.Length + s.SpareRelays.Length > 0,
            Need.Modbus => s.BusPoints.Length > 0,
            Need.NoStandIn => !BusPoint.In(s).Any(point => point.StandsIn),
            Need.Standby => s.PumpCount > Trial.FullDutyPumps(s),
            Need.UnlikePumps => site.Hydraulics!.MainGroups.Count() > 1,
            Need.SharedMain => site.SharesMain,
            Need.SeveralDuty => Trial.FullDutyPumps(s) > 1,
            Need.Valve => HasValves(site),
            Need.Throttling => s.Shaping != Shaping.None,
            Need.NoThrottling => s.AndGroups().All(own => own.Shaping == Shaping.None),
            Need.Vessel => site.Has(Instrument.VesselLevel),
            Need.ValveStrokes => s.Shaping == Shaping.Valve,
            Need.Compressor => s.HasCompressor,
            Need.NoCompressor => !s.HasCompressor,
            Need.Tank => site.Tank is { Aquifer: null, Supply: null },
            Need.Borehole => site.Tank.Aquifer is not null,
            Need.SharedSuction => s.DutyCount > 1 && !site.Station.HasUnlikePumps && SecondPumpWouldCavitate(plan)
                && Has(plan, Need.TightSuction),
            Need.TightSuction => site.Hydraulics!.MainGroups.All(group => BlockageCavitates(plan, group, 1.6)),
            Need.AmpleSuction => !site.Hydraulics!.MainGroups.Any(group => BlockageCavitates(plan, group, 0.8)),
            Need.LatchingBurst => (site.Control.Latching & Faults.Bit(Reason.Burst)) != 0,
            Need.OneOutlet => !site.OtherTanksFed.Any() && site.System.Junctions.All(junction => junction.DemandM3PerS <= 0),
            Need.Lift => s.StaticLowMm / 1000.0 > site.Tank.TopM,
            Need.VisibleDrain => MainFaults.FilledWhenDrained(plan) is not null && !ZoneRules.FillsByItself(site),
            Need.VisibleBurst => MainRules.BurstShowsAtRest(site, s),
            Need.SuctionPressure => site.Has(Instrument.SuctionPressure),
            Need.MainPressure => site.Has(Instrument.MainPressure),
            Need.Flow => site.Has(Instrument.Flow),
            Need.WatchedFlow => site.Has(Instrument.Flow) || s.FlowPulseMl > 0 && site.Has(Instrument.PumpPressure) && site.Has(Instrument.MotorCurrent),
            Need.MotorCurrent => site.Has(Instrument.MotorCurrent),
            Need.PumpPressure => site.Has(Instrument.PumpPressure),
            Need.PumpProof => site.Has(Instrument.PumpPressure) || site.Has(Instrument.MotorCurrent),
            Need.ValvePosition => site.Has(Instrument.ValvePosition) && HasValves(site),
            Need.FarProbe => s.FarSource == FarLevelSource.Probe,
            Need.FarFloats => s.FarHighFloatMm >= 0,
            Need.FarLevel => s.FarSource is FarLevelSource.Probe or FarLevelSource.Floats or FarLevelSource.Relayed,
            Need.RelayedLevel => s.FarSource == FarLevelSource.Relayed,
            Need.FloatValve => s.FarSource is FarLevelSource.LowFlow or FarLevelSource.HighPressure,
            Need.NoFloatValve => !site.HasFloatValve,
            Need.Interlock => s.Interlock != InterlockSource.None,
            Need.Tariff => s.TariffMinutes.Length > 0 && s.Mode != ControlMode.SuctionLevel && s.FarSource is FarLevelSource.Probe or FarLevelSource.Relayed,
            Need.LevelControl => s.Mode != ControlMode.SuctionLevel,
            Need.Regulation => s.Mode >= ControlMode.Pressure,
            Need.FireReserve => s.FireReserveMm > 0,
            Need.FarTank => !site.FarTank!.IsOutfall,
            Need.WetWell => s.HighFloatMm >= 0,
            _ => true,
        };
    }

    /// <summary>The site with its tanks where a scenario wants them.</summary>
    public static StationSite AtStart(StationPlan plan, Scenario scenario)
    {
        // A random run's instruments are out by up to their class, and a controller may allow as much again.
        StationSettings s = plan.Settings;
        double DoubtM(int channel, StartLevel start) => scenario.Seed is null || start != StartLevel.NearLimit
            ? 0
            : 2 * Hazards.SoundErrorShare * Math.Abs(s.SensorHigh[channel] - s.SensorLow[channel]) / 1000;
        double doubtM = Math.Max(DoubtM(Channel.SuctionLevel, scenario.SuctionLevel),
            DoubtM(Channel.SuctionHead, scenario.SuctionLevel));
        double suctionM = SuctionLevelM(plan, scenario.SuctionLevel);
        suctionM = doubtM > 0 && plan.Site.Station is not null
            ? Math.Min(suctionM + doubtM, SuctionLevelM(plan, StartLevel.Easy)) : suctionM;
        double? farM = plan.Site.FarTank is null
            ? null : FarLevelM(plan, scenario.FarLevel) - DoubtM(Channel.FarLevel, scenario.FarLevel);
        return plan.Site.AtLevels(suctionM, farM);
    }

    /// <summary>The blind spot that a scenario is about, if the site has all that it needs but instruments.</summary>
    internal static BlindSpot? Unseen(StationPlan plan, Scenario scenario)
    {
        bool couldHappen = scenario.Needs.All(need => IsInstrument(need) || Has(plan, scenario, need))
            && scenario.Steps.All(step => Lacks(plan.Site, step) is null);
        return !couldHappen ? null
            : scenario.Plant == PlantKind.WrongValve ? Hazards.Unseen(plan, Hazard.WrongValve)
            : scenario.Steps.Select(step => Hazards.Unseen(plan, step, delivering: false))
                .FirstOrDefault(spot => spot is not null);
    }

    internal static bool IsFitted(StationPlan plan, Sensor? sensor) => Has(plan, NeedFor(sensor));

    private static bool HasValves(StationSite site) => site.Station!.Groups.All(group => group.Valve is not null);

    private static bool IsInstrument(Need need) =>
        need is Need.SuctionLevel or Need.SuctionPressure or Need.MainPressure
        or Need.Flow or Need.MotorCurrent or Need.PumpPressure or Need.PumpProof or Need.ValvePosition or Need.Vessel
        or Need.FarFloats or Need.VisibleBurst;

    // Whether a burst shows depends on the size that the story gives it.
    private static bool Has(StationPlan plan, Scenario scenario, Need need) =>
        need == Need.VisibleBurst && plan.Site.Station is not null && scenario.Steps.FirstOrDefault(step => step.Do == Act.Burst) is { } burst
            ? MainRules.BurstShowsAtRest(plan.Site, plan.Settings, burst.Value ?? MainFaults.UsualBurstShare)
            : Has(plan, need);

    private static Need? Lacks(StationSite site, ScenarioStep step) => step switch
    {
        _ when PanelWork.Lacks(site, step) is { } ofPanel => ofPanel,
        _ when site.Station is null => Vocabulary.NeedsPumps(step) ? Need.Pumps : null,
        { Do: Act.SetDemand or Act.FollowPattern } or { Sought: Sign.ZoneServed or Sign.JockeyAlone }
            when site.Zone is null => Need.ClosedZone,
        { Do: Act.StopOutflow or Act.DrawFarTank or Act.StopDownstream or Act.ShutOutlet } when site.Zone is not null =>
            Need.FarTank,
        { Do: Act.SendUnworkableSettings } when site.Zone is not null && !site.Has(Instrument.MotorCurrent) =>
            Need.MotorCurrent,
        { Do: Act.FillTank or Act.DrawTank } when site.Tank.Supply is not null => Need.Tank,
        { Do: Act.StickValve or Act.LieShutSwitch or Act.LieOpenSwitch } when !HasValves(site) => Need.Valve,
        { Do: Act.StartOthers or Act.StopOthers } when !site.SharesMain => Need.SharedMain,
        { Do: Act.LoseAir } or { Sought: Sign.AirRestored } when site.Station.AirVessel is null => Need.Vessel,
        { Sought: Sign.InletOpen or Sign.InletShut } when site.Inlet is null => Need.InletValve,
        { Do: Act.StopOutflow or Act.DrawFarTank } when site.FarTank is not { IsOutfall: false } => Need.FarTank,
        { Do: Act.StopDownstream } when site.FarTank is { IsOutfall: true }
            && site.Control.Interlock == InterlockSource.None =>
            Need.FarTank,
        { Do: Act.BreakHighFloat or Act.BreakLowFloat } when !site.Has(Instrument.SuctionHighFloat) => Need.WetWell,
        _ => null,
    };

    // To break a loop that is not fitted does nothing, and a story that breaks only such loops would pass without showing anything.
    private static Need? LacksEverySensor(StationPlan plan, Scenario scenario)
    {
        ScenarioStep[] steps = [.. scenario.Steps.Where(Vocabulary.FailsOneSensor)];
        bool StopsPulses(ScenarioStep step) => step.Sensor == Sensor.Flow && plan.Settings.FlowPulseMl > 0;
        return steps.Length == 0 || steps.Any(step => IsFitted(plan, step.Sensor) || StopsPulses(step))
            ? null : NeedFor(steps[0].Sensor);
    }

    private static Need NeedFor(Sensor? sensor) => sensor switch
    {
        Sensor.SuctionPressure => Need.SuctionPressure,
        Sensor.MainPressure => Need.MainPressure,
        Sensor.Flow => Need.Flow,
        Sensor.FarLevel => Need.FarProbe,
        Sensor.VesselLevel => Need.Vessel,
        Sensor.PumpPressure => Need.PumpPressure,
        Sensor.MotorCurrent => Need.MotorCurrent,
        Sensor.ValvePosition => Need.ValvePosition,
        _ => Need.SuctionLevel,
    };

    // Whether the blockage that throttles one pump to that multiple of its minimum flow leaves it less than its margin.
    private static bool BlockageCavitates(StationPlan plan, GroupDuty group, double ofMinimum)
    {
        double flowM3PerS = ofMinimum * group.Pumps.MinFlowM3PerS;
        PumpingHydraulics easy = plan.Site.AtLevels(SuctionLevelM(plan, StartLevel.Easy), null).Hydraulics!;

        // A closed zone that gets so little falls almost to its lowest draw-off.
        double headM = plan.Site.Zone is null ? easy.SystemHeadM(flowM3PerS) : plan.Settings.ZoneBurstMm / 1000.0;
        double neededM = headM - easy.SurfaceM(flowM3PerS) + easy.SuctionLossM(flowM3PerS);
        double blockageM = group.Curve.HeadM(flowM3PerS) - neededM;
        return easy.Groups[group.Index].NpshMarginM(flowM3PerS,
            flowM3PerS) - blockageM < plan.Settings.NpshMarginMm / 1000.0;
    }

    private static bool SecondPumpWouldCavitate(StationPlan plan)
    {
        StationSettings s = plan.Settings;
        PumpingHydraulics easy = plan.Site.AtLevels(SuctionLevelM(plan, StartLevel.Easy), null).Hydraulics!;
        double Each(int pumps) => Math.Min(easy.StageFlowsM3PerS[pumps - 1] / pumps, easy.CanThrottle ? s.MaxPumpFlowMlPerS / 1e6 : double.MaxValue);
        double blockageM = easy.NpshMarginM(1, Each(1)) - s.NpshEaseMm / 1000.0 - 0.3;
        return blockageM > 0 && easy.NpshMarginM(2, Each(2)) - blockageM * Math.Pow(2 * Each(2) / Each(1), 2) < s.NpshMarginMm / 1000.0;
    }

    internal static double SuctionLevelM(StationPlan plan, StartLevel start)
    {
        (StationSite site, StationSettings s) = (plan.Site, plan.Settings);
        if (site.Hydraulics is not { } hydraulics)
        {
            return start == StartLevel.File ? site.Tank.LevelM : s.InletOpenMm / 1000.0 - 0.02 * site.Tank.DepthM;
        }

        if (site.Tank.Supply is not null)
        {
            return site.Tank.LevelM;
        }

        double restartM = (s.SuctionRestartMm + s.FireReserveMm) / 1000.0;
        double callingM = s.Mode == ControlMode.SuctionLevel ? s.StartLevelsMm.Max() / 990.0 : 0;
        double easyM = Math.Min(site.Tank.DepthM, Math.Max(Math.Max(site.Tank.LevelM, 0.9 * site.Tank.DepthM), callingM));
        if (site.IsWetWell)
        {
            // The pumps are called, and the level is clear of the alarm.
            easyM = double.Lerp(s.StartLevelsMm.Max() / 1000.0, WetWellRules.HighLevelM(site, s), 0.4);
        }

        double npshM = site.Tank.LevelM - SuctionRules.LeastMarginM(hydraulics, s, s.DutyCount) + s.NpshEaseMm / 1000.0 + 0.3;
        return start switch
        {
            StartLevel.File when site.Tank.LevelM > (s.SuctionStopMm + s.FireReserveMm) / 980.0 => site.Tank.LevelM,
            StartLevel.NearLimit => Math.Min(easyM, Math.Max(restartM, npshM) + 0.02 * site.Tank.DepthM),
            _ => easyM,
        };
    }

    internal static double FarLevelM(StationPlan plan, StartLevel start)
    {
        (StationSite site, StationSettings s) = (plan.Site, plan.Settings);
        (double depthM, double fileM) = (site.FarTank!.DepthM, site.FarTank.LevelM);
        bool ownLevels = s.Mode != ControlMode.SuctionLevel;
        double fullM = Math.Min(s.FarHighMm, s.FarHighFloatMm < 0 ? int.MaxValue : s.FarHighFloatMm) / 1000.0;
        double stopM = Has(plan, Need.FloatValve) ? 0.95 * depthM : Math.Min(fullM, ownLevels ? s.StopLevelsMm.Max() / 1000.0 : fullM);
        double callM = Math.Min(ownLevels ? s.StartLevelsMm.Min() : s.FarResumeMm, s.FarLowFloatMm < 0 ? int.MaxValue : s.FarLowFloatMm) / 1000.0;
        return start switch
        {
            _ when site.FarTank.IsOutfall => 0,
            StartLevel.File => Math.Min(fileM, Math.Min(site.HasFloatValve ? 0.93 * depthM : depthM, fullM - 0.01 * depthM)),
            StartLevel.NearLimit => stopM - 0.01 * depthM - Math.Min(0.05 * depthM, 60 * site.Hydraulics!.DutyFlowM3PerS / site.FarTank.AreaM2),
            StartLevel.Satisfied => Math.Min(stopM, 0.93 * depthM) - 0.01 * depthM,
            _ => Math.Max(0, callM - 0.02 * depthM),
        };
    }
}
