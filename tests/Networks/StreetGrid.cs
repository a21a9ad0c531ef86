using PumpController.Design.Networks;

namespace PumpController.Networks.Tests;

/// <summary>Generates a square town of any size, with a reservoir for every 2,500 junctions.</summary>
internal static class StreetGrid
{
    /// <param name="crossShare">The share of cross streets that have a pipe. 0.2 gives as many loops as a real town has; 1 is a full mesh.</param>
    public static Network Of(int junctions, double crossShare, int hours)
    {
        var random = new Random(1);
        int side = (int)Math.Round(Math.Sqrt(junctions));
        var day = new TimePattern("day", [.. Enumerable.Range(0, 24).Select(hour => 1 - 0.6 * Math.Cos(hour * Math.PI / 12))]);
        (List<NetworkNode> nodes, List<NetworkLink> links) = ([], []);
        void Join(string from, string to, double boreM) => links.Add(new PipeLink($"P{links.Count}", from, to, 60 + 80 * random.NextDouble(), boreM, 120));

        for (int i = 0; i < side * side; i++)
        {
            (int row, int column, string id) = (i / side, i % side, $"J{i}");
            nodes.Add(new JunctionNode(id, 20 * random.NextDouble()) { Demands = [new NodeDemand(1e-4 * random.NextDouble(), day)] });
            if (column > 0)
            {
                Join($"J{i - 1}", id, 0.15 + 0.1 * random.NextDouble());
            }

            if (row > 0 && (column == side / 2 || random.NextDouble() < crossShare))
            {
                Join($"J{i - side}", id, 0.15 + 0.1 * random.NextDouble());
            }

            if (row % 50 == 25 && column % 50 == 25)
            {
                nodes.Add(new ReservoirNode($"R{i}", 80));
                Join($"R{i}", id, 0.5);
            }
        }

        return new Network { Nodes = nodes, Links = links, Times = new NetworkTimes { DurationS = 3600 * hours } };
    }
}
