using PumpController.Design.Systems;
using static System.FormattableString;

namespace PumpController.Design.Surge;

/// <summary>For each of several nozzles, finds the least air that keeps the limits, and takes the one whose shell is smallest.</summary>
internal sealed class VesselSearch(WaterSystem system, Station station, SizingOptions options)
{
    private const double SmallestAirM3 = 0.005;

    // As shares of the main's bore. Zero stands for no nozzle.
    private static readonly double[] NozzleShares = [0, 0.6, 0.45, 0.35, 0.28, 0.22, 0.17, 0.13];

    private readonly Main _main = system.MainFrom(station);
    private readonly double _mostAirM3 = Math.Max(1, 2 * system.Mains.Sum(main => main.AreaM2 * main.LengthM));

    public VesselDesign Run()
    {
        var limits = new Clearance(With(null), options);
        if (!limits.Steady.Passed)
        {
            return new VesselDesign(false, null, limits.Steady, $"no vessel can help, since even in steady flow {limits.Breach(limits.Steady)}");
        }

        SurgeResult bare = Trip(null, limits.Trial);
        if (limits.AreKept(bare))
        {
            return new VesselDesign(true, null, bare, "no vessel is needed: the mains stay within their limits through a power cut");
        }

        // The search runs on a coarse grid, and its answer is then proved on the usual one.
        SurgeOptions coarse = limits.Trial with
        {
            MaxStepS = limits.Trial.MaxStepS ?? Math.Max(bare.StepS, system.Mains.Max(main => main.LengthM / main.WaveSpeedMPerS) / 50)
        };
        double guessM3 = Math.Clamp(2 * Math.Abs(bare.Main(_main.Name).FlowInitialM3PerS) * _main.LengthM / _main.WaveSpeedMPerS, SmallestAirM3, _mostAirM3);
        List<(double AirM3, Nozzle? Nozzle, double SwellsToM3)> found = [];
        foreach ((int index, Nozzle? nozzle) in NozzleShares.Select(NozzleOf).Distinct().Index())
        {
            options.Run.Progress?.Invoke((double)index / NozzleShares.Length);
            if (SurgeSizing.Least(air => limits.AreKept(Trip(Roomy(air, nozzle), coarse)), guessM3, SmallestAirM3, _mostAirM3) is { } airM3)
            {
                found.Add((airM3, nozzle, Trip(Roomy(airM3, nozzle), coarse).Vessel(station.Name).AirMaxM3));
                guessM3 = airM3;
            }
            else if (found.Count > 0)
            {
                // This nozzle starves the main whatever the air, and so will every smaller one.
                break;
            }
        }

        foreach ((double airM3, Nozzle? nozzle, _) in found.OrderBy(candidate => candidate.SwellsToM3))
        {
            if (Prove(airM3, nozzle, limits) is { } design)
            {
                return design;
            }
        }

        SurgeResult largest = Trip(Roomy(_mostAirM3, NozzleOf(0.45)), coarse);
        return new VesselDesign(false, null, largest,
            Invariant($"no vessel at the station is enough, even with {_mostAirM3:0} m³ of air: {limits.Breach(largest)}. Protect that place itself, or change the pipe"));
    }

    private VesselDesign? Prove(double leastAirM3, Nozzle? nozzle, Clearance limits)
    {
        for (double more = 1; more < 2; more *= 1.04)
        {
            double airM3 = SurgeSizing.RoundUp(more * leastAirM3, 3);
            double shellM3 = SurgeSizing.RoundUp(Trip(Roomy(airM3, nozzle), limits.Trial).Vessel(station.Name).AirMaxM3 / (1 - options.WaterReserve), 2);
            AirVessel vessel = Roomy(airM3, nozzle) with { VolumeM3 = shellM3, DiameterM = DiameterM(shellM3) };
            SurgeResult result = Trip(vessel, limits.Trial);
            if (limits.AreKept(result))
            {
                string throttle = nozzle is null
                    ? "no nozzle" : Invariant($"a {nozzle.BoreM * 1000:0} mm nozzle (K {nozzle.LossOut:0.##} out, {nozzle.LossIn:0.##} in)");
                return new VesselDesign(
                    true, vessel, result, Invariant($"the smallest vessel is {shellM3:0.####} m³, with {airM3:0.#####} m³ of air at duty and {throttle}"));
            }
        }

        return null;
    }

    private Nozzle? NozzleOf(double share) => share == 0
        ? null
        : (station.AirVessel?.Nozzle ?? new Nozzle(0, 1, 4)) with { BoreM = Math.Max(1, Math.Round(share * _main.BoreM * 200)) / 200 };

    // A shell that cannot empty, with the shape of the one that will be built.
    private AirVessel Roomy(double airM3, Nozzle? nozzle) =>
        (station.AirVessel ?? new AirVessel(0, 0, station.AxisM + 1, 0)) with
        {
            VolumeM3 = 1000 * airM3,
            AirM3 = airM3,
            DiameterM = DiameterM(3 * airM3),
            Nozzle = nozzle
        };

    // Twice as tall as it is wide, unless a file that leaves the volume open states a diameter.
    private double DiameterM(double shellM3) =>
        station.AirVessel is { VolumeM3: 0, DiameterM: > 0 } stated ? stated.DiameterM : SurgeSizing.RoundUp(Math.Cbrt(2 * shellM3 / Math.PI), 2);

    private WaterSystem With(AirVessel? vessel) => system.With(station with { AirVessel = vessel });

    private SurgeResult Trip(AirVessel? vessel, SurgeOptions trial) => SurgeStudy.Run(With(vessel), SurgeEvent.Trip, trial);
}
