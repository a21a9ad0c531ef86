namespace PumpController.Design.Surge.Engine;

/// <summary>A symmetric positive definite matrix, each row kept from its first entry to the diagonal, solved in place as L·D·Lᵀ.</summary>
internal sealed class Skyline
{
    private readonly int[] _first;
    private readonly double[][] _rows;

    /// <param name="couplings">The pairs of unknowns that are coupled. A negative index stands for a known value.</param>
    public Skyline(int size, IEnumerable<(int A, int B)> couplings)
    {
        _first = [.. Enumerable.Range(0, size)];
        foreach ((int a, int b) in couplings.Where(pair => pair.A >= 0 && pair.B >= 0))
        {
            _first[Math.Max(a, b)] = Math.Min(_first[Math.Max(a, b)], Math.Min(a, b));
        }

        _rows = [.. _first.Select((first, row) => new double[row - first + 1])];
    }

    public void Clear()
    {
        foreach (double[] row in _rows)
        {
            Array.Clear(row);
        }
    }

    /// <summary>Adds a conductance between two unknowns, or from one to a known value.</summary>
    public void Couple(int a, int b, double conductance)
    {
        (int low, int high) = a < b ? (a, b) : (b, a);
        if (high >= 0)
        {
            _rows[high][^1] += conductance;
        }

        if (low >= 0)
        {
            _rows[low][^1] += conductance;
            _rows[high][low - _first[high]] -= conductance;
        }
    }

    /// <summary>Replaces the right-hand side by the solution. The matrix is used up.</summary>
    public void Solve(Span<double> values)
    {
        for (int i = 0; i < _rows.Length; i++)
        {
            double[] row = _rows[i];
            int first = _first[i];
            double floor = 1e-15 * row[^1];
            for (int j = first; j < i; j++)
            {
                for (int k = Math.Max(first, _first[j]); k < j; k++)
                {
                    row[j - first] -= row[k - first] * _rows[j][k - _first[j]];
                }
            }

            for (int j = first; j < i; j++)
            {
                double factor = row[j - first] / _rows[j][^1];
                row[^1] -= factor * row[j - first];
                row[j - first] = factor;
                values[i] -= factor * values[j];
            }

            // A part cut off by shut valves leaves a pivot that is all rounding.
            row[^1] = Math.Max(row[^1], floor);
        }

        for (int i = 0; i < _rows.Length; i++)
        {
            values[i] /= _rows[i][^1];
        }

        for (int i = _rows.Length - 1; i > 0; i--)
        {
            for (int j = _first[i]; j < i; j++)
            {
                values[j] -= _rows[i][j - _first[i]] * values[i];
            }
        }
    }
}
