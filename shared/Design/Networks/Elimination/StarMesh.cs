using System.Runtime.CompilerServices;
using PumpController.Design.Networks.Hydraulics;

namespace PumpController.Design.Networks.Elimination;

/// <summary>Solves the linearised network for its changes of head, by replacing one junction after another with links between its neighbours.</summary>
/// <remarks>
/// This is Cholesky's method, with each pivot formed as a sum of conductances (Grassmann, Taksar and Heyman, 1985). Nothing is subtracted,
/// so a closed valve beside an open one, sixteen orders of magnitude apart, loses no digits and no pivot turns negative.
/// </remarks>
internal sealed unsafe class StarMesh(EliminationPlan plan)
{
    /// <summary>A pivot this small belongs to an island without any known head. It is tied to its last head instead.</summary>
    private const double LeastPivot = 1e-6 * Grid.ClosedConductance;

    private readonly Fronts _core = new(plan);

    /// <summary>By slot of the plan. Solving leaves them at zero.</summary>
    public double[] Conductances { get; } = new double[plan.Start[^1]];

    /// <summary>By column: each junction's surplus of flow before solving, and its change of head afterwards.</summary>
    public double[] Values { get; } = new double[plan.Count + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Inverse(double pivot) => 1 / double.MaxNative(pivot, LeastPivot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] linkConductances)
    {
        fixed (double* w = Conductances, x = Values, conductance = linkConductances)
        fixed (int* start = plan.Start, rows = plan.Rows, links = plan.Links, slots = plan.Slots)
        {
            // A district's links are added just before it is eliminated, so that its slots come into the cache only once.
            (nint added, nint linkCount) = (0, plan.Links.Length);
            int* pairs = slots + linkCount;
            for (int first = 0, end; first < plan.Count; first = end)
            {
                end = first < plan.SparseCount ? Math.Min(first + ColumnOrder.DistrictColumns, plan.SparseCount) : plan.Count;
                for (int endSlot = start[end]; added < linkCount && slots[added] < endSlot; added++)
                {
                    w[slots[added]] += conductance[links[added]];
                }

                pairs = Eliminate(w, x, start, rows, pairs, first, Math.Min(end, plan.SparseCount));
            }

            _core.Solve(w, x);
            x[plan.Count] = 0;
            for (int end = plan.SparseCount, first; end > 0; end = first)
            {
                first = Math.Max(end - ColumnOrder.DistrictColumns, 0);
                Substitute(w, x, start, rows, first, end);
                new Span<double>(w + start[first], start[end] - start[first]).Clear();
            }
        }
    }

    /// <summary>Eliminates the sparse columns, and leaves the inverse of each pivot in place of its ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int* Eliminate(double* w, double* x, int* start, int* rows, int* pairs, int firstColumn, int endColumn)
    {
        for (nint column = firstColumn; column < endColumn; column++)
        {
            nint first = start[column], end = start[column + 1];
            double ground = w[first], surplus = x[column];
            if (end - first == 2)
            {
                // The end of a branch, and next a junction between two pipes: most of any real network.
                (nint row, double only) = (rows[first + 1], w[first + 1]);
                double share = only * (w[first] = Inverse(ground + only));
                w[start[row]] += share * ground;
                x[row] += share * surplus;
            }
            else if (end - first == 3)
            {
                (nint left, nint right, double toLeft, double toRight) = (rows[first + 1], rows[first + 2], w[first + 1], w[first + 2]);
                double scale = w[first] = Inverse(ground + toLeft + toRight);
                double leftShare = toLeft * scale, rightShare = toRight * scale;
                w[start[left]] += leftShare * ground;
                w[start[right]] += rightShare * ground;
                x[left] += leftShare * surplus;
                x[right] += rightShare * surplus;
                w[*pairs++] += leftShare * toRight;
            }
            else
            {
                double pivot = ground;
                for (nint i = first + 1; i < end; i++)
                {
                    pivot += w[i];
                }

                double scale = w[first] = Inverse(pivot);
                for (nint i = first + 1; i < end; i++)
                {
                    double share = w[i] * scale;
                    w[start[rows[i]]] += share * ground;
                    x[rows[i]] += share * surplus;
                    for (nint j = i + 1; j < end; j++)
                    {
                        w[*pairs++] += share * w[j];
                    }
                }
            }
        }

        return pairs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(double* w, double* x, int* start, int* rows, int firstColumn, int endColumn)
    {
        for (nint column = endColumn - 1; column >= firstColumn; column--)
        {
            // Two sums, so that one addition need not wait for the last.
            (nint i, nint ground, double even, double odd) = (start[column + 1] - 1, start[column], x[column], 0);
            for (; i > ground + 1; i -= 2)
            {
                even += w[i] * x[rows[i]];
                odd += w[i - 1] * x[rows[i - 1]];
            }

            x[column] = (i > ground ? even + odd + w[i] * x[rows[i]] : even + odd) * w[ground];
        }
    }
}
