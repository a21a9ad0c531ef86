using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Shapes a pump's flow by moving its speed along a table. Its valve, if it has one, simply opens.</summary>
internal sealed class DriveShaper : IFlowShaper
{
    // A pump's speed never jumps, even when it changes from one stage's table to another's.
    private const int MaxSpeedStep = 50;

    // Into a main that is not full, even the speed at which a stroke begins would give far too much. The stroke is
    // then continued downwards: this much progress below zero would be a standstill.
    private const int Standstill = 4 * PumpMotion.FullProgress;
    private const int LeastSpeed = 3000;
    private const int SpeedSearchStep = 200;
    private const int OpenPatiencePercent = 25;

    private readonly StationSettings _settings;
    private readonly PumpMotion _pump;
    private readonly ValveDriver? _valve;
    private readonly int _leastSpeed;
    private int _direction = 1;
    private int _belowStroke;

    public DriveShaper(StationSettings settings, PumpMotion pump, ValveDriver? valve)
    {
        _settings = settings;
        _pump = pump;
        _valve = valve;
        _leastSpeed = IntMath.Max(LeastSpeed, settings.MinSpeed);
    }

    public int StartSpeed(int fillingLiftMm)
    {
        int speed = SpeedAt(0);
        while (fillingLiftMm >= 0 && speed > _leastSpeed + SpeedSearchStep && Overcomes(speed, fillingLiftMm))
        {
            speed -= SpeedSearchStep;
        }

        return speed;
    }

    public void Join(int pumps)
    {
        _pump.Stage = IntMath.Clamp(pumps, 1, _settings.DutyCount);
        _pump.Progress = StrokeTable.ProgressAt(_settings.StrokeShape, _pump.Stage, _pump.Speed);
        int firstSpeed = SpeedAt(0);
        _belowStroke = _pump.Speed < firstSpeed ? IntMath.Scale(Standstill, firstSpeed - _pump.Speed, firstSpeed) : 0;
    }

    public void Move(int change)
    {
        int direction = change > 0 ? 1 : -1;
        if (direction != _direction)
        {
            _direction = direction;
            Join(_pump.Stage);
        }

        if (_pump.Progress == 0 && (_belowStroke > 0 || change < 0))
        {
            int firstSpeed = SpeedAt(0);
            int deepest = Standstill - IntMath.Scale(Standstill, IntMath.Min(_leastSpeed, firstSpeed), firstSpeed);
            _belowStroke = IntMath.Clamp(_belowStroke - change, 0, deepest);
        }
        else
        {
            _pump.Progress = IntMath.Clamp(_pump.Progress + change, 0, PumpMotion.FullProgress);
        }
    }

    public bool Apply(bool cautious)
    {
        _valve?.Seat(ValveDriver.Open, 0, OpenPatiencePercent);
        int wanted = _belowStroke > 0
            ? IntMath.Scale(SpeedAt(0), Standstill - _belowStroke, Standstill)
            : SpeedAt(_pump.Progress);
        int change = IntMath.Clamp((wanted - _pump.Speed) * _direction, 0, MaxSpeedStep);
        _pump.Speed += change * _direction;
        return change == 0 || _pump.Progress == 0;
    }

    // A motor on a welded contactor follows no speed.
    public bool CanShape() => !_pump.Runaway;

    public bool IsStuck() => false;

    // The rise that proves a pump is 70 % of its shut-off head, and that goes with the square of the speed.
    private bool Overcomes(int speed, int liftMm) =>
        IntMath.ScaleBySquare(_settings.ProveRiseMm, speed, Limits.FullTravel) > liftMm / 10 * 7;

    private int SpeedAt(int progress) => StrokeTable.ValueAt(_settings.StrokeShape, _pump.Stage, progress);
}
