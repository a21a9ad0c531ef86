using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>Moves one pump along its stroke, by its valve or by its speed, so that its flow changes evenly.</summary>
internal sealed class PumpStroke
{
    // A pump's speed never jumps, even when it changes from one stage's table to another's.
    private const int MaxSpeedStep = 50;

    // Into a main that is not full, even the speed at which a stroke begins would give far too much. The stroke is then
    // continued downwards: this much progress below zero would be a standstill.
    private const int Standstill = 4 * StrokeTable.Full;
    private const int LeastSpeed = 3000;
    private const int SpeedSearchStep = 200;

    private readonly StationSettings _settings;
    private readonly Pump _pump;
    private int _stage = 1;
    private int _direction = 1;
    private int _belowLift;

    public PumpStroke(StationSettings settings, Pump pump)
    {
        _settings = settings;
        _pump = pump;
    }

    /// <summary>The speed at which it starts.</summary>
    /// <param name="fillingLiftMm">While the main is filling, the head that it stands at over the suction; otherwise -1.</param>
    public int LiftSpeed(int fillingLiftMm)
    {
        int speed = _settings.Shaping == Shaping.Speed ? Value(0) : Limits.FullTravel;

        // The rise that proves a pump is 70 % of its shut-off head, and that goes with the square of the speed.
        while (_settings.Shaping == Shaping.Speed && fillingLiftMm >= 0 && speed > LeastSpeed + SpeedSearchStep
            && IntMath.ScaleBySquare(_settings.ProveRiseMm, speed, Limits.FullTravel) > fillingLiftMm / 10 * 7)
        {
            speed -= SpeedSearchStep;
        }

        return speed;
    }

    public int TimeMs(int direction, bool cautious)
    {
        int timeMs = (direction > 0 ? _settings.OpenMs : _settings.CloseMs)[_stage - 1];
        return cautious && _settings.CautiousMs > timeMs ? _settings.CautiousMs : timeMs;
    }

    /// <summary>Takes the table for that many pumps, and finds on it where the pump now is.</summary>
    public void Join(int pumps)
    {
        _stage = IntMath.Clamp(pumps, 1, _settings.DutyCount);
        _pump.Progress = _settings.Shaping == Shaping.None ? StrokeTable.Full
            : StrokeTable.ProgressAt(_settings.StrokeShape, _stage, _settings.Shaping == Shaping.Valve ? _pump.Valve!.Travel : _pump.Speed);
        _belowLift = _settings.Shaping == Shaping.Speed && _pump.Speed < Value(0) ? IntMath.Scale(Standstill, Value(0) - _pump.Speed, Value(0)) : 0;
    }

    public void Restage(int pumps)
    {
        if (pumps != _stage && pumps <= _settings.DutyCount)
        {
            Join(pumps);
        }
    }

    /// <summary>Moves the progress, unless the valve has yet to catch up with it.</summary>
    public void Move(int change)
    {
        int direction = change > 0 ? 1 : -1;
        if (direction != _direction)
        {
            _direction = direction;
            Join(_stage);
        }

        if (_settings.Shaping == Shaping.Speed && _pump.Progress == 0 && (_belowLift > 0 || change < 0))
        {
            _belowLift = IntMath.Clamp(_belowLift - change, 0, Standstill - IntMath.Scale(Standstill, IntMath.Min(LeastSpeed, Value(0)), Value(0)));
        }
        else if (_settings.Shaping != Shaping.Valve || !_pump.Valve!.Lags(Value(_pump.Progress), direction))
        {
            _pump.Progress = IntMath.Clamp(_pump.Progress + change, 0, StrokeTable.Full);
        }
    }

    /// <summary>Brings the valve or the speed to where the progress is. Returns whether it is there, if that is an end.</summary>
    public bool Apply(bool cautious)
    {
        Pump pump = _pump;
        ValveDriver? valve = pump.Valve;
        if (_settings.Shaping == Shaping.Valve)
        {
            return ApplyValve(valve!, cautious);
        }

        if (_settings.Shaping == Shaping.None)
        {
            return true;
        }

        valve?.Seat(1, 0, 25);
        int wanted = _belowLift > 0 ? IntMath.Scale(Value(0), Standstill - _belowLift, Standstill) : Value(pump.Progress);
        int change = IntMath.Clamp((wanted - pump.Speed) * _direction, 0, MaxSpeedStep);
        pump.Speed += change * _direction;
        return change == 0 || pump.Progress == 0;
    }

    private bool ApplyValve(ValveDriver valve, bool cautious)
    {
        int progress = _pump.Progress;
        if (progress == StrokeTable.Full && _direction > 0)
        {
            valve.Seat(1, 0, 25);
            return valve.IsOpen;
        }

        if (progress == 0 && _direction < 0)
        {
            // If the reckoning is off, the last of the flow is still cut at the stroke's own pace.
            valve.Seat(-1, valve.PaceMs(Value(StrokeTable.Segment), TimeMs(-1, cautious) / (Limits.StrokePoints - 1)), 10);
            return valve.IsShut;
        }

        valve.Follow(Value(progress), _direction, _pump.Step == PumpStep.Running || _direction > 0 ? _settings.StrokePulses : 0);
        return false;
    }

    private int Value(int progress) => StrokeTable.ValueAt(_settings.StrokeShape, _stage, progress);
}
