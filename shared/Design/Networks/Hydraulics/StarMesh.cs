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

    private const int WidestBlock = 64, Strip = 4;

    /// <summary>Room after each line of scratch for its ground, its surplus and two of the widest vectors.</summary>
    private const int Margin = 18;

    private readonly EliminationPlan _plan;
    private readonly int _count;
    private readonly double[] _inversePivots;
    private readonly double[] _scratch;
    private readonly int[] _fromEnd;

    public StarMesh(EliminationPlan plan)
    {
        (_plan, _count) = (plan, plan.Start.Length - 1);
        (Conductances, Values, _inversePivots) = (new double[plan.Rows.Length + 1], new double[_count + 1], new double[_count]);
        int longest = 0;
        for (int column = plan.SparseCount; column < _count; column++)
        {
            longest = Math.Max(longest, plan.Start[column + 1] - plan.Start[column]);
        }

        (_scratch, _fromEnd) = (new double[Strip * WidestBlock + (Strip + WidestBlock) * (longest + Margin)], new int[longest + 1]);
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
                while (last + 1 < _count && last - first + 1 < WidestBlock
                    && start[last + 1] - start[last] == start[last + 2] - start[last + 1] + 1 && rows[start[last] + 1] == last + 1)
                {
                    last++;
                }

                EliminateBlock(w, x, inverse, start, rows, first, last);
            }

            x[_count] = 0;
            Substitute(w, x, inverse, start, rows, _count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(double* w, double* x, double* inverse, int* start, int* rows, int count)
    {
        for (nint column = count - 1; column >= 0; column--)
        {
            // Two sums, so that one addition need not wait for the last.
            (nint i, nint first, double even, double odd) = (start[column + 1] - 1, start[column] + 1, x[column], 0);
            for (; i > first; i -= 2)
            {
                even += w[i] * x[rows[i]];
                odd += w[i - 1] * x[rows[i - 1]];
            }

            x[column] = (i == first ? even + odd + w[i] * x[rows[i]] : even + odd) * inverse[column];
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
        int* blockRows = rows + start[first + 1];
        int length = start[first + 1] - start[first], stride = length + Margin;
        fixed (double* scratch = _scratch)
        fixed (int* fromEnd = _fromEnd)
        {
            // The panel has a line for each eliminated column: its ground, its surplus, then its slots from the last backwards.
            double* shares = scratch, sums = shares + Strip * WidestBlock, panel = sums + Strip * stride;
            for (int after = length - 1, done = 0, mapped = -1; after >= 0;)
            {
                // A strip of rows takes in what the columns before it pass on. Those of the block are then eliminated in turn.
                int height = Math.Min(Strip, after + 1), before = done;
                for (int c = 0; c < before; c++)
                {
                    for (int r = 0; r < Strip; r++)
                    {
                        shares[Strip * c + r] = r < height ? panel[c * stride + 2 + after - r] * inverse[first + c] : 0;
                    }
                }

                MultiplyStrip(sums, panel, shares, before, after + 2, stride);
                for (double* sum = sums; height-- > 0; sum += stride, after--)
                {
                    for (int c = before; c < done; c++)
                    {
                        AddScaled(sum, panel + c * stride, panel[c * stride + 2 + after] * inverse[first + c], after + 2);
                    }

                    int row = blockRows[-after - 1];
                    double* end = w + start[row + 1];
                    (w[start[row]], x[row]) = (w[start[row]] + sum[0], x[row] + sum[1]);
                    if (row <= last)
                    {
                        double* line = panel + done++ * stride;
                        double pivot = line[0] = w[start[row]];
                        line[1] = x[row];
                        for (int i = 1; i <= after; i++)
                        {
                            pivot += line[i + 1] = end[-i] += sum[i + 1];
                        }

                        inverse[row] = 1 / Math.Max(pivot, LeastPivot);
                        continue;
                    }

                    // A column that is its predecessor's tail has its slots at the same distances from the end.
                    if (row != mapped + 1 || start[row] - start[mapped] != start[row + 1] - start[row] + 1)
                    {
                        int* ownRows = rows + start[row + 1];
                        for (int i = 1, slot = 1; i <= after; slot++)
                        {
                            fromEnd[i] = -slot;
                            i += ownRows[-slot] == blockRows[-i] ? 1 : 0;
                        }
                    }

                    mapped = row;
                    for (nint i = 1; i <= after; i++)
                    {
                        end[fromEnd[i]] += sum[i + 1];
                    }
                }
            }
        }
    }

    /// <summary>Four weighted sums of the panel's lines at once, so that each value loaded is used four times. It runs over into the margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyStrip(double* sums, double* panel, double* shares, int lines, int length, nint stride)
    {
        for (nint i = 0, width = Vector<double>.Count; i < length; i += 2 * width)
        {
            Vector<double> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            for (double* line = panel + i, share = shares; share < shares + Strip * lines; line += stride, share += Strip)
            {
                Vector<double> low = Vector.Load(line), high = Vector.Load(line + width);
                Vector<double> a = new(share[0]), b = new(share[1]), c = new(share[2]), d = new(share[3]);
                a0 = Vector.MultiplyAddEstimate(a, low, a0);
                a1 = Vector.MultiplyAddEstimate(a, high, a1);
                b0 = Vector.MultiplyAddEstimate(b, low, b0);
                b1 = Vector.MultiplyAddEstimate(b, high, b1);
                c0 = Vector.MultiplyAddEstimate(c, low, c0);
                c1 = Vector.MultiplyAddEstimate(c, high, c1);
                d0 = Vector.MultiplyAddEstimate(d, low, d0);
                d1 = Vector.MultiplyAddEstimate(d, high, d1);
            }

            Store(sums + i, a0, a1);
            Store(sums + i + stride, b0, b1);
            Store(sums + i + 2 * stride, c0, c1);
            Store(sums + i + 3 * stride, d0, d1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* into, Vector<double> low, Vector<double> high)
    {
        low.Store(into);
        high.Store(into + Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(double* sum, double* line, double share, int length)
    {
        for (nint i = 0; i < length; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(new Vector<double>(share), Vector.Load(line + i), Vector.Load(sum + i)).Store(sum + i);
        }
    }
}
