using PumpController.Bench;
using PumpController.Design.Networks;
using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Server.Stations;

/// <summary>Parts a system into the districts that share no water, so that a fleet's sites cost no more each than a single one does.</summary>
internal static class Districts
{
    /// <summary>Every site, in the file's order, with the district that it lies in.</summary>
    public static IEnumerable<(StationSite Site, WaterSystem District)> SitesOf(SystemFile file)
    {
        WaterSystem system = NetworkEquivalent.Applied(file.System);
        ILookup<string, string> neighbours = system.Mains.Select(main => (A: main.From, B: main.To))
            .Concat(system.Stations.Select(station => (A: station.Name, B: station.SuctionTank)))
            .SelectMany(link => new[] { link, (A: link.B, B: link.A) })
            .ToLookup(link => link.A, link => link.B);
        HashSet<string> stations = [.. system.Stations.Select(station => station.Name)];
        foreach (string name in StationSite.Names(system))
        {
            HashSet<string> places = [stations.Contains(name) ? name : system.Main(name).To];
            for (Queue<string> open = new(places); open.TryDequeue(out string? place);)
            {
                neighbours[place].Where(places.Add).ToList().ForEach(open.Enqueue);
            }

            WaterSystem district = system with
            {
                Tanks = [.. system.Tanks.Where(tank => places.Contains(tank.Name))],
                Junctions = [.. system.Junctions.Where(junction => places.Contains(junction.Name))],
                Stations = [.. system.Stations.Where(station => places.Contains(station.Name))],
                Mains = [.. system.Mains.Where(main => places.Contains(main.From))],
            };
            yield return (StationSite.Of(file with { System = district }, name), district);
        }
    }
}
