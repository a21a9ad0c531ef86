using PumpController.Design;
using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;
using static PumpController.Bench.Derivation;

namespace PumpController.Bench;

/// <summary>The settings by which the station watches its main and its vessel, and fills the main.</summary>
internal static class MainRules
{
    public const double FillVelocityMPerS = 0.3;

    private const double BurstShare = 0.2;

    public static void Derive(Derivation work)
    {
        (StationSettings s, StationSite site) = (work.Settings, work.Site);
        PumpingHydraulics hydraulics = site.Hydraulics!;
        Tank Filled(Tank tank, double share) => tank.Name == site.Tank.Name || tank.Aquifer is not null ? tank : tank with { LevelM = share * tank.DepthM };
        double StaticM(double share) =>
            site.With(site.System with { Tanks = [.. site.System.Tanks.Select(tank => Filled(tank, share))] }).Hydraulics!.StaticHeadM;

        (double lowM, double highM) = (StaticM(0), StaticM(1) + SharedMainRules.BackgroundM(site));
        double frictionM = hydraulics.DutyHeadM - hydraulics.StaticHeadM;
        double toleranceM = Math.Max(0.5, Math.Min(Math.Max(1, 0.04 * (highM - hydraulics.SurfaceM(0))), 0.3 * (hydraulics.LeastShutoffHeadM - highM)));
        work.Set(ref s.StaticLowMm, Mm(lowM), $"The far tank's floor.");
        work.Set(ref s.StaticHighMm, Mm(highM), $"The far tank's overflow{(site.SharesMain ? ", with the background" : "")}.");
        work.Set(ref s.FrictionMm, Mm(Math.Max(0, frictionM)), $"Friction and fittings at {hydraulics.DutyFlowM3PerS * 1000:0.#} l/s.");
        work.Set(ref s.HeadToleranceMm, Mm(toleranceM), $"4 % of the lift, but well inside the pumps' rise to shut-off.");
        double FullM(double dutyM) =>
            Math.Max(dutyM + toleranceM / 2, double.Lerp(dutyM, hydraulics.LeastShutoffHeadM, 0.4));
        double fullM = FullM(highM + frictionM);
        if (site.SharesMain && fullM > hydraulics.LeastShutoffHeadM - toleranceM)
        {
            // The pumps give less against the others, so the whole friction never comes on top of the background.
            fullM = FullM(site.AtLevels(site.Tank.DepthM, site.FarTank!.DepthM).BesideOthers().Hydraulics!.DutyHeadM);
        }

        work.Set(ref s.FullHeadMm, Mm(fullM), $"40 % of the way from full-duty head to shut-off head.");
        SetEnvelope(work, hydraulics.BandM, hydraulics.BandM, $"{site.System.SurgeBand:0.##} of the Joukowsky head of {hydraulics.JoukowskyM:0.#} m.");
        SharedMainRules.Derive(work);
        SharedMainRules.NoteNetwork(work);
        DeriveFilling(work, lowM - toleranceM);
        CheckWhatCannotBeSeen(work);
        if (site.Station!.AirVessel is { } vessel && site.Has(Instrument.VesselLevel))
        {
            (double downsurgeM, double topM) =
                (Math.Max(vessel.SurfaceM - 5, lowM - hydraulics.JoukowskyM / 3), Math.Max(hydraulics.ShutoffHeadM, vessel.SurfaceM) + 10);
            double[] heads = [.. Enumerable.Range(0, 9).Select(i => double.Lerp(downsurgeM, topM, i / 8.0))];
            work.Set(ref s.VesselHeadsMm, [.. heads.Select(Mm)], $"From a downsurge to the pumps' shut-off head.");
            work.Set(ref s.VesselAirPermille, [.. heads.Select(head => Math.Clamp((int)(1000 * hydraulics.AirM3(head) / vessel.VolumeM3), 1, 1000))],
                $"The gas law, from {vessel.AirM3:0.##} m³ of air at full duty.");
            work.Set(ref s.HasCompressor, vessel.CompressorM3PerS > 0, $"From the file.");
            DeriveNoAirFlow(work);
        }
    }

    /// <summary>Whether a hole of that share of the main's section, fed from the far tank, holds the head at the station clearly below that of a sound main.</summary>
    public static bool BurstShowsAtRest(StationSite site, StationSettings s, double share = BurstShare)
    {
        if (site.Zone is not null)
        {
            return ZoneRules.BurstShows(site, s, share);
        }

        Main main = site.Main;
        double lowM = (s.StaticLowMm - 2.0 * s.HeadToleranceMm) / 1000;
        double holeM = main.Profile.At(Plant.BurstPlaceShare * main.LengthM);
        double leakM3PerS = share * main.AreaM2 * Math.Sqrt(2 * Physics.GravityMPerS2 * Math.Max(0, lowM - holeM));
        double lossM = site.Hydraulics!.Path.Sum(each => (each == main ? 1 - Plant.BurstPlaceShare : 1) * each.HeadLossM(leakM3PerS, site.System.Water));
        return s.StaticHighMm / 1000.0 - lossM < lowM;
    }

    public static void SetEnvelope(Derivation work, double belowM, double aboveM, FormattableString reason)
    {
        StationSettings s = work.Settings;
        work.Set(ref s.SurgeBelowMm, Mm(belowM), reason);
        work.Set(ref s.SurgeAboveMm, Mm(aboveM), reason);
        double usualM = (s.StaticHighMm + s.FrictionMm + s.HeadToleranceMm) / 1000.0 + aboveM;
        HighPressureRules.Derive(work, usualM);
    }

    /// <summary>No software softens a power cut, so the design must survive one by itself.</summary>
    public static void CheckPowerCut(Derivation work)
    {
        Check[] found = [.. StationChecks.OfPowerCut(work.Site.System, work.Cancellation).Where(check => check.Verdict != Verdict.Pass)];
        if (found.All(check => check.Verdict != Verdict.Fail))
        {
            work.Check(Verdict.Pass, "Power cut", $"A trip at full duty keeps the main within its limits.");
        }

        Adopt(work, "Power cut", found);
        Adopt(work, "Pump curve", StationChecks.OfPumps(work.Site.System, work.Site.Station!));
    }

    /// <summary>Takes over checks that the design study makes too.</summary>
    public static void Adopt(Derivation work, string subject, IEnumerable<Check> checks)
    {
        foreach (Check check in checks)
        {
            work.Check(check.Verdict, subject, $"{check.Subject}: {check.Finding}", check.Remedy?.ToString() ?? "");
        }
    }

    private static SurgeResult Trip(Derivation work, WaterSystem system, double? durationS) =>
        SurgeStudy.Run(system, SurgeEvent.Trip, new SurgeOptions { Cancellation = work.Cancellation, DurationS = durationS, RefineIfParted = false });

    /// <summary>The head at rest below which a main is plainly drained, whatever the transducer's error.</summary>
    public static double PlainlyDrainedM(StationSettings s) =>
        ((s.ZoneStorageMlPerM > 0 ? s.ZoneTopMm : s.StaticLowMm) - new Control.StationModel(s).HeadSlackMm
            - 1.5 * s.HeadToleranceMm) / 1000;

    private static void CheckWhatCannotBeSeen(Derivation work)
    {
        StationSite site = work.Site;
        if (site.Has(Instrument.MainPressure) && !BurstShowsAtRest(site, work.Settings))
        {
            work.Check(Verdict.Warn, "Burst",
                $"The far tank would feed a hole of {BurstShare:0 %} of the main's section with so little loss that the station might not see it.",
                "Meter the far end, so that the host finds a leak from the volume balance.");
        }

        foreach (Tank tank in site.OtherTanksFed)
        {
            work.Check(Verdict.Warn, "Other tank", $"The main also feeds {tank.Name}, and the station watches only {site.FarTank!.Name}.",
                "Fit a float valve there, or it may overflow.");
        }

        if (site.Station!.Groups.Any(group => group.Valve is null) && site.Tank.Aquifer is null
            && work.Settings.StaticLowMm / 1000.0 < site.Tank.TopM)
        {
            work.Check(Verdict.Warn, "No lift", $"{site.Tank.Name} can stand higher than {site.FarTank!.Name}, and water then runs on through the stopped pumps.",
                "Fit motorised valves.");
        }
    }

    private static void DeriveFilling(Derivation work, double fullHeadM)
    {
        (StationSettings s, PumpingHydraulics hydraulics) = (work.Settings, work.Site.Hydraulics!);
        double gentleM3PerS = FillVelocityMPerS * hydraulics.Path.Min(main => main.AreaM2);
        double flow = hydraulics.MainGroups.Max(
            group => Math.Min(group.AloneM3PerS, Math.Max(gentleM3PerS, 1.4 * group.Pumps.MinFlowM3PerS)));

        // Whichever of unlike pumps fills the main, it has the time.
        double leastM3PerS =
            Math.Min(flow, hydraulics.MainGroups.Min(group => group.AloneM3PerS > 0 ? group.AloneM3PerS : flow));
        double frictionM = hydraulics.SystemHeadM(flow) - hydraulics.StaticHeadM;

        // The head at the station passes for "full" as soon as the front is near the top. What lies beyond is filled on time alone.
        double tailM3 = 0;
        bool beyond = false;
        foreach (Main main in hydraulics.Path)
        {
            for (int i = 0; i < 200; i++)
            {
                beyond |= main.Profile.At(main.LengthM * (i + 1) / 200) + 1.2 * frictionM >= fullHeadM;
                tailM3 += beyond ? main.AreaM2 * main.LengthM / 200 : 0;
            }
        }

        double volumeM3 = work.Site.System.Mains.Where(main => main != work.Site.Inlet)
            .Sum(main => main.AreaM2 * main.LengthM) + (work.Site.Station!.AirVessel?.VolumeM3 ?? 0);
        work.Set(ref s.FillFlowMlPerS, MlPerS(flow), $"{FillVelocityMPerS} m/s, or what keeps one pump clear of its minimum flow.");
        work.Set(ref s.FillTailS, (int)Math.Min(1e7, 60 + 2 * hydraulics.PeriodS + 1.25 * tailM3 / leastM3PerS),
            $"The last {tailM3:0.#} m³ of the main fill without showing at the station.");
        work.Set(ref s.FillTimeoutS, (int)Math.Min(3e7, 600 + s.FillTailS + 1.5 * volumeM3 / leastM3PerS),
            $"Half as long again as {volumeM3:0} m³ should take.");
    }

    private static void DeriveNoAirFlow(Derivation work)
    {
        (StationSite site, PumpingHydraulics hydraulics) = (work.Site, work.Site.Hydraulics!);
        Station bare = site.Station! with { AirVessel = null };
        double least =
            Math.Min(hydraulics.DutyFlowM3PerS, 1.4 * hydraulics.MainGroups.Max(group => group.Pumps.MinFlowM3PerS));
        bool Bears(double flow)
        {
            int stage = Math.Min(bare.Pumps.Duty, hydraulics.StageFlowsM3PerS.Count(full => full < flow) + 1);
            IReadOnlyList<int> pumps = hydraulics.StagePumps[stage - 1];
            SteadyState open = hydraulics.Solve(pumps);
            Pipework? Throttle(int group)
            {
                int pump = bare.PumpsOf(group)[0];
                double each = flow * open.PumpFlowM3PerS(site.Name, pump) / open.StationFlowM3PerS(site.Name);
                double spareM = hydraulics.SurfaceM(flow) - hydraulics.SuctionLossM(flow)
                    + bare.GroupOf(pump).Pumps.Curve.HeadM(each) - hydraulics.SystemHeadM(flow);
                return each > 0
                    ? new(site.Main.BoreM, 0, Math.Max(0, spareM) / Physics.VelocityHeadM(each / site.Main.AreaM2))
                    : null;
            }

            Station running = bare.WithDuty(pumps);
            Station throttled =
                running.WithGroups(running.Groups.Select((group, index) => group with { Riser = Throttle(index) }));
            return Trip(work, site.System.With(throttled), 10 + 5 * hydraulics.RoundTripS).Passed;
        }

        double? borne = Enumerable.Range(0, 7).Select(i => double.Lerp(hydraulics.DutyFlowM3PerS, least, i / 6.0))
            .Where(Bears).Cast<double?>().FirstOrDefault();
        work.Set(ref work.Settings.NoAirFlowMlPerS, borne >= hydraulics.DutyFlowM3PerS ? 0 : MlPerS(borne ?? least),
            $"The most whose trip the bare main bears, and no less than a pump can run at; 0 if it bears full duty.");
        if (borne is null || borne < hydraulics.DutyFlowM3PerS && !hydraulics.CanThrottle)
        {
            work.Check(Verdict.Warn, "Air vessel", $"Without the vessel's air, the main cannot bear a trip at any flow that the station can hold.",
                "Treat the low-air alarm as urgent.");
        }
    }
}
