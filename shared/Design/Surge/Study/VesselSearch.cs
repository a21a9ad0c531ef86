using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>For each of several nozzles, finds the least air that keeps the limits, and takes the one whose shell is smallest.</summary>
internal sealed class VesselSearch(VesselSite site, SizingOptions options)
{
    private const double SmallestAirM3 = 0.005;
    private const int CoarseReaches = 50;

    // As shares of the main's bore. Zero stands for no nozzle.
    private static readonly double[] NozzleShares = [0, 0.6, 0.45, 0.35, 0.28, 0.22, 0.17, 0.13];

    private readonly double _mostAirM3 = Math.Max(1, 2 * site.WaterM3);
    private readonly WrongData[] _wrong = WrongData.Cases(options.DataError);

    public VesselDesign Run()
    {
        var limits = new Clearance(site.With(null), options);
        if (!limits.Steady.Passed)
        {
            Phrase breach = limits.Breach(limits.Steady);
            return new VesselDesign(false, null, limits.Steady, new Phrase(
                $"no vessel can help, since even in steady flow {breach}", $"aucun réservoir d’air n’y peut rien : même en régime permanent, {breach}"));
        }

        SurgeResult bare = Trip(null, limits.Trial);
        if (limits.AreKept(bare) && Withstands(null, _wrong, limits.Trial) && Trip(null, limits.Proof) is var proved && limits.AreKept(proved))
        {
            Phrase none = Phrase.Of(
                "no vessel is needed: the mains stay within their limits through a power cut",
                "aucun réservoir d’air n’est nécessaire : les conduites restent dans leurs limites lors d’une coupure de courant");
            return new VesselDesign(true, null, proved, none) { DataError = options.DataError };
        }

        // The search runs on a coarse grid, and its answer is then proved on the usual one.
        static double TravelS(MainEnvelope main) => main.ChainageM[^1] / main.WaveSpeedMPerS;
        double coarseS = Math.Max(bare.StepS, bare.Mains.Max(TravelS) / CoarseReaches);
        SurgeOptions coarse = limits.Trial with { MaxStepS = limits.Trial.MaxStepS ?? coarseS };
        double guessM3 = bare.Mains.Max(main => 2 * Math.Abs(main.FlowInitialM3PerS) * TravelS(main));
        foreach (AirVessel candidate in Candidates(Math.Clamp(guessM3, SmallestAirM3, _mostAirM3), limits, coarse))
        {
            if (Prove(candidate, limits) is { } design)
            {
                return design;
            }
        }

        SurgeResult largest = Trip(Roomy(_mostAirM3, NozzleOf(0.45)), coarse);
        Phrase breached = limits.Breach(largest);
        return new VesselDesign(false, null, largest, new Phrase(
            $"no vessel at the station is enough, even with {_mostAirM3:0} m³ of air: {breached}. Protect that place itself, or change the pipe",
            $"aucun réservoir à la station ne suffit, même avec {_mostAirM3:0} m³ d’air : {breached}. Protéger ce point, ou changer la conduite"));
    }

    private static Phrase Describe(AirVessel vessel)
    {
        Phrase throttle = vessel.Nozzle is not { } nozzle ? Phrase.Of("no nozzle", "sans tuyère") : new(
            $"a {nozzle.BoreM * 1000:0} mm nozzle (K {nozzle.LossOut:0.##} out, {nozzle.LossIn:0.##} in)",
            $"une tuyère de {nozzle.BoreM * 1000:0} mm (K {nozzle.LossOut:0.##} en sortie, {nozzle.LossIn:0.##} en entrée)");
        return new(
            $"the smallest vessel is {vessel.VolumeM3:0.####} m³, with {vessel.AirM3:0.#####} m³ of air at duty and {throttle}",
            $"le plus petit réservoir d’air fait {vessel.VolumeM3:0.####} m³, avec {vessel.AirM3:0.#####} m³ d’air en service et {throttle}");
    }

    /// <summary>The least air for each nozzle that can do, in the order of the room that it swells to.</summary>
    private IEnumerable<AirVessel> Candidates(double guessM3, Clearance limits, SurgeOptions coarse)
    {
        // The worst of the wrong data nearly always decides, so the rest is tried only on what that lets through.
        WrongData? worst = _wrong.FirstOrDefault();
        bool KeepsMargins(AirVessel vessel) => limits.AreKept(Trip(vessel, coarse with { StopsAtBreach = true }));
        bool IsEnough(AirVessel vessel) => worst is null ? KeepsMargins(vessel) : Withstands(vessel, [worst], coarse);
        bool IsEnoughInAll(AirVessel vessel) => KeepsMargins(vessel) && Withstands(vessel, _wrong.Take(2), coarse);

        List<(AirVessel Vessel, double SwellsToM3)> found = [];
        foreach ((int index, Nozzle? nozzle) in NozzleShares.Select(NozzleOf).Distinct().Index())
        {
            options.Run.Progress?.Invoke((double)index / NozzleShares.Length);
            double? leastM3 = SurgeSizing.Least(air => IsEnough(Roomy(air, nozzle)), guessM3, SmallestAirM3, _mostAirM3);
            if (worst is not null && leastM3 is { } firstM3)
            {
                leastM3 = SurgeSizing.Least(air => IsEnoughInAll(Roomy(air, nozzle)), firstM3, firstM3, _mostAirM3);
            }

            if (leastM3 is { } airM3)
            {
                found.Add((Roomy(airM3, nozzle), MostAirM3(Roomy(airM3, nozzle), coarse, worst)));
                guessM3 = airM3;
            }
            else if (found.Count > 0)
            {
                // This nozzle starves the main whatever the air, and so will every smaller one.
                break;
            }
        }

        return found.OrderBy(candidate => candidate.SwellsToM3).Select(candidate => candidate.Vessel);
    }

    // Gives a candidate its shell, and a little more air at a time until it holds on the usual grid.
    private VesselDesign? Prove(AirVessel candidate, Clearance limits)
    {
        for (double more = 1; more < 2; more *= 1.04)
        {
            AirVessel roomy = Roomy(SurgeSizing.RoundUp(more * candidate.AirM3, 3), candidate.Nozzle);
            double mostM3 = _wrong.Where(wrong => wrong.HasMoreAir).DefaultIfEmpty().Max(wrong => MostAirM3(roomy, limits.Trial, wrong));
            double shellM3 = SurgeSizing.RoundUp(mostM3 / (1 - options.WaterReserve), 2);
            AirVessel vessel = roomy with { VolumeM3 = shellM3, DiameterM = DiameterM(shellM3) };
            if (Withstands(vessel, _wrong, limits.Trial) && Trip(vessel, limits.Proof) is var result && limits.AreKept(result))
            {
                return new VesselDesign(true, vessel, result, Describe(vessel)) { DataError = options.DataError };
            }
        }

        return null;
    }

    private bool Withstands(AirVessel? vessel, IEnumerable<WrongData> cases, SurgeOptions trial) =>
        cases.All(wrong => Trip(vessel, trial with { StopsAtBreach = true }, wrong).Passed);

    private double MostAirM3(AirVessel vessel, SurgeOptions trial, WrongData? wrong) => Trip(vessel, trial, wrong).Vessel(site.VesselName).AirMaxM3;

    private Nozzle? NozzleOf(double share) => share == 0
        ? null
        : (site.Fitted?.Nozzle ?? new Nozzle(0, 1, 4)) with { BoreM = Math.Max(1, Math.Round(share * site.BoreM * 200)) / 200 };

    // A shell that cannot empty, with the shape of the one that will be built.
    private AirVessel Roomy(double airM3, Nozzle? nozzle) =>
        (site.Fitted ?? new AirVessel(0, 0, site.UsualSurfaceM, 0)) with
        {
            VolumeM3 = 1000 * airM3,
            AirM3 = airM3,
            DiameterM = DiameterM(3 * airM3),
            Nozzle = nozzle
        };

    // Twice as tall as it is wide, unless a file that leaves the volume open states a diameter.
    private double DiameterM(double shellM3) =>
        site.Fitted is { VolumeM3: 0, DiameterM: > 0 } stated ? stated.DiameterM : SurgeSizing.RoundUp(Math.Cbrt(2 * shellM3 / Math.PI), 2);

    private SurgeResult Trip(AirVessel? vessel, SurgeOptions trial, WrongData? wrong = null)
    {
        WaterSystem system = wrong is null ? site.With(vessel) : wrong.Of(site.With(vessel is null ? null : wrong.Of(vessel)));
        return SurgeStudy.Run(system, SurgeEvent.Trip, site.Junction is null ? trial : trial with { At = site.Pumps });
    }
}
