namespace PumpController.Design.Numerics;

/// <summary>Straight lines through points of rising x.</summary>
public sealed class Polyline
{
    private readonly double[] _x;
    private readonly double[] _y;

    /// <summary>Joins one or more points.</summary>
    public Polyline(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] all = [.. points];
        Require.That(all.Length > 0, "a curve needs at least one point");
        _x = Array.ConvertAll(all, point => Require.Finite(point.X, "a curve's abscissa"));
        _y = Array.ConvertAll(all, point => Require.Finite(point.Y, "a curve's ordinate"));
        for (int i = 1; i < _x.Length; i++)
        {
            Require.That(_x[i] > _x[i - 1], "a curve's points must be in rising order, with none repeated");
        }
    }

    /// <summary>The abscissas.</summary>
    public IReadOnlyList<double> X => _x;

    /// <summary>The ordinates.</summary>
    public IReadOnlyList<double> Y => _y;

    /// <summary>The value at x; beyond the ends, the end value.</summary>
    public double At(double x) => Extended(Math.Clamp(x, _x[0], _x[^1]), out _);

    /// <summary>The value and slope at x; beyond the ends, the end segment continued.</summary>
    public double Extended(double x, out double slope)
    {
        if (_x.Length == 1)
        {
            slope = 0;
            return _y[0];
        }

        int low = 0;
        for (int high = _x.Length - 1; high - low > 1;)
        {
            int middle = (low + high) / 2;
            (low, high) = x < _x[middle] ? (low, middle) : (middle, high);
        }

        slope = (_y[low + 1] - _y[low]) / (_x[low + 1] - _x[low]);
        return _y[low] + slope * (x - _x[low]);
    }
}
