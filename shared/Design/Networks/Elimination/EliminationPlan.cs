using System.Runtime.CompilerServices;
using PumpController.Design.Networks.Hydraulics;

namespace PumpController.Design.Networks.Elimination;

/// <summary>Where every conductance of the elimination is stored, worked out once for a network.</summary>
/// <remarks>
/// Each junction has a column of slots: its conductance to known heads ("ground"), then one to each junction that is eliminated later.
/// A sparse column has all that it will ever get. A column of the core has only those that links and sparse columns give it.
/// </remarks>
internal sealed class EliminationPlan
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EliminationPlan(Grid grid)
    {
        EliminationTree tree = MinimumDegree.Order(grid);
        var order = new ColumnOrder(tree);
        (Count, SparseCount) = (order.Nodes.Length, order.SparseCount);
        (ColumnOf, Start) = (new int[grid.Nodes.Length], new int[Count + 1]);
        Array.Fill(ColumnOf, Count);
        int pairs = 0;
        for (int column = 0; column < Count; column++)
        {
            ColumnOf[order.Nodes[column]] = column;
            int rows = column < SparseCount ? tree.Neighbours[order.Nodes[column]] : 0;
            (Start[column + 1], pairs) = (Start[column] + 1 + rows, pairs + rows * (rows - 1) / 2);
        }

        (FromColumns, ToColumns, int[] lowColumns) = (new int[grid.Links.Length], new int[grid.Links.Length], new int[grid.Links.Length]);
        for (int k = 0; k < grid.Links.Length; k++)
        {
            (FromColumns[k], ToColumns[k]) = (ColumnOf[grid.From[k]], ColumnOf[grid.To[k]]);
            lowColumns[k] = Math.Min(FromColumns[k], ToColumns[k]);
        }

        Links = CountingSort.By([.. Enumerable.Range(0, lowColumns.Length)], lowColumns, Count + 1);
        (Rows, Slots) = (new int[Start[SparseCount]], new int[grid.Links.Length + pairs]);
        FindSparseRows();
        Fronts = new FrontPlan(order, Start, FindCoreSlots(FindSparseSlots()));
    }

    /// <summary>The number of columns.</summary>
    public int Count { get; }

    public int SparseCount { get; }

    /// <summary>Each node's column. Tanks and reservoirs share one after the last, whose only slot is never read.</summary>
    public int[] ColumnOf { get; }

    public int[] FromColumns { get; }

    public int[] ToColumns { get; }

    /// <summary>The links in the order of the columns that their slots lie in.</summary>
    public int[] Links { get; }

    /// <summary>Each column's first slot, which is its ground.</summary>
    public int[] Start { get; }

    /// <summary>The column at the other end of each slot of the sparse columns, rising within a column.</summary>
    public int[] Rows { get; }

    /// <summary>The slot of each of <see cref="Links"/>. Then, for each pair of rows of each sparse column in turn, the slot that joins them.</summary>
    public int[] Slots { get; }

    public FrontPlan Fronts { get; }

    /// <summary>A column's rows are its own neighbours, and those of every column whose first row it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSparseRows()
    {
        Array.Fill(Rows, int.MaxValue);
        foreach (int k in Links)
        {
            (int low, int high) = (Math.Min(FromColumns[k], ToColumns[k]), Math.Max(FromColumns[k], ToColumns[k]));
            if (low < SparseCount && high < Count)
            {
                AddRow(low, high);
            }
        }

        for (int column = 0; column < SparseCount; column++)
        {
            for (int first = Start[column] + 1, i = first + 1; i < Start[column + 1] && Rows[first] < SparseCount; i++)
            {
                AddRow(Rows[first], Rows[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(int column, int row)
    {
        for (int i = Start[column] + 1; row != int.MaxValue && Rows[i] != row; i++)
        {
            (Rows[i], row) = (Math.Min(Rows[i], row), Math.Max(Rows[i], row));
        }
    }

    /// <summary>Finds the slots that lie in sparse columns, and lists the others by the column of the core that they lie in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Waiting FindSparseSlots()
    {
        var waiting = new Waiting(new int[Count - SparseCount + 1], new int[Slots.Length]);
        Array.Fill(waiting.First, -1);
        int use = 0;
        foreach (int k in Links)
        {
            Place(use++, Math.Min(FromColumns[k], ToColumns[k]), Math.Max(FromColumns[k], ToColumns[k]), waiting);
        }

        for (int column = 0; column < SparseCount; column++)
        {
            for (int i = Start[column] + 1, end = Start[column + 1]; i < end; i++)
            {
                for (int j = i + 1; j < end; j++)
                {
                    Place(use++, Rows[i], Rows[j], waiting);
                }
            }
        }

        return waiting;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int use, int column, int row, Waiting waiting)
    {
        if (column >= SparseCount)
        {
            (Slots[use], waiting.Next[use], waiting.First[column - SparseCount]) = (row, waiting.First[column - SparseCount], use);
            return;
        }

        int slot = Start[column];
        while (row != Count && Rows[slot] != row)
        {
            slot++;
        }

        Slots[use] = slot;
    }

    /// <summary>Gives each column of the core a slot for every row that something waits for. Returns the rows of those slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> FindCoreSlots(Waiting waiting)
    {
        (List<int> rows, int[] lastSlotTo) = (new(4 * waiting.First.Length), new int[waiting.First.Length]);
        Array.Fill(lastSlotTo, -1);
        for (int column = SparseCount; column <= Count; column++)
        {
            lastSlotTo[^1] = Start[column] = Rows.Length + rows.Count;
            rows.Add(Count);
            for (int use = waiting.First[column - SparseCount]; use >= 0; use = waiting.Next[use])
            {
                ref int slot = ref lastSlotTo[Slots[use] - SparseCount];
                if (slot < Start[column])
                {
                    slot = Rows.Length + rows.Count;
                    rows.Add(Slots[use]);
                }

                Slots[use] = slot;
            }
        }

        return rows;
    }

    /// <summary>For each column of the core, a linked list of the entries of <see cref="Slots"/> that still hold a row in place of a slot.</summary>
    private readonly record struct Waiting(int[] First, int[] Next);
}
