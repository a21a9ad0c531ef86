using System.Numerics;
using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Solves the linearised network for its changes of head, by replacing one junction after another with links between its neighbours.</summary>
/// <remarks>
/// This is Cholesky's method, with each pivot formed as a sum of conductances (Grassmann, Taksar and Heyman, 1985). Nothing is subtracted,
/// so a closed valve beside an open one, sixteen orders of magnitude apart, loses no digits and no pivot turns negative.
/// </remarks>
internal sealed unsafe class StarMesh
{
    /// <summary>A pivot this small belongs to an island without any known head. It is tied to its last head instead.</summary>
    private const double LeastPivot = 1e-6 * Grid.ClosedConductance;

    private const int WidestBlock = 48;

    private readonly EliminationPlan _plan;
    private readonly int _count;
    private readonly double[] _inversePivots;
    private readonly double[] _sums;
    private readonly int[] _fromEnd;

    public StarMesh(EliminationPlan plan)
    {
        (_plan, _count) = (plan, plan.Start.Length - 1);
        (Conductances, Values, _inversePivots) = (new double[plan.Rows.Length + 1], new double[_count + 1], new double[_count]);
        (_sums, _fromEnd) = (new double[_count - plan.SparseCount + 1], new int[_count - plan.SparseCount + 1]);
    }

    /// <summary>By slot of the plan. Solving spoils them.</summary>
    public double[] Conductances { get; }

    /// <summary>By column: each junction's surplus of flow before solving, and its change of head afterwards.</summary>
    public double[] Values { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        fixed (double* w = Conductances, x = Values, inverse = _inversePivots)
        fixed (int* start = _plan.Start, rows = _plan.Rows, pairs = _plan.PairSlots)
        {
            EliminateSparse(w, x, inverse, start, rows, pairs, _plan.SparseCount);
            for (int first = _plan.SparseCount, last; first < _count; first = last + 1)
            {
                last = first;
                while (last + 1 < _count && last - first < WidestBlock
                    && start[last + 1] - start[last] == start[last + 2] - start[last + 1] + 1 && rows[start[last] + 1] == last + 1)
                {
                    last++;
                }

                EliminateBlock(w, x, inverse, start, rows, first, last);
            }

            x[_count] = 0;
            for (int column = _count - 1, end = start[_count]; column >= 0; column--)
            {
                double sum = x[column];
                int ground = start[column];
                for (int i = ground + 1; i < end; i++)
                {
                    sum += w[i] * x[rows[i]];
                }

                x[column] = sum * inverse[column];
                end = ground;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EliminateSparse(double* w, double* x, double* inverse, int* start, int* rows, int* pairs, int count)
    {
        for (int column = 0; column < count; column++)
        {
            nint first = start[column], end = start[column + 1];
            double ground = w[first], surplus = x[column];
            if (end - first == 2)
            {
                // The end of a branch, and next a junction between two pipes: most of any real network.
                (nint row, double only) = (rows[first + 1], w[first + 1]);
                double share = only * (inverse[column] = 1 / (ground + only));
                w[start[row]] += share * ground;
                x[row] += share * surplus;
            }
            else if (end - first == 3)
            {
                (nint left, nint right, double toLeft, double toRight) = (rows[first + 1], rows[first + 2], w[first + 1], w[first + 2]);
                double scale = inverse[column] = 1 / (ground + toLeft + toRight);
                double leftShare = toLeft * scale, rightShare = toRight * scale;
                w[start[left]] += leftShare * ground;
                w[start[right]] += rightShare * ground;
                x[left] += leftShare * surplus;
                x[right] += rightShare * surplus;
                w[*pairs++] += leftShare * toRight;
            }
            else
            {
                double scale = inverse[column] = InversePivot(w + first, w + end);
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
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double InversePivot(double* first, double* end)
    {
        double pivot = 0;
        while (first < end)
        {
            pivot += *first++;
        }

        return 1 / (pivot < LeastPivot ? LeastPivot : pivot);
    }

    /// <summary>Eliminates columns that end in the same rows. Counted from its end, a slot means the same row in all of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateBlock(double* w, double* x, double* inverse, int* start, int* rows, int first, int last)
    {
        double** ends = stackalloc double*[WidestBlock + 1];
        double* shares = stackalloc double[WidestBlock + 1];
        int* blockRows = rows + start[first + 1];
        int length = start[first + 1] - start[first];
        fixed (double* sums = _sums)
        fixed (int* fromEnd = _fromEnd)
        {
            // Each row in turn takes in what all eliminated columns of the block pass to it, and is then eliminated if it is in the block.
            for (int after = length - 1, done = 0, mapped = -1; after >= 0; after--)
            {
                int row = blockRows[-after - 1];
                double ground = 0, surplus = 0;
                for (int c = 0; c < done; c++)
                {
                    shares[c] = ends[c][-after - 1] * inverse[first + c];
                    ground += shares[c] * w[start[first + c]];
                    surplus += shares[c] * x[first + c];
                }

                w[start[row]] += ground;
                x[row] += surplus;
                double* end = w + start[row + 1];
                if (start[row + 1] - start[row] - 1 == after)
                {
                    AddWeighted(end, ends, shares, done, after);
                }
                else
                {
                    // A column that is its predecessor's tail has its slots at the same distances from the end.
                    if (row != mapped + 1 || start[row] - start[mapped] != start[row + 1] - start[row] + 1)
                    {
                        for (int i = 1, slot = 1; i <= after; fromEnd[i++] = slot)
                        {
                            while (rows[start[row + 1] - slot] != blockRows[-i])
                            {
                                slot++;
                            }
                        }
                    }

                    mapped = row;
                    AddWeighted(sums + after, ends, shares, done, after);
                    for (int i = 1; i <= after; i++)
                    {
                        end[-fromEnd[i]] += sums[after - i];
                        sums[after - i] = 0;
                    }
                }

                if (row <= last)
                {
                    inverse[row] = InversePivot(w + start[row], end);
                    ends[done++] = end;
                }
            }
        }
    }

    /// <summary>Adds the weighted sum of the columns' last slots to the slots before a target's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddWeighted(double* target, double** ends, double* weights, int columns, int length)
    {
        nint i = -length, width = Vector<double>.Count;
        for (; i + 4 * width <= 0; i += 4 * width)
        {
            double* into = target + i;
            Vector<double> a = Vector.Load(into), b = Vector.Load(into + width), c = Vector.Load(into + 2 * width), d = Vector.Load(into + 3 * width);
            for (int column = 0; column < columns; column++)
            {
                var weight = new Vector<double>(weights[column]);
                double* source = ends[column] + i;
                a = Vector.MultiplyAddEstimate(weight, Vector.Load(source), a);
                b = Vector.MultiplyAddEstimate(weight, Vector.Load(source + width), b);
                c = Vector.MultiplyAddEstimate(weight, Vector.Load(source + 2 * width), c);
                d = Vector.MultiplyAddEstimate(weight, Vector.Load(source + 3 * width), d);
            }

            a.Store(into);
            b.Store(into + width);
            c.Store(into + 2 * width);
            d.Store(into + 3 * width);
        }

        for (; i + width <= 0; i += width)
        {
            Vector<double> sum = Vector.Load(target + i);
            for (int column = 0; column < columns; column++)
            {
                sum = Vector.MultiplyAddEstimate(new Vector<double>(weights[column]), Vector.Load(ends[column] + i), sum);
            }

            sum.Store(target + i);
        }

        for (; i < 0; i++)
        {
            double sum = target[i];
            for (int column = 0; column < columns; column++)
            {
                sum += weights[column] * ends[column][i];
            }

            target[i] = sum;
        }
    }
}
