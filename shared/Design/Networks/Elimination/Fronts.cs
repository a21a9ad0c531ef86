using System.Numerics;
using System.Runtime.CompilerServices;
using static PumpController.Design.Networks.Elimination.FrontPlan;

namespace PumpController.Design.Networks.Elimination;

/// <summary>Solves the meshed core by the multifrontal method (Duff and Reid, 1983), which does nearly all its work inside the cache.</summary>
internal sealed unsafe class Fronts(EliminationPlan plan)
{
    private readonly FrontPlan _plan = plan.Fronts;

    /// <summary>The stacks, the factors and one front's heads, with room to start at a cache line.</summary>
    private readonly double[] _memory = new double[Tile + plan.Fronts.StackValues + plan.Fronts.FactorValues + plan.Fronts.Largest];

    /// <summary>Turns the core's surpluses into changes of head, and leaves its slots at zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double* slots, double* values)
    {
        fixed (double* memory = _memory)
        fixed (int* start = plan.Start, cells = _plan.Cells, columns = _plan.Columns, inParent = _plan.InParent)
        {
            const int LineBytes = Tile * sizeof(double);
            double* stack = (double*)(((nint)memory + LineBytes - 1) & -LineBytes), factors = stack + _plan.StackValues;
            Front[] fronts = _plan.Fronts;
            foreach (ref Front front in fronts.AsSpan())
            {
                double* matrix = stack + front.OnStack;
                Load(matrix, front, slots, values, start, cells - start[plan.SparseCount]);
                for (int child = front.Child; child >= 0; child = fronts[child].Sibling)
                {
                    AddChild(matrix, stack + fronts[child].OnStack, inParent + fronts[child].Border, fronts[child].Kept);
                }

                DenseElimination.Run(matrix, factors + front.InFactors - RowStart(front.Kept), front.Kept, front.Size);
            }

            for (int f = fronts.Length - 1; f >= 0; f--)
            {
                Substitute(fronts[f], factors + fronts[f].InFactors, columns + fronts[f].Border, values, factors + _plan.FactorValues);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(double* matrix, in Front front, double* slots, double* values, int* start, int* cells)
    {
        new Span<double>(matrix, (int)RowStart(RowLength(front.Size - 1))).Clear();
        for (nint slot = start[front.First], end = start[front.End]; slot < end; slot++)
        {
            matrix[cells[slot]] = slots[slot];
            slots[slot] = 0;
        }

        for (int row = front.Kept; row < front.Size; row++)
        {
            matrix[RowStart(row) + Surplus] = values[front.ColumnAt(row)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddChild(double* matrix, double* child, int* inParent, nint size)
    {
        // Two rows at a time. They are of one length, since the first is even.
        nint row = Leading;
        for (; row + 1 < size; row += 2)
        {
            double* from = child + RowStart(row), nextFrom = from + RowLength(row);
            double* to = matrix + RowStart(inParent[row]), nextTo = matrix + RowStart(inParent[row + 1]);
            for (nint i = 0; i < row; i++)
            {
                nint index = inParent[i];
                to[index] += from[i];
                nextTo[index] += nextFrom[i];
            }

            nextTo[inParent[row]] += nextFrom[row];
        }

        if (row < size)
        {
            double* from = child + RowStart(row), to = matrix + RowStart(inParent[row]);
            for (nint i = 0; i < row; i++)
            {
                to[inParent[i]] += from[i];
            }
        }
    }

    /// <summary>A junction's change of head is its shares of those of the later ones, and its share of its surplus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(in Front front, double* shares, int* columns, double* values, double* heads)
    {
        heads[Ground] = 0;
        heads[Surplus] = 1;
        for (nint i = Leading; i < front.Kept; i++)
        {
            heads[i] = values[columns[i]];
        }

        for (int row = front.Kept; row < front.Size; shares += RowLength(row++))
        {
            Vector<double> sum = default;
            for (nint i = 0; i < row; i += Vector<double>.Count)
            {
                sum = Vector.MultiplyAddEstimate(Vector.Load(shares + i), Vector.Load(heads + i), sum);
            }

            values[front.ColumnAt(row)] = heads[row] = Vector.Sum(sum);
        }
    }
}
