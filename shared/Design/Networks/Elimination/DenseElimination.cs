using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static PumpController.Design.Networks.Elimination.FrontPlan;

namespace PumpController.Design.Networks.Elimination;

/// <summary>The arithmetic within one front, on bands of eight rows.</summary>
internal static unsafe class DenseElimination
{
    /// <summary>The most rows that are eliminated before the rest of the front is updated.</summary>
    private const int Panel = 32;

    /// <summary>Lets one loop serve both kinds of vector: the runtime's own stop at 256 bits, even where the processor has 512.</summary>
    private interface ILanes<T>
    {
        static abstract int Count { get; }

        static abstract T Load(double* from);

        void Store(double* into);

        T Plus(T cells, double factor);
    }

    /// <summary>Eliminates the rows from the last down to those that are kept.</summary>
    /// <param name="shares">Gets each of those rows over its pivot, laid out as the matrix is.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(double* matrix, double* shares, nint kept, nint size)
    {
        for (nint top = size, low; top > kept; top = low)
        {
            low = Math.Max(kept, (top - 1 - Panel + Tile) & -Tile);
            for (nint band = (top - 1) & -Tile; band >= 0; band -= Tile)
            {
                if (band + Tile < top && Vector512.IsHardwareAccelerated)
                {
                    UpdateBand<Lanes512>(matrix, shares, band, Math.Max(low, band + Tile), top);
                }
                else if (band + Tile < top)
                {
                    UpdateBand<Lanes>(matrix, shares, band, Math.Max(low, band + Tile), top);
                }

                for (nint row = Math.Min(top, band + Tile) - 1; row >= Math.Max(low, band); row--)
                {
                    EliminateRow(matrix + RowStart(row), shares + RowStart(row), row);
                }
            }
        }
    }

    /// <summary>Forms a row's shares, and passes it on to the rows before it in its own band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EliminateRow(double* line, double* shares, nint row)
    {
        (nint length, nint width) = (RowLength(row), Vector<double>.Count);
        (Vector<double> sum, Vector<long> index) = (default, Vector<long>.Indices);
        for (nint i = 0; i < length; i += width, index += new Vector<long>(width))
        {
            // Whole tiles are updated, so the cells from the diagonal on hold leftovers.
            Vector<double> cells = Vector.AsVectorDouble(Vector.LessThan(index, new Vector<long>(row))) & Vector.Load(line + i);
            cells.Store(line + i);
            sum += Vector.AndNot(cells, Vector.AsVectorDouble(Vector.Equals(index, new Vector<long>(Surplus))));
        }

        double inverse = StarMesh.Inverse(Vector.Sum(sum));
        for (nint i = 0; i < length; i += width)
        {
            (Vector.Load(line + i) * inverse).Store(shares + i);
        }

        double* target = line - length;
        for (nint other = row - 1; other >= length - Tile; other--, target -= length)
        {
            Vector<double> share = new(shares[other]);
            for (nint i = 0; i < length; i += width)
            {
                Vector.MultiplyAddEstimate(share, Vector.Load(line + i), Vector.Load(target + i)).Store(target + i);
            }
        }
    }

    /// <summary>Adds to a band of eight rows its shares of the eliminated rows from first to end. Each value loaded is used eight times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateBand<T>(double* matrix, double* shares, nint band, nint first, nint end)
        where T : struct, ILanes<T>
    {
        nint length = band + Tile, firstStart = RowStart(first);
        double* rows = matrix + RowStart(band);
        for (nint i = 0; i < length; i += T.Count)
        {
            double* low = rows + i, high = low + 4 * length, line = matrix + firstStart + i, share = shares + firstStart + band;
            T a = T.Load(low), b = T.Load(low + length), c = T.Load(low + 2 * length), d = T.Load(low + 3 * length);
            T e = T.Load(high), f = T.Load(high + length), g = T.Load(high + 2 * length), h = T.Load(high + 3 * length);
            for (nint row = first; row < end; row++)
            {
                T cells = T.Load(line);
                a = a.Plus(cells, share[0]);
                b = b.Plus(cells, share[1]);
                c = c.Plus(cells, share[2]);
                d = d.Plus(cells, share[3]);
                e = e.Plus(cells, share[4]);
                f = f.Plus(cells, share[5]);
                g = g.Plus(cells, share[6]);
                h = h.Plus(cells, share[7]);
                line += RowLength(row);
                share += RowLength(row);
            }

            Store(low, length, a, b, c, d);
            Store(high, length, e, f, g, h);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(double* into, nint stride, T a, T b, T c, T d)
        where T : struct, ILanes<T>
    {
        a.Store(into);
        b.Store(into + stride);
        c.Store(into + 2 * stride);
        d.Store(into + 3 * stride);
    }

    private readonly struct Lanes(Vector<double> values) : ILanes<Lanes>
    {
        private readonly Vector<double> _values = values;

        public static int Count => Vector<double>.Count;

        public static Lanes Load(double* from) => new(Vector.Load(from));

        public void Store(double* into) => _values.Store(into);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Plus(Lanes cells, double factor) => new(Vector.MultiplyAddEstimate(cells._values, new Vector<double>(factor), _values));
    }

    private readonly struct Lanes512(Vector512<double> values) : ILanes<Lanes512>
    {
        private readonly Vector512<double> _values = values;

        public static int Count => Vector512<double>.Count;

        public static Lanes512 Load(double* from) => new(Vector512.Load(from));

        public void Store(double* into) => _values.Store(into);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes512 Plus(Lanes512 cells, double factor) => new(Vector512.MultiplyAddEstimate(cells._values, Vector512.Create(factor), _values));
    }
}
