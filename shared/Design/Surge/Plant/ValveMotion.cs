namespace PumpController.Design.Surge;

/// <summary>Carries a valve evenly to where it is wanted, and works out its loss only when it moves.</summary>
internal sealed class ValveMotion
{
    private readonly Action<double> _moved;
    private double _travel;
    private double _target;

    public ValveMotion(double travel, Action<double> moved)
    {
        (_travel, _target, _moved) = (travel, travel, moved);
        moved(travel);
    }

    public double Target
    {
        get => _target;
        set => _target = Math.Clamp(Require.Finite(value, "valve travel"), 0, 1);
    }

    public void Move(long stepsLeft)
    {
        if (_travel != _target)
        {
            _travel = stepsLeft == 1 ? _target : _travel + (_target - _travel) / stepsLeft;
            _moved(_travel);
        }
    }
}
