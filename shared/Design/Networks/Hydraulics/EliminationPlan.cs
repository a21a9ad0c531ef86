using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Where every conductance of the elimination is stored, worked out once for a network.</summary>
/// <remarks>
/// Each junction has a column: its conductance to known heads ("ground"), then one to each junction that is eliminated later.
/// Sparse columns come first, grouped so that neighbours in the order are independent and of equal length, which lets the processor
/// overlap them. The dense columns of a meshed core come last, in blocks that share their rows.
/// </remarks>
internal sealed class EliminationPlan
{
    private const int MostSparseRows = 10;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EliminationPlan(Grid grid)
    {
        int[] order = MinimumDegree.Order(grid);
        ColumnOf = new int[grid.Nodes.Length];
        Number(order);
        (int[] start, int[] rows, int[] height, int[] parents) = FindFill(grid, order);
        int[] regrouped = new int[order.Length];
        SparseCount = GroupSparse(grid, start, height, regrouped);
        GroupDense(height, parents, regrouped);
        int[] nodes = new int[order.Length];
        for (int column = 0; column < order.Length; column++)
        {
            nodes[column] = order[regrouped[column]];
        }

        Number(nodes);
        (Start, Rows) = (new int[order.Length + 1], new int[start[^1] + order.Length]);
        for (int column = 0; column < order.Length; column++)
        {
            int old = regrouped[column];
            Start[column + 1] = Start[column] + 1 + start[old + 1] - start[old];
            Span<int> own = Rows.AsSpan(Start[column], Start[column + 1] - Start[column]);
            own[0] = column;
            for (int i = 1; i < own.Length; i++)
            {
                own[i] = ColumnOf[order[rows[start[old] + i - 1]]];
            }

            SortRows(own);
        }

        PairSlots = FindPairSlots();
        foreach (int node in grid.FixedNodes)
        {
            ColumnOf[node] = order.Length;
        }

        LinkSlots = new int[grid.Links.Length];
        for (int k = 0; k < LinkSlots.Length; k++)
        {
            (int low, int high) = (Math.Min(ColumnOf[grid.From[k]], ColumnOf[grid.To[k]]), Math.Max(ColumnOf[grid.From[k]], ColumnOf[grid.To[k]]));
            LinkSlots[k] = high == order.Length ? Start[low] : Slot(low, high);
        }
    }

    /// <summary>Each node's column. Tanks and reservoirs share one after the last, whose only slot is never read.</summary>
    public int[] ColumnOf { get; }

    /// <summary>Each column's first slot, which is its ground.</summary>
    public int[] Start { get; }

    /// <summary>The column at the other end of each slot, rising within a column.</summary>
    public int[] Rows { get; }

    public int SparseCount { get; }

    /// <summary>For each pair of rows of each sparse column in turn, the slot that joins them.</summary>
    public int[] PairSlots { get; }

    public int[] LinkSlots { get; }

    /// <summary>A column's rows are its own neighbours and those that its children in the elimination tree hand up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Start, int[] Rows, int[] Height, int[] Parents) FindFill(Grid grid, int[] order)
    {
        (int[] start, int[] height, int[] rows) = (new int[order.Length + 1], new int[order.Length], new int[2 * grid.Links.Length]);
        (int[] child, int[] sibling, int[] seen) = (new int[order.Length], new int[order.Length], new int[order.Length]);
        int[] parents = new int[order.Length];
        Array.Fill(child, -1);
        Array.Fill(seen, -1);
        for (int column = 0, used = 0; column < order.Length; start[++column] = used)
        {
            if (used + order.Length > rows.Length)
            {
                Require.That(used < 200_000_000, "the network is too densely meshed to solve");
                Array.Resize(ref rows, 2 * (used + order.Length));
            }

            seen[column] = column;
            for (int below = child[column]; below >= 0; below = sibling[below])
            {
                height[column] = Math.Max(height[column], height[below] + 1);
                for (int i = start[below]; i < start[below + 1]; i++)
                {
                    if (seen[rows[i]] != column)
                    {
                        seen[rows[used++] = rows[i]] = column;
                    }
                }
            }

            foreach (int link in grid.LinksAt(order[column]))
            {
                int other = grid.Across(link, order[column]);
                if (!grid.IsFixed[other] && ColumnOf[other] > column && seen[ColumnOf[other]] != column)
                {
                    seen[rows[used++] = ColumnOf[other]] = column;
                }
            }

            int parent = order.Length;
            for (int i = start[column]; i < used; i++)
            {
                parent = Math.Min(parent, rows[i]);
            }

            parents[column] = parent;
            if (parent < order.Length)
            {
                (sibling[column], child[parent]) = (child[parent], column);
            }

            // A height beyond any real one marks a dense column, and passes on to all above it.
            height[column] = used - start[column] > MostSparseRows ? order.Length : Math.Min(height[column], order.Length);
        }

        return (start, rows, height, parents);
    }

    /// <summary>Sorts the sparse columns by height in the tree, then by length, then as the network lists them, which keeps neighbours close in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int GroupSparse(Grid grid, int[] start, int[] height, int[] sorted)
    {
        int tallest = 0;
        foreach (int value in height)
        {
            tallest = value < height.Length ? Math.Max(tallest, value) : tallest;
        }

        int denseKey = (tallest + 1) * (MostSparseRows + 1);
        (int[] keys, int[] first) = (new int[height.Length], new int[denseKey + 2]);
        for (int column = 0; column < keys.Length; column++)
        {
            keys[column] = height[column] > tallest ? denseKey : height[column] * (MostSparseRows + 1) + start[column + 1] - start[column];
            first[keys[column] + 1]++;
        }

        for (int key = 0; key <= denseKey; key++)
        {
            first[key + 1] += first[key];
        }

        for (int node = 0; node < ColumnOf.Length; node++)
        {
            if (!grid.IsFixed[node] && keys[ColumnOf[node]] < denseKey)
            {
                sorted[first[keys[ColumnOf[node]]]++] = ColumnOf[node];
            }
        }

        return first[denseKey];
    }

    /// <summary>Puts each dense column straight after its subtree, which makes the blocks wide and finishes one district before the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void GroupDense(int[] height, int[] parents, int[] sorted)
    {
        int count = height.Length;
        (int[] size, int[] lastFree) = (new int[count + 1], new int[count + 1]);
        for (int column = 0; column < count; column++)
        {
            size[parents[column]] += height[column] == count ? ++size[column] : 0;
        }

        lastFree[count] = count - 1;
        for (int column = count - 1; column >= 0; column--)
        {
            if (height[column] == count)
            {
                sorted[lastFree[parents[column]]] = column;
                lastFree[column] = lastFree[parents[column]] - 1;
                lastFree[parents[column]] -= size[column];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortRows(Span<int> rows)
    {
        if (rows.Length > 3)
        {
            rows.Sort();
        }
        else if (rows.Length == 3 && rows[1] > rows[2])
        {
            (rows[1], rows[2]) = (rows[2], rows[1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Number(int[] nodes)
    {
        for (int column = 0; column < nodes.Length; column++)
        {
            ColumnOf[nodes[column]] = column;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindPairSlots()
    {
        List<int> slots = new(SparseCount);
        for (int column = 0; column < SparseCount; column++)
        {
            for (int i = Start[column] + 1; i < Start[column + 1]; i++)
            {
                for (int j = i + 1; j < Start[column + 1]; j++)
                {
                    slots.Add(Slot(Rows[i], Rows[j]));
                }
            }
        }

        return [.. slots];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(int column, int row)
    {
        int low = Start[column];
        for (int high = Start[column + 1]; high - low > 1;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = Rows[middle] <= row ? (middle, high) : (low, middle);
        }

        return low;
    }
}
