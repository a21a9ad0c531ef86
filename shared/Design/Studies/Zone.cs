using PumpController.Design.Pipes;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Mains that meet at junctions, with their stations. Tanks hold their head, so each zone can be studied alone.</summary>
internal sealed class Zone(HashSet<string> mains, HashSet<string> places, bool isPumped)
{
    public bool IsPumped => isPumped;

    public static List<Zone> All(WaterSystem system)
    {
        HashSet<string> tanks = [.. system.Tanks.Select(tank => tank.Name)];
        ILookup<string, Main> meeting = system.Mains.SelectMany(main => new[] { (Place: main.From, main), (Place: main.To, main) })
            .ToLookup(end => end.Place, end => end.main);
        List<Zone> zones = [];
        foreach (Main first in system.Mains.Where(main => !zones.Any(zone => zone.Has(main))))
        {
            (HashSet<string> mains, HashSet<string> places) = ([first.Name], []);
            for (var waiting = new Queue<Main>([first]); waiting.TryDequeue(out Main? main);)
            {
                foreach (Main next in new[] { main.From, main.To }.Where(place => places.Add(place) && !tanks.Contains(place))
                    .SelectMany(place => meeting[place]).Where(next => mains.Add(next.Name)))
                {
                    waiting.Enqueue(next);
                }
            }

            zones.Add(new(mains, places, system.Stations.Any(station => places.Contains(station.Name))));
        }

        return zones;
    }

    public static Reach ReachOf(Main main, Water water) =>
        new Reach(main.BoreM > 0 ? main.BoreM : 1, main.LengthM,
            main.HazenWilliams is { } c ? MonomialLaw.HazenWilliams(c) : new DarcyLaw(main.RoughnessM, water.ViscosityM2PerS))
            .WithFittings(main.FittingsFraction);

    /// <summary>The inputs that the catalogue's pipe methods share.</summary>
    public static (string, double)[] PipeInputs(Main main, Water water) =>
        [("length", main.LengthM), ("roughness", main.RoughnessM), ("viscosity", water.ViscosityM2PerS), ("fittings", main.FittingsFraction)];

    /// <summary>The water in a station's tank or borehole while it pumps.</summary>
    public static double SuctionLevelM(WaterSystem system, Station station, double flowM3PerS) =>
        system.Tank(station.SuctionTank).Aquifer?.SurfaceM(flowM3PerS) ?? system.Tank(station.SuctionTank).SurfaceM;

    /// <summary>
    /// What a station's own pipes and valves lose. Of unlike pumps, it is what the first group's lose.
    /// </summary>
    public static double StationLossM(Station station, double flowM3PerS, Water water)
    {
        double shares = station.HasUnlikePumps
            ? station.Groups.Sum(group => group.Duty * group.Pumps.Curve.BestFlowM3PerS) / station.Pumps.Curve.BestFlowM3PerS
            : station.Pumps.Duty;
        return (station.Suction?.HeadLossM(flowM3PerS, water) ?? 0) + (station.Riser?.HeadLossM(flowM3PerS / shares, water) ?? 0)
            + (station.Valve is { } valve ? Fittings.HeadLossM(valve.LossOpen, flowM3PerS / shares, valve.BoreM) : 0);
    }

    /// <summary>The head at a station's header, with some stations replaced by the flows that they are to give.</summary>
    public static double HeaderHeadM(WaterSystem part, string station, IReadOnlyDictionary<string, double> flowsM3PerS) =>
        part.Station(station).Holds?.HeadAt(flowsM3PerS[station]) ?? SteadyState.AtDuty(
            Pumping(part, flowsM3PerS)).HeadM(station);

    /// <summary>A zone in which some stations give set flows, whatever head that takes.</summary>
    public static WaterSystem Pumping(WaterSystem part, IReadOnlyDictionary<string, double> flowsM3PerS) => part with
    {
        Stations = [.. part.Stations.Where(other => !flowsM3PerS.ContainsKey(other.Name))],
        Junctions = [.. part.Junctions, .. flowsM3PerS.Select(given => new Junction(given.Key, 0, -given.Value))],
    };

    /// <summary>A zone in which some mains deliver set flows, whatever head that leaves them. Each then ends at the junction <see cref="EndOf"/>.</summary>
    public static WaterSystem Delivering(WaterSystem part, IReadOnlyDictionary<string, double> flowsM3PerS) => part with
    {
        Mains = [.. part.Mains.Select(main => flowsM3PerS.ContainsKey(main.Name) ? main with { To = EndOf(main.Name), Valve = null } : main)],
        Junctions = [.. part.Junctions, .. flowsM3PerS.Select(set => new Junction(EndOf(set.Key), 0, set.Value))],
    };

    /// <summary>A name for a main's far end that no file can give.</summary>
    public static string EndOf(string main) => $"\0{main}";

    public bool Has(Main main) => mains.Contains(main.Name);

    /// <summary>This zone alone, with the tanks that it touches.</summary>
    public WaterSystem Cut(WaterSystem system)
    {
        Station[] stations = [.. system.Stations.Where(station => places.Contains(station.Name))];
        return system with
        {
            ImportedNetwork = null,
            Mains = [.. system.Mains.Where(Has)],
            Stations = stations,
            Junctions = [.. system.Junctions.Where(junction => places.Contains(junction.Name))],
            Tanks = [.. system.Tanks.Where(tank => places.Contains(tank.Name) || stations.Any(station => station.SuctionTank == tank.Name))],
        };
    }
}
