using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can happen to the main and its vessel.</summary>
internal static class MainFaults
{
    public const double UsualBurstShare = 0.6;

    public static void Do(BenchRun run, ScenarioStep step)
    {
        Plant plant = run.Plant;
        PumpingHydraulics hydraulics = plant.Site.Hydraulics!;
        switch (step.Do)
        {
            case Act.Burst:
                (plant.BurstShare, run.Mending) = (step.Value ?? UsualBurstShare, false);
                run.ExtraPatienceS += run.Plan.Settings.FillTimeoutS;
                break;
            case Act.ShutOutlet:
                // Its opening falls as a cube, most slowly at the end.
                (double share, double overS) = (Math.Cbrt(plant.OutletTravel), step.Seconds ?? 30 * hydraulics.RoundTripS);
                run.Mending = false;
                run.Ongoing.Add(() => plant.OutletTravel = Math.Pow(share = Math.Max(0, share - Plant.ScanS / overS), 3));
                run.ExtraPatienceS += overS;
                break;
            case Act.ShowOverpressure:
                run.Excuses.OverpressureShown = true;
                plant.Loops.Drift[Channel.MainHead] = 1;
                foreach ((int pump, PumpUnit unit) in plant.Pumps.Index())
                {
                    plant.Loops.Drift[Channel.PumpHead + pump * Channel.PerPump] = unit.Energised ? 1 : 0;
                }

                break;
            case Act.StartOthers or Act.StopOthers:
                plant.Others!.Running = step.Do == Act.StartOthers;
                run.Until(() => !plant.Others.Changing, plant.Others.RampS + 1, "the others' change");
                break;
            case Act.DrainMain:
                Drain(run);
                break;
            default:
                LoseAir(run, step.Value ?? 0.6);
                break;
        }
    }

    /// <summary>What the vessel's right charge would take up at about one atmosphere.</summary>
    public static double FreeAirM3(Plant plant)
    {
        const double AtmosphereM = 10;
        AirVessel vessel = plant.Site.Station!.AirVessel!;
        return vessel.AirM3 * (plant.Site.Hydraulics!.DutyHeadM - vessel.SurfaceM + AtmosphereM) / AtmosphereM;
    }

    /// <summary>The most of the last main that can be full while the head at the station clearly shows it drained; null if it never would.</summary>
    public static double? FilledWhenDrained(StationPlan plan)
    {
        Main last = plan.Site.Hydraulics!.Path[^1];
        double belowM = MainRules.PlainlyDrainedM(plan.Settings);
        IEnumerable<double> fromTheTop = Enumerable.Range(0, 99).Select(i => 0.99 - i / 100.0);
        return fromTheTop.Where(part => last.Profile.At(part * last.LengthM) < belowM).Cast<double?>().FirstOrDefault();
    }

    private static void Drain(BenchRun run)
    {
        (Plant plant, PumpingHydraulics hydraulics) = (run.Plant, run.Plant.Site.Hydraulics!);
        double filled = FilledWhenDrained(run.Plan) ?? 0.01;
        run.Rules.Band.Upset();
        run.Rules.FillAllowed = false;
        plant.Outlet!.Drain(filled);
        run.ExtraPatienceS += run.Plan.Settings.FillTimeoutS;

        // A real main drains over hours, and its vessel follows without a swing. Stilling the water again and again does the same in minutes.
        bool follows = plant.Site.System.Stations.Any(station => station.AirVessel is not null)
            && plant.Pumps.All(unit => !unit.Energised);
        for (int i = 0; follows && i < 24; i++)
        {
            plant.Water.Advance(Math.Ceiling(hydraulics.PeriodS / 8));
            plant.Outlet.Drain(filled);
        }
    }

    // Air leaks or dissolves slowly: over twenty periods of the swing, so that its loss is no transient of its own.
    private static void LoseAir(BenchRun run, double share)
    {
        (Plant plant, AirVessel vessel) = (run.Plant, run.Plant.Site.Station!.AirVessel!);
        PumpingHydraulics hydraulics = plant.Site.Hydraulics!;
        double freeM3 = FreeAirM3(plant);
        (run.Excuses.AirTaken, run.Mending) = (true, false);
        double endS = plant.TimeS + 20 * hydraulics.PeriodS;

        // Losses do not add up to the last of the air: to squeeze that out of a swinging main would drive the swing.
        double leastM3 = Math.Min(0.2, 1 - share) * run.ChargeM3;
        bool Leaks() => plant.TimeS < endS && plant.Header!.FreeAirM3 > leastM3;
        run.Ongoing.Add(() =>
            plant.Header!.AddFreeAir(Leaks() ? -share * freeM3 * Plant.ScanS / (20 * hydraulics.PeriodS) : 0));
        run.ExtraPatienceS += 20 * hydraulics.PeriodS + (vessel.CompressorM3PerS > 0 ? 2 * freeM3 / vessel.CompressorM3PerS : 0);
    }
}
