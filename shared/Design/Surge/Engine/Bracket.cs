namespace PumpController.Design.Surge.Engine;

/// <summary>Keeps Newton's method on a falling function from cycling at a kink, by remembering which side of the root each try fell on.</summary>
internal struct Bracket()
{
    /// <summary>More tries than bisection needs to exhaust a double.</summary>
    public const int MaxTries = 80;

    private double _low = double.NegativeInfinity;
    private double _high = double.PositiveInfinity;
    private double _lastMove = double.PositiveInfinity;

    /// <summary>The distance between the nearest tries on either side.</summary>
    public readonly double Width => _high - _low;

    /// <summary>Where to try next, given Newton's step from the last try.</summary>
    public double Next(double tried, double step)
    {
        if (step > 0)
        {
            _low = tried;
        }
        else
        {
            _high = tried;
        }

        double next = tried + step;
        if (double.IsFinite(_high - _low) && (next <= _low || next >= _high || Math.Abs(step) > 0.6 * _lastMove))
        {
            next = (_low + _high) / 2;
        }

        _lastMove = Math.Abs(next - tried);
        return next;
    }
}
