using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Elimination;

/// <summary>Numbers the junctions, as columns, in the order that the processor eliminates fastest.</summary>
/// <remarks>
/// Sparse columns come first, one district of the tree after another, so that a large network is worked on in pieces that fit the cache.
/// Within a district, neighbours in the order are independent and of equal length, which lets the processor overlap them.
/// The meshed core comes last, in fronts: sets of columns that are eliminated together as one dense matrix.
/// </remarks>
internal sealed class ColumnOrder
{
    /// <summary>A district's slots then take about 100 kB.</summary>
    public const int DistrictColumns = 2048;

    private const int MostSparseRows = 10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ColumnOrder(EliminationTree tree)
    {
        (int[] tops, int[] places) = (FindFronts(tree), Postorder(tree));
        (int[] shapes, int[] groups) = (new int[tops.Length], new int[tops.Length]);
        (int districts, int tallest) = (tree.Order.Length / DistrictColumns + 1, 0);
        foreach (int node in tree.Order)
        {
            if (tops[node] >= 0)
            {
                (shapes[node], groups[node]) = (0, districts + places[tops[node]]);
                continue;
            }

            // Until a node's turn, its shape holds its height within its district.
            (int parent, int height) = (tree.Parents[node], shapes[node]);
            (shapes[node], groups[node]) = (height * (MostSparseRows + 1) + tree.Neighbours[node], places[node] / DistrictColumns);
            shapes[parent] = Math.Max(shapes[parent], places[parent] / DistrictColumns == groups[node] ? height + 1 : 0);
            tallest = Math.Max(tallest, height);
            SparseCount++;
        }

        Nodes = CountingSort.By(CountingSort.By(tree.Order, shapes, (tallest + 1) * (MostSparseRows + 1)), groups, districts + tree.Order.Length);
        (FrontStart, FrontParents) = ListFronts(tree, tops);
    }

    /// <summary>The node of each column.</summary>
    public int[] Nodes { get; }

    public int SparseCount { get; }

    /// <summary>Each front's first column, and then the number of columns. A front comes straight after all that lies below it.</summary>
    public int[] FrontStart { get; }

    /// <summary>The front that takes over what is left of each, or -1.</summary>
    public int[] FrontParents { get; }

    /// <summary>For each node of the core, the highest node of its front. For any other, -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] FindFronts(EliminationTree tree)
    {
        (int[] widths, int[] tops) = (new int[tree.Parents.Length], new int[tree.Parents.Length]);
        Array.Fill(tops, -1);
        foreach (int node in tree.Order)
        {
            if (widths[node] > 0 || tree.Neighbours[node] > MostSparseRows)
            {
                int parent = tree.Parents[node];
                (widths[node], widths[parent]) = (Math.Max(widths[node], 1), Math.Max(widths[parent], 1));
                bool joins = parent != tree.NoParent && IsWorthJoining(widths[node], tree.Neighbours[node], widths[parent] + tree.Neighbours[parent]);
                (tops[node], widths[parent]) = joins ? (parent, widths[parent] + widths[node]) : (node, widths[parent]);
            }
        }

        for (int i = tree.Order.Length - 1; i >= 0; i--)
        {
            ref int top = ref tops[tree.Order[i]];
            top = top < 0 ? top : tops[top];
        }

        return tops;
    }

    /// <summary>Joining its parent pads a front's columns with zeros, and saves handing its rows up. Both are reckoned in multiplications.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWorthJoining(long width, long rows, long parentSize) =>
        width * (parentSize - rows) * (parentSize + width + 24) <= 16 * rows * rows + 6000;

    /// <summary>Each node's place in an order that keeps every subtree together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Postorder(EliminationTree tree)
    {
        (int[] sizes, int[] places) = (new int[tree.Parents.Length], new int[tree.Parents.Length]);
        foreach (int node in tree.Order)
        {
            sizes[tree.Parents[node]] += ++sizes[node];
        }

        // Once a node has its place, its size gives way to the end of the room that is left for its children.
        for (int i = tree.Order.Length - 1; i >= 0; i--)
        {
            int node = tree.Order[i];
            ref int roomEnd = ref sizes[tree.Parents[node]];
            places[node] = roomEnd - 1;
            roomEnd -= sizes[node];
            sizes[node] = places[node];
        }

        return places;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Start, int[] Parents) ListFronts(EliminationTree tree, int[] tops)
    {
        (List<int> start, Dictionary<int, int> frontOfTop) = ([], []);
        for (int column = SparseCount; column < Nodes.Length; column++)
        {
            if (frontOfTop.TryAdd(tops[Nodes[column]], start.Count))
            {
                start.Add(column);
            }
        }

        int[] parents = new int[start.Count];
        foreach ((int top, int front) in frontOfTop)
        {
            parents[front] = tree.Parents[top] == tree.NoParent ? -1 : frontOfTop[tops[tree.Parents[top]]];
        }

        return ([.. start, Nodes.Length], parents);
    }
}
