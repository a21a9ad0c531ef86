using PumpController.Design.Networks;

namespace PumpController.Reports;

/// <summary>Places the nodes of a network that has no coordinates: a spanning tree from left to right, with a row for each of its leaves.</summary>
internal static class NetworkSchematic
{
    private const double TallestRow = 70;

    public static MapPoint?[] Places(NetworkResult result, double width, double mostHeight)
    {
        // One slot more stands for the parent of every root.
        int count = result.Network.Nodes.Count;
        (List<int> order, int[] parent, int[] depth) = SpanningForest(result);
        int[] leaves = new int[count + 1];
        foreach (int node in Enumerable.Reverse(order))
        {
            leaves[node] = Math.Max(1, leaves[node]);
            leaves[parent[node]] += leaves[node];
        }

        (int[] firstRow, int[] rowsTaken) = (new int[count + 1], new int[count + 1]);
        foreach (int node in order)
        {
            firstRow[node] = firstRow[parent[node]] + rowsTaken[parent[node]];
            rowsTaken[parent[node]] += leaves[node];
        }

        (double across, double down) = (width / depth.Max(), Math.Min(TallestRow, mostHeight / leaves[count]));
        return [.. Enumerable.Range(0, count).Select(node => (MapPoint?)new MapPoint(depth[node] * across, -(firstRow[node] + leaves[node] / 2.0) * down))];
    }

    // Breadth first, from the reservoirs and then the tanks. A depth of zero is a node not yet reached.
    private static (List<int> Order, int[] Parent, int[] Depth) SpanningForest(NetworkResult result)
    {
        IReadOnlyList<NetworkNode> nodes = result.Network.Nodes;
        ILookup<int, int> neighbours = result.Network.Links.SelectMany(link => new[] { (link.From, link.To), (From: link.To, To: link.From) })
            .ToLookup(end => result.NodeIndex(end.From), end => result.NodeIndex(end.To));
        (List<int> order, int[] parent, int[] depth) = ([], new int[nodes.Count], new int[nodes.Count]);
        IEnumerable<int> roots = Enumerable.Range(0, nodes.Count).OrderBy(i => nodes[i] switch { ReservoirNode => 0, TankNode => 1, _ => 2 });
        foreach (int root in roots.Where(i => depth[i] == 0))
        {
            (parent[root], depth[root]) = (nodes.Count, 1);
            order.Add(root);
            for (int next = order.Count - 1; next < order.Count; next++)
            {
                foreach (int other in neighbours[order[next]].Where(other => depth[other] == 0))
                {
                    (parent[other], depth[other]) = (order[next], depth[order[next]] + 1);
                    order.Add(other);
                }
            }
        }

        return (order, parent, depth);
    }
}
