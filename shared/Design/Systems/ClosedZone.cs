using PumpController.Design.Surge;

namespace PumpController.Design.Systems;

/// <summary>The mains and junctions that a station feeds, where none of them leads to a tank.</summary>
public sealed class ClosedZone
{
    private ClosedZone(WaterSystem system, Station station, List<Main> mains, HashSet<string> places)
    {
        (System, Station, Mains) = (system, station, mains);
        Junctions = [.. system.Junctions.Where(junction => places.Contains(junction.Name))];
        Stations = [.. system.Stations.Where(other => places.Contains(other.Name))];
        HourlyM3PerS = [.. Enumerable.Range(0, 24).Select(hour => Junctions.Sum(junction => DrawAt(junction, hour)))];
    }

    /// <summary>The system that it is in.</summary>
    public WaterSystem System { get; }

    /// <summary>The station that feeds it.</summary>
    public Station Station { get; }

    /// <summary>That station, and any other whose main joins it.</summary>
    public IReadOnlyList<Station> Stations { get; }

    /// <summary>Its mains, nearest first.</summary>
    public IReadOnlyList<Main> Mains { get; }

    /// <summary>Its junctions.</summary>
    public IReadOnlyList<Junction> Junctions { get; }

    /// <summary>The junctions at which water is drawn.</summary>
    public IEnumerable<Junction> DrawOffs => Junctions.Where(junction => junction.DemandM3PerS > 0);

    /// <summary>Its demand in each hour from midnight.</summary>
    public IReadOnlyList<double> HourlyM3PerS { get; }

    /// <summary>Its mean demand.</summary>
    public double MeanM3PerS => Junctions.Sum(junction => junction.DemandM3PerS);

    /// <summary>The first hour of its highest demand.</summary>
    public int PeakHour => HourlyM3PerS.Index().MaxBy(hour => hour.Item).Index;

    /// <summary>Its highest demand.</summary>
    public double PeakM3PerS => HourlyM3PerS[PeakHour];

    /// <summary>The level of its highest pipe, above datum.</summary>
    public double TopM => Mains.Max(main => main.Profile.Y.Max());

    /// <summary>The zone that a station feeds, or null if its main leads to a tank or into a network.</summary>
    public static ClosedZone? Of(WaterSystem system, Station station)
    {
        HashSet<string> tanks = [.. system.Tanks.Select(tank => tank.Name)];
        tanks.UnionWith(system.ImportedNetwork?.Nodes.Select(node => node.Id) ?? []);
        ILookup<string, Main> meeting = system.Mains
            .SelectMany(main => new[] { (Place: main.From, Main: main), (Place: main.To, Main: main) })
            .ToLookup(end => end.Place, end => end.Main);
        (List<Main> mains, HashSet<string> places) = ([], [station.Name]);
        HashSet<string> seen = [];
        for (var waiting = new Queue<string>(places); waiting.TryDequeue(out string? place);)
        {
            if (tanks.Contains(place))
            {
                return null;
            }

            foreach (Main main in meeting[place].Where(main => seen.Add(main.Name)))
            {
                mains.Add(main);
                Array.ForEach([.. new[] { main.From, main.To }.Where(places.Add)], waiting.Enqueue);
            }
        }

        return mains.Count > 0 ? new ClosedZone(system, station, mains, places) : null;
    }

    /// <summary>The zones whose pressure a station holds.</summary>
    public static IEnumerable<ClosedZone> AllHeld(WaterSystem system) => system.Stations
        .Where(station => station.Holds is not null).Select(station => Of(system, station)).OfType<ClosedZone>();

    /// <summary>A system whose closed zones all draw their peak demand, steadily.</summary>
    public static WaterSystem AtPeak(WaterSystem system) =>
        AllHeld(system).Aggregate(system, (done, zone) => zone.AtHour(done, zone.PeakHour));

    /// <summary>What a junction draws in an hour of the day.</summary>
    public static double DrawAt(Junction junction, int hour) => junction.Pattern is { } pattern
        ? junction.DemandM3PerS * pattern.FlowM3PerS(1, hour)
        : junction.DemandM3PerS;

    /// <summary>The least gauge pressure head that a draw-off needs.</summary>
    public double MinPressureM(Junction junction) => junction.MinPressureM ?? System.Brief.Rules.MinPressureM;

    /// <summary>
    /// The draw-off that first lacks its pressure in an hour of the day, the head at the station that just serves it,
    /// and what the mains lose on the way there.
    /// </summary>
    public (Junction Junction, double HeadM, double LossM) Critical(int hour)
    {
        WaterSystem alone = new()
        {
            Water = System.Water,
            Tanks = [new Tank(Station.Name, 0, 1, 1, 0)],
            Junctions = Junctions,
            Mains = Mains,
        };
        SteadyState state = SteadyState.AtDuty(AtHour(alone, hour));
        return DrawOffs.Select(junction => (Junction: junction, LossM: -state.HeadM(junction.Name)))
            .Select(draw => (draw.Junction, HeadM: draw.Junction.LevelM + MinPressureM(draw.Junction) + draw.LossM, draw.LossM))
            .MaxBy(draw => draw.HeadM);
    }

    /// <summary>The station alone, at full speed against its set point, as if that were the level of a tank.</summary>
    public WaterSystem AgainstSetPoint()
    {
        const double WideM = 10;
        var tank = new Tank($"\0{Station.Name}", Station.Holds!.HeadM, 1, 1, 0);
        return new WaterSystem
        {
            Water = System.Water,
            Tanks = [System.Tank(Station.SuctionTank), tank],
            Stations = [Station with { Holds = null }],
            Mains = [Mains[0] with { From = Station.Name, To = tank.Name, LengthM = 1, BoreM = WideM, Valve = null }],
        };
    }

    /// <summary>
    /// The water that the station's vessel gives as the head falls from its set point to a lower one.
    /// </summary>
    public double VesselGivesM3(double headM)
    {
        if (Station is not { AirVessel: { VolumeM3: > 0 } vessel, Holds: { } held })
        {
            return 0;
        }

        double vacuumM = vessel.SurfaceM - Site.AtmosphereM(System.Water, vessel.SurfaceM);
        double ratio = (held.HeadM - vacuumM) / Math.Max(1, headM - vacuumM);
        return Math.Min(vessel.VolumeM3, vessel.AirM3 * Math.Pow(ratio, 1 / vessel.Exponent)) - vessel.AirM3;
    }

    /// <summary>How long every draw-off keeps its pressure on the vessel alone, in an hour of the day.</summary>
    public double HoldsS(int hour)
    {
        double fromM = Station.Holds!.HeadAt(HourlyM3PerS[hour]);
        return Math.Max(0, VesselGivesM3(Critical(hour).HeadM) - VesselGivesM3(fromM)) / HourlyM3PerS[hour];
    }

    /// <summary>That, in words, for the peak and for the hour of least demand.</summary>
    public Phrase DescribeHolding()
    {
        int quietest = Enumerable.Range(0, 24).Where(hour => HourlyM3PerS[hour] > 0).MinBy(hour => HourlyM3PerS[hour]);
        (double peakS, double quietS, string place) =
            (HoldsS(PeakHour), HoldsS(quietest), Critical(PeakHour).Junction.Name);
        (double peakL, double quietL) = (1000 * PeakM3PerS, 1000 * HourlyM3PerS[quietest]);
        Phrase night = quietL < 0.99 * peakL
            ? new($", and for {quietS:0} s at {quietL:0.#} l/s", $", et {quietS:0} s à {quietL:0.#} l/s")
            : Phrase.Of("", "");
        return new(
            $"with no pump, the vessel keeps the pressure at {place} for {peakS:0} s at {peakL:0.#} l/s{night}",
            $"sans pompe, le réservoir d’air tient la pression à {place} {peakS:0} s à {peakL:0.#} l/s{night}");
    }

    private WaterSystem AtHour(WaterSystem system, int hour) => system with
    {
        Junctions =
        [
            .. system.Junctions.Select(junction => Junctions.Contains(junction)
                ? junction with { DemandM3PerS = DrawAt(junction, hour), Pattern = null }
                : junction),
        ],
    };
}
