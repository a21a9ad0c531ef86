using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PumpController.Design.Networks.Elimination;

/// <summary>The shape of each front of the core, and where its values come from and go to.</summary>
/// <remarks>
/// A front is the lower triangle of a matrix. Its indices are ground, surplus, the later columns that it touches (its border), and its
/// own columns, both from the last backwards. So what is left once its own are eliminated is its beginning, and stays in place for its parent.
/// Fronts at even and odd depths use two stacks, so that a parent is never built on top of its children.
/// </remarks>
internal sealed class FrontPlan
{
    /// <summary>Rows are padded, and updated, in square tiles of this size.</summary>
    public const int Tile = 8;

    /// <summary>The indices of ground and surplus, and the number of indices before the border.</summary>
    public const int Ground = 0, Surplus = 1, Leading = 2;

    /// <summary>Beyond this the factors alone would take 2 GB.</summary>
    private const long MostValues = 250_000_000;

    private readonly List<int> _columns = [], _inParent = [];

    /// <param name="start">Each column's first slot.</param>
    /// <param name="slotRows">The row of each slot of the core. Ground counts as the column after the last.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FrontPlan(ColumnOrder order, int[] start, List<int> slotRows)
    {
        (Fronts, Cells) = (new Front[order.FrontParents.Length], new int[slotRows.Count]);
        (int sparse, int firstSlot) = (order.SparseCount, start[order.SparseCount]);
        (int[] indexOf, int[] seenBy) = (new int[order.Nodes.Length - sparse + 1], new int[order.Nodes.Length - sparse + 1]);
        LinkChildren(order);
        for (int f = 0; f < Fronts.Length; f++)
        {
            ref Front front = ref Fronts[f];
            ReadOnlySpan<int> rows = CollectionsMarshal.AsSpan(slotRows)[(start[front.First] - firstSlot)..(start[front.End] - firstSlot)];
            FindBorder(f, rows, seenBy, sparse);
            for (int index = Leading; index < front.Size; index++)
            {
                indexOf[(index < front.Kept ? _columns[front.Border + index] : front.ColumnAt(index)) - sparse] = index;
            }

            for (int column = front.First; column < front.End; column++)
            {
                for (int slot = start[column] - firstSlot; slot < start[column + 1] - firstSlot; slot++)
                {
                    Cells[slot] = (int)RowStart(indexOf[column - sparse]) + indexOf[slotRows[slot] - sparse];
                }
            }

            for (int child = front.Child; child >= 0; child = Fronts[child].Sibling)
            {
                for (int i = Fronts[child].Border + Leading; i < Fronts[child].Border + Fronts[child].Kept; i++)
                {
                    _inParent[i] = indexOf[_columns[i] - sparse];
                }
            }
        }

        (StackValues, FactorValues, Largest) = Allot(order.FrontParents);
    }

    public Front[] Fronts { get; }

    /// <summary>For each slot of the core, its place in the front of its column.</summary>
    public int[] Cells { get; }

    /// <summary>From each front's <see cref="Front.Border"/> on: the column of each index that it keeps.</summary>
    public ReadOnlySpan<int> Columns => CollectionsMarshal.AsSpan(_columns);

    /// <summary>Likewise, the index that it has in the parent.</summary>
    public ReadOnlySpan<int> InParent => CollectionsMarshal.AsSpan(_inParent);

    public int StackValues { get; }

    public int FactorValues { get; }

    /// <summary>The greatest size of a front, in whole tiles.</summary>
    public int Largest { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint RowLength(nint row) => (row | (Tile - 1)) + 1;

    /// <summary>The sum of the lengths of the rows before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint RowStart(nint row) => RowLength(row) * (row - ((row & -Tile) >> 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkChildren(ColumnOrder order)
    {
        for (int f = Fronts.Length - 1; f >= 0; f--)
        {
            Fronts[f] = new Front { First = order.FrontStart[f], End = order.FrontStart[f + 1], Child = -1, Sibling = -1 };
            if (order.FrontParents[f] is >= 0 and int parent)
            {
                (Fronts[f].Sibling, Fronts[parent].Child, Fronts[f].Side) = (Fronts[parent].Child, f, 1 - Fronts[parent].Side);
            }
        }
    }

    /// <summary>A front's border is every later column among its own rows and its children's borders.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBorder(int f, ReadOnlySpan<int> ownRows, int[] seenBy, int sparse)
    {
        ref Front front = ref Fronts[f];
        (front.Border, seenBy[^1]) = (_columns.Count, f + 1);
        _columns.AddRange(-1, -1);
        Gather(ownRows, front.End);
        for (int child = front.Child; child >= 0; child = Fronts[child].Sibling)
        {
            Gather(Columns.Slice(Fronts[child].Border, Fronts[child].Kept), front.End);
        }

        front.Kept = _columns.Count - front.Border;
        Span<int> border = CollectionsMarshal.AsSpan(_columns)[(front.Border + Leading)..];
        border.Sort();
        border.Reverse();
        CollectionsMarshal.SetCount(_inParent, _columns.Count);
        (_inParent[front.Border + Ground], _inParent[front.Border + Surplus]) = (Ground, Surplus);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Gather(ReadOnlySpan<int> rows, int end)
        {
            foreach (int row in rows)
            {
                if (row >= end && seenBy[row - sparse] != f + 1)
                {
                    seenBy[row - sparse] = f + 1;
                    _columns.Add(row);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Stack, int Factors, int Largest) Allot(int[] parents)
    {
        (long[] used, long[] most, long factors, nint largest) = ([0, 0], [0, 0], 0, 0);
        for (int f = 0; f < Fronts.Length; f++)
        {
            ref Front front = ref Fronts[f];
            (front.OnStack, front.InFactors) = ((int)used[front.Side], (int)factors);
            largest = Math.Max(largest, RowLength(front.Size - 1));
            most[front.Side] = Math.Max(most[front.Side], used[front.Side] + RowStart(RowLength(front.Size - 1)));
            used[front.Side] += parents[f] < 0 ? 0 : RowStart(front.Kept);
            used[1 - front.Side] = front.Child < 0 ? used[1 - front.Side] : Fronts[front.Child].OnStack;
            factors += RowStart(front.Size) - RowStart(front.Kept);
            Require.That(Math.Max(factors, most[0] + most[1]) < MostValues, "the network is too densely meshed to solve");
        }

        foreach (ref Front front in Fronts.AsSpan())
        {
            front.OnStack += front.Side * (int)most[0];
        }

        return ((int)(most[0] + most[1]), (int)factors, (int)largest);
    }

    internal struct Front
    {
        /// <summary>Its own columns, up to but without the end.</summary>
        public int First, End;

        /// <summary>Its first child, and its parent's next, or -1.</summary>
        public int Child, Sibling;

        /// <summary>Where its border is listed, and how many of its indices it hands up.</summary>
        public int Border, Kept;

        /// <summary>Which stack it is built on and where, and where its own rows are stored.</summary>
        public int Side, OnStack, InFactors;

        public readonly int Size => Kept + End - First;

        public readonly int ColumnAt(int index) => End - 1 - (index - Kept);
    }
}
