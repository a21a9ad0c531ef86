using PumpController.Design;
using PumpController.Design.Pumps;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The settings of a station that holds the pressure of a closed zone.</summary>
internal static class ZoneRules
{
    /// <summary>How far the head may dip below its set point while the demand changes at <see cref="RampS"/>.</summary>
    public const double DipM = 6;

    /// <summary>The time in which the demand is taken to change between nothing and twice its mean.</summary>
    public const double RampS = 180;

    private const double JoinS = 4;
    private const double LeaveS = 3;
    private const double StaggerS = 2;
    private const double LockoutS = 20;
    private const double ToleranceM = 1.5;
    private const double OvershootM = 3;
    private const int VesselPoints = 24;

    // The regulator answers this share of an error in each second.
    private const double LoopPerS = 0.3;

    // It asks for a pump's whole flow at no smaller error than this, or it would follow the transducer's noise.
    private const double LeastBandM = 1.5;

    /// <summary>Derives all but the sensors and the alarms, and returns what the zone's head is held to.</summary>
    public static Envelope Derive(Derivation work)
    {
        ClosedZone zone = work.Site.Zone!;
        Refuse(work.Site, zone);
        var duty = new BoosterDuty(zone.System, zone.Station);
        PumpRules.Derive(work);
        work.ForEachGroup((group, own) => DerivePump(work, group, own));
        SetRules.Derive(work);
        SuctionRules.Derive(work);
        work.ForEachGroup((group, own) => work.Set(ref own.EaseFloorMlPerS,
            MlPerS(PumpRules.FloorShare * group.Pumps.MinFlowM3PerS),
            $"Just above the minimum flow: a zone is better served by little water than by none."));
        DeriveTimes(work);
        DerivePressure(work, zone, duty);
        DeriveDemand(work, zone, duty);
        DeriveFilling(work, zone);
        DeriveVessel(work, zone);
        LevelRules.DeriveWithoutFarTank(work);
        foreach (Check check in ZoneChecks.Of(zone))
        {
            work.Check(check.Verdict, SubjectOf(check.Rule), $"{check.Finding}", check.Remedy?.ToString() ?? "");
        }

        MainRules.CheckPowerCut(work);
        HeldPressure held = zone.Station.Holds!;
        return SetEnvelope(work, held.FallM + Math.Max(DipM, duty.SagM + 1) + ErrorM(work.Site));
    }

    /// <param name="belowM">How far below its set point at the peak the head may go.</param>
    public static Envelope SetEnvelope(Derivation work, double belowM)
    {
        StationSettings s = work.Settings;

        // The pumps follow their own transducers once those show the main's to be out by both their errors.
        double aboveM = OvershootM + 3 * ErrorM(work.Site);
        work.Set(ref s.SurgeBelowMm, Mm(belowM) - (s.SetPoint - s.StaticLowMm),
            $"How far below that the head may dip as the demand changes.");
        work.Set(ref s.SurgeAboveMm, Mm(aboveM), $"An overshoot of {OvershootM} m, with the transducers' errors.");
        HighPressureRules.Derive(work, (s.StaticHighMm + s.HeadToleranceMm) / 1000.0 + aboveM);
        return new Envelope(belowM, s.BoostMm / 1000.0 + aboveM, IsBand: true, KeepsPipeLimits: true);
    }

    /// <summary>A demand at which every duty pump has a good flow: the zone's peak, if that is enough.</summary>
    public static double FullDutyM3PerS(ClosedZone zone)
    {
        const double ShareOfMinimum = 2.7, ShareOfCapacity = 0.9;
        var duty = new BoosterDuty(zone.System, zone.Station);
        IReadOnlyList<int> pumps = zone.Station.DutyPumps;
        double enoughM3PerS = ShareOfMinimum * pumps.Count * pumps.Max(duty.MinFlowM3PerS);
        return Math.Min(Math.Max(zone.PeakM3PerS, enoughM3PerS), ShareOfCapacity * duty.CapacityM3PerS(pumps));
    }

    /// <summary>
    /// Whether a hole of that share of the main's section surely leaves every draw-off without water.
    /// </summary>
    public static bool BurstShows(StationSite site, StationSettings s, double share)
    {
        const double RunOut = 1.6;
        double headM = (s.ZoneBurstMm - 2.0 * new Control.StationModel(s).HeadSlackMm) / 1000;
        double holeM = site.Main.Profile.At(Plant.BurstPlaceShare * site.Main.LengthM);

        // A suction that stands higher also drives water through the stopped pumps.
        double stoppedShare =
            RunOut * Math.Sqrt(Math.Max(0, site.Tank.TopM - headM) / site.Station!.Pumps.Curve.ShutoffHeadM);
        double mostM3PerS = Enumerable.Range(0, s.PumpCount).Select(pump => s.OfPump(pump).MaxPumpFlowMlPerS / 1e6)
            .OrderDescending().Select((most, rank) => most
                * Math.Max(stoppedShare, rank < s.DutyCount ? 1.1 : 0)).Sum();
        double lossM = Plant.BurstPlaceShare * site.Main.HeadLossM(mostM3PerS, site.System.Water);
        return holeM + lossM + Physics.VelocityHeadM(mostM3PerS / (share * site.Main.AreaM2)) < headM;
    }

    /// <summary>Whether the suction stands so high that it refills a drained zone through the stopped pumps.</summary>
    public static bool FillsByItself(StationSite site) => site.Zone is { } zone && site.Tank.SurfaceM > zone.TopM - 5;

    private static string SubjectOf(string rule) => rule switch
    {
        "pump_duty" => "Capacity",
        "zone_pressure" => "Zone pressure",
        "zone_starts" => "Starts per hour",
        "vessel_holds" => "Vessel",
        "jockey" => "Jockey",
        _ => "Set point",
    };

    private static double ErrorM(StationSite site)
    {
        SensorRanges ranges = SensorRanges.Of(site);
        var settings = new StationSettings { SensorLow = ranges.Low, SensorHigh = ranges.High };
        return Control.StationModel.ErrorOf(settings, Channel.MainHead) / 1000.0;
    }

    private static void Refuse(StationSite site, ClosedZone zone)
    {
        string? why = zone.Station switch
        {
            { AirVessel: null } =>
                "it has no air vessel, so its zone would lose its pressure whenever the last pump stopped. "
                + "Fit one; with 'air_vessel: {bladder: yes}', 'pumpctl design' sizes it",
            _ when zone.Station.Groups.Any(group => group.Valve is not null) =>
                "its pumps must deliver within seconds of a call, and motorised valves take longer. Leave those out",
            _ when !site.Has(Instrument.MainPressure) =>
                "nothing measures the pressure that it is to hold. Fit a transducer on the main",
            _ => null,
        };
        if (why is not null)
        {
            throw new UnworkableException($"station '{site.Name}' cannot hold its closed zone: {why}");
        }
    }

    private static void DerivePump(Derivation work, GroupDuty group, StationSettings s)
    {
        const double QuickestRunUpS = 2;
        const int SlowestSpeed = 3000, Steps = 200;
        (PumpSet pumps, int stages) = (group.Pumps, work.Settings.DutyCount);
        double radiansPerS = pumps.SpeedRpm * Math.PI / 30;
        double tauS = pumps.InertiaKgM2 * radiansPerS * radiansPerS / pumps.Curve.PowerW(0);
        double mostM3PerS = Enumerable.Range(1, Steps).Select(step => pumps.Curve.MaxFlowM3PerS * step / Steps)
            .LastOrDefault(flow => pumps.Curve.PowerW(flow) <= SensorRanges.MotorPowerW(pumps));
        int[] speeds = [.. Enumerable.Range(0, Limits.StrokePoints).Select(point =>
            SlowestSpeed + (Limits.FullTravel - SlowestSpeed) * point / (Limits.StrokePoints - 1))];
        work.Set(ref s.Shaping, Shaping.Speed,
            $"The drive gives each pump its share of the flow that holds the pressure.");
        work.Set(ref s.RunUpMs,
            ScansMs(Math.Min(pumps.MotorRampS ?? double.MaxValue, Math.Max(QuickestRunUpS, 0.7 * tauS))),
            $"The vessel feeds the zone meanwhile. Set the drive's own ramps no slower.");
        work.Set(ref s.MinRestMs, Math.Max(s.CoastMs, Ms(work.Site.Control.MinRestS ?? 0)),
            $"From the file, or the pump's run-down.");
        work.Set(ref s.MaxPumpFlowMlPerS, MlPerS(Math.Max(mostM3PerS, 1.5 * pumps.MinFlowM3PerS)),
            $"The curve's end, or the motor's power.");
        work.Set(ref s.OpenMs, [.. Enumerable.Repeat(Ms(JoinS), stages)],
            $"The time in which a pump takes up its share of the flow.");
        work.Set(ref s.CloseMs, [.. Enumerable.Repeat(Ms(LeaveS), stages)], $"The time in which it gives that up.");

        // The speeds come from the curve. The table only has to be valid.
        s.StrokeShape = [.. Enumerable.Repeat(speeds, stages).SelectMany(table => table)];
    }

    private static void DeriveTimes(Derivation work)
    {
        (StationSettings s, PumpingHydraulics hydraulics) = (work.Settings, work.Site.Hydraulics!);
        work.Set(ref s.PeriodMs, ScansMs(hydraulics.PeriodS),
            $"The wave's round trip to the far end is {hydraulics.RoundTripS:0.#} s.");
        work.Set(ref s.StaggerMs, ScansMs(StaggerS), $"The vessel takes up what one pump's start or stop leaves.");
        work.Set(ref s.MinLockoutMs, ScansMs(Math.Max(LockoutS, hydraulics.PeriodS)),
            $"One whole period, and at least {LockoutS} s.");
        s.LockoutMs = s.MinLockoutMs;
        s.CalmSwingMm = Mm(2 * ToleranceM);
    }

    private static void DerivePressure(Derivation work, ClosedZone zone, BoosterDuty duty)
    {
        (StationSettings s, HeldPressure held) = (work.Settings, zone.Station.Holds!);
        double storageM2 = zone.VesselGivesM3(held.HeadM - 0.01) / 0.01;

        // Of the pipes, only what a wave crosses in a second takes part in the head's quick changes.
        double pipeM2 = Physics.GravityMPerS2 * zone.Mains[0].AreaM2 / zone.Mains[0].WaveSpeedMPerS;
        double pumpM3PerS = duty.CapacityM3PerS(duty.Stage(1));
        double gain = Math.Clamp(LoopPerS * (storageM2 + pipeM2), pumpM3PerS / zone.Station.Pumps.Curve.ShutoffHeadM,
            pumpM3PerS / LeastBandM);

        work.Set(ref s.SetPoint, Mm(held.HeadM), $"From the file, above datum.");
        work.Set(ref s.ZoneFallMm, Mm(held.FallM),
            $"From the file: with proportional control, the zone's friction at its peak.");
        work.Set(ref s.WakeMm, Mm(held.WakeM), $"From the file, or 2 m.");
        work.Set(ref s.BoostMm, Mm(new ZoneCycling(zone).BoostM),
            $"From the file, or the least from 2 to 10 m that keeps the starts per hour.");
        work.Set(ref s.ZoneStorageMlPerM, Math.Max(1, MlPerS(storageM2 + pipeM2)),
            $"The gas law, from {zone.Station.AirVessel!.AirM3:0.##} m³ of air at the set point.");
        work.Set(ref s.ZoneGainMlPerSPerM, Math.Max(1, MlPerS(gain)),
            $"It takes out {LoopPerS:0 %} of an error in each second, as far as the pumps allow.");
        work.Set(ref s.StaticLowMm, s.SetPoint - s.ZoneFallMm - s.WakeMm,
            $"The lowest head at which the station wakes.");
        work.Set(ref s.StaticHighMm, s.SetPoint + s.BoostMm, $"The highest head of a boost.");
        work.Set(ref s.HeadToleranceMm, Mm(ToleranceM), $"How far a level may be from where it is drawn.");
    }

    private static void DeriveDemand(Derivation work, ClosedZone zone, BoosterDuty duty)
    {
        StationSettings s = work.Settings;
        double[] upM3PerS = [.. Enumerable.Range(1, s.DutyCount - 1).Select(duty.StageUpM3PerS)];
        int Permille(double flowM3PerS, int index) =>
            (int)Math.Clamp(1000 * flowM3PerS / Math.Max(1e-9, duty.CapacityM3PerS(duty.Stage(index + 1))), 1, 1000);
        string flows = string.Join(", ",
            upM3PerS.Select(flow => FormattableString.Invariant($"{flow * 1000:0.#} l/s")).DefaultIfEmpty("none"));
        double highM3PerS = new[] { 1.25 * zone.PeakM3PerS, 2.2 * zone.MeanM3PerS, 1.15 * FullDutyM3PerS(zone) }.Max();
        Junction lowest = zone.DrawOffs.MinBy(junction => junction.LevelM)!;
        work.Set(ref s.ZoneStagePermille, [.. upM3PerS.Select(Permille)],
            $"Where one more pump takes less power, or is needed: {flows}.");
        work.Set(ref s.ZonePeakMlPerS, Math.Max(1, MlPerS(zone.PeakM3PerS)),
            $"The highest hour of the zone's pattern.");
        work.Set(ref s.ZoneHighDrawMlPerS, MlPerS(highM3PerS),
            $"A quarter above the peak, and more than twice the mean.");
        work.Set(ref s.ZoneBurstMm, Mm(lowest.LevelM), $"The level of {lowest.Name}, the lowest draw-off.");
    }

    private static void DeriveFilling(Derivation work, ClosedZone zone)
    {
        StationSettings s = work.Settings;
        double gentleM3PerS = MainRules.FillVelocityMPerS * work.Site.Hydraulics!.Path.Min(main => main.AreaM2);

        // The draw-offs below the top of the zone take their share before it is full.
        double drawnM3PerS = zone.DrawOffs.Sum(junction => ClosedZone.DrawAt(junction, zone.PeakHour)
            * Math.Sqrt(Math.Clamp((zone.TopM - junction.LevelM) / Math.Max(5, junction.MinPressureM ?? 0), 0, 1)));
        double flowM3PerS = Math.Min(s.StageFlowsMlPerS[0] / 1e6,
            Math.Max(gentleM3PerS + drawnM3PerS, 1.6 * zone.Station.Groups.Max(group => group.Pumps.MinFlowM3PerS)));
        double volumeM3 = zone.Mains.Sum(main => main.AreaM2 * main.LengthM) + zone.Station.AirVessel!.VolumeM3;
        double fullM = zone.TopM - ToleranceM - 2 * ErrorM(work.Site)
            - zone.Mains.Sum(main => main.HeadLossM(flowM3PerS, zone.System.Water));
        double tailM3 = zone.Mains.Sum(main => main.AreaM2 * main.LengthM / 100
            * Enumerable.Range(1, 100).Count(step => main.Profile.At(main.LengthM * step / 100) >= fullM));
        if (FillsByItself(work.Site))
        {
            work.Check(Verdict.Warn, "Filling",
                $"{work.Site.Tank.Name} stands so high that it refills a drained zone through the stopped pumps, and they cannot slow that.",
                "After a repair, open the station's valve slowly by hand.");
        }

        work.Set(ref s.ZoneTopMm, Mm(zone.TopM), $"The zone's highest pipe.");
        work.Set(ref s.FillFlowMlPerS, MlPerS(flowM3PerS),
            $"{MainRules.FillVelocityMPerS} m/s, and what the lower draw-offs take meanwhile.");
        work.Set(ref s.FillTailS, (int)Math.Min(1e6, 30 + 1.25 * tailM3 / flowM3PerS),
            $"The last {tailM3:0.#} m³ fill without showing at the station.");
        work.Set(ref s.FillTimeoutS,
            (int)Math.Min(1e6,
                120 + 1.5 * volumeM3 / Math.Min(flowM3PerS, Math.Max(gentleM3PerS, flowM3PerS - drawnM3PerS))),
            $"Half as long again as {volumeM3:0} m³ should take. The station then raises the pressure, full or not.");
    }

    private static void DeriveVessel(Derivation work, ClosedZone zone)
    {
        (StationSettings s, PumpingHydraulics hydraulics, AirVessel vessel) =
            (work.Settings, work.Site.Hydraulics!, zone.Station.AirVessel!);
        if (!work.Site.Has(Instrument.VesselLevel))
        {
            return;
        }

        double topM = Math.Max(hydraulics.ShutoffHeadM, hydraulics.DutyHeadM) + 10;
        double[] heads = [.. Enumerable.Range(0,
            VesselPoints).Select(point => double.Lerp(vessel.SurfaceM - 2, topM, point / (VesselPoints - 1.0)))];
        work.Set(ref s.VesselHeadsMm, [.. heads.Select(Mm)], $"From an empty zone to the pumps' shut-off head.");
        work.Set(ref s.VesselAirPermille,
            [.. heads.Select(head => Math.Clamp((int)(1000 * hydraulics.AirM3(head) / vessel.VolumeM3), 1, 1000))],
            $"The gas law, from {vessel.AirM3:0.##} m³ of air at the set point.");
        work.Set(ref s.HasCompressor, vessel.CompressorM3PerS > 0, $"From the file.");
    }
}
