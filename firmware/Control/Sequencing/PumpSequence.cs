using PumpController.Control.Protection;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>One pump's steps. Each lists its exits in order of priority. The diagram is in docs/controller.md.</summary>
internal sealed class PumpSequence
{
    // These leave nothing to stop gently: the motor is off already, or moves no water.
    private const long TripsPump = 1L << (int)Reason.MotorOverload | 1L << (int)Reason.MotorFailed | 1L << (int)Reason.NoPressure;
    private const int SaveWaitMs = 3000;
    private const int ProofMs = 1000;

    // The flow, over its minimum, at which a pump that cannot be stopped waits for the others.
    private const int RunawayFlowPermille = 1700;

    public readonly PumpStroke Stroke;

    /// <summary>Why the pump tripped in this scan, or None.</summary>
    public Reason TrippedBy;

    private readonly Context _context;
    private readonly StationSettings _settings;
    private readonly Pump _pump;
    private readonly Orders _orders;
    private int _liftSpeed;
    private int _provedMs;
    private int _pauseMs;
    private int _runDownMs;

    public PumpSequence(Context context, Pump pump, Orders orders)
    {
        _context = context;
        _settings = context.Settings;
        _pump = pump;
        _orders = orders;
        Stroke = new PumpStroke(_settings, pump);
    }

    /// <summary>The flow below which a pump is not held for any length of time.</summary>
    public int FloorMlPerS() => _pump.AtItsSpeed(_settings.MinFlowMlPerS + _settings.MinFlowMlPerS / 4);

    /// <summary>Whether a throttled pump is so near its minimum flow that it must open, whatever else would hold it.</summary>
    public bool IsStarved() => _pump.Progress < _pump.Cap && _pump.FlowMlPerS < FloorMlPerS() / 10 * 9;

    /// <summary>Whether a closing pump has enough flow left to open again. Below that it finishes its stop.</summary>
    public bool MayTurnRound() => _pump.Step == PumpStep.Closing && _pump.FlowMlPerS > FloorMlPerS() && _settings.Shaping != Shaping.None;

    /// <summary>Whether a running pump that is below its minimum flow, but still passes water, must close now to stop within its time.</summary>
    public bool MustLeaveLowFlow()
    {
        Pump pump = _pump;
        bool sinking = pump.Step == PumpStep.Running && !pump.Testing && _settings.Shaping != Shaping.None
            && pump.Watch.LowFlowMs >= _settings.MinFlowMs / 4 && pump.FlowMlPerS > pump.AtItsSpeed(_settings.MinFlowMlPerS / 2);

        // A wide-open valve must cover most of its travel before the stroke's own time begins to count.
        return sinking && SpareLowFlowMs() <= _settings.ValveStrokeMs;
    }

    public void Start()
    {
        _pump.Retained.CountStart(_context.Retained.ClockS);
        _context.Retained.NextTurn = _pump.Index + 1;
        _context.Retained.Changed();
        _provedMs = 0;
        Stroke.Join(_context.Flows.Delivering + 1);
        _liftSpeed = Stroke.LiftSpeed(_orders.FillingLiftMm);
        Enter(PumpStep.Starting, _pump.Why);
    }

    public void Close(int pauseMs)
    {
        _pauseMs = pauseMs;
        Enter(PumpStep.Closing, _pump.Why);
    }

    /// <summary>Takes charge of a pump whose motor cannot be stopped, and gives it enough flow to wait for the others.</summary>
    public void AdoptRunaway()
    {
        Pump pump = _pump;
        pump.Runaway = pump.MotorOn = pump.Wanted = true;
        pump.Watch.DroppedOut = false;
        pump.Speed = Limits.FullTravel;
        pump.Why = Reason.ContactorWelded;

        // Beside every duty pump, each valve has less head across it than its table was shaped for. So this one opens further and
        // faster, and the others close faster. The factor is the tangent to √(1 + friction / fall), which errs high.
        int fallMm = IntMath.Max(1, pump.Watch.DutyFallMm);
        bool extra = _context.Flows.Delivering >= _settings.DutyCount;
        _orders.HastePermille = 1000 + (extra ? IntMath.Scale(500, IntMath.Min(_settings.FrictionMm, 2 * fallMm), fallMm) : 0);
        int fullMlPerS = _context.Flows.FullFlowOfEach(_context.Flows.Delivering + 1);
        pump.Cap = IntMath.Min(StrokeTable.Full, IntMath.Scale(RunawayFlowPermille * _orders.HastePermille, _settings.MinFlowMlPerS, fullMlPerS));
        _pauseMs = 0;
        Stroke.Join(_context.Flows.Delivering + 1);
        Enter(PumpStep.Opening, Reason.ContactorWelded);
    }

    /// <summary>Comes first in a scan: a trip waits for nothing.</summary>
    public void TripIfDue()
    {
        Pump pump = _pump;
        TrippedBy = Reason.None;
        if (pump.MotorOn || pump.Step == PumpStep.Starting)
        {
            long own = pump.Faults.Active & TripsPump;
            Reason trip = _orders.Trip != Reason.None ? _orders.Trip
                : own != 0 ? Faults.Gravest(own)
                : pump.Watch.DroppedOut && pump.Delivering ? Reason.StarterDropped
                : pump.Watch.LowFlowSpent ? pump.Why
                : Reason.None;
            if (trip != Reason.None)
            {
                Trip(trip);
            }
        }
    }

    public void Scan(int elapsedMs)
    {
        Pump pump = _pump;
        pump.StepMs = pump.StepMs < IntMath.ForeverMs ? pump.StepMs + elapsedMs : pump.StepMs;
        switch (pump.Step)
        {
            case PumpStep.Stopped: WhileStopped(); break;
            case PumpStep.Starting: WhileStarting(elapsedMs); break;
            case PumpStep.Opening: WhileOpening(elapsedMs); break;
            case PumpStep.Running: WhileRunning(); break;
            case PumpStep.Closing: WhileClosing(elapsedMs); break;
            case PumpStep.Stopping: WhileStopping(elapsedMs); break;
            default: WhileSecuring(elapsedMs); break;
        }

        if (!_orders.ValvesFree)
        {
            pump.Valve?.Cut();
        }
    }

    private void WhileStopped()
    {
        ValveDriver? valve = _pump.Valve;
        if (valve == null || _pump.Faults.Has(Reason.ValveStuck) || valve.IsShut && !_pump.TestingValve)
        {
            valve?.Rest();
        }
        else if (!_pump.TestingValve || _pump.Watch.Reversed)
        {
            _pump.TestingValve = false;
            Enter(PumpStep.Securing, Reason.ValveNotShut);
        }
        else if (_orders.ValvesFree)
        {
            valve.Seat(1, 0, 60);
        }
    }

    private void WhileStarting(int elapsedMs)
    {
        Pump pump = _pump;

        // With nothing to hold the water back, the flow is already rising, and to cut it now would be a trip.
        if (!pump.Wanted && (_settings.Shaping != Shaping.None || !pump.MotorOn))
        {
            RunDown(pump.MotorOn && _settings.HasDrive ? _settings.RunUpMs : 0);
            return;
        }

        // The start is in flash before the motor turns, so that a reset cannot forget it.
        pump.MotorOn |= !_context.Retained.MustSave || pump.StepMs > SaveWaitMs;
        if (!pump.MotorOn)
        {
            return;
        }

        pump.Speed = _settings.HasDrive ? IntMath.Scale(_liftSpeed, IntMath.Min(pump.OnMs, _settings.RunUpMs), _settings.RunUpMs) : _liftSpeed;
        _provedMs = IntMath.Timed(_provedMs, pump.OnMs >= _settings.RunUpMs && pump.Watch.Proved, IntMath.Min(elapsedMs, 2 * Limits.ScanMs));
        if (_provedMs >= ProofMs)
        {
            _pauseMs = 0;
            Stroke.Join(_context.Flows.Delivering + 1);
            Enter(PumpStep.Opening, pump.Why);
        }
        else if (_provedMs == 0 && pump.OnMs > _settings.RunUpMs + _settings.ProveMs)
        {
            pump.Faults.Report(Reason.NoPressure);
        }
    }

    private void WhileOpening(int elapsedMs)
    {
        Pump pump = _pump;
        bool limited = pump.Progress >= pump.Cap && pump.Cap < StrokeTable.Full
            || (_orders.FlowReached || pump.Trim == FlowLimiter.Lower) && pump.FlowMlPerS > FloorMlPerS();
        if (_settings.Shaping == Shaping.None)
        {
            Enter(PumpStep.Running, pump.Why);
        }
        else if (!pump.Wanted && (limited || !MustOpenFurther()))
        {
            Close(_orders.Together || _orders.Hurry || pump.Progress == 0 ? 0 : IntMath.Min(_settings.TurnMs, IntMath.Max(0, SpareLowFlowMs())));
        }
        else if (limited)
        {
            Enter(PumpStep.Running, pump.Why);
        }
        else if (Advance(1, elapsedMs) && pump.Progress == StrokeTable.Full)
        {
            Enter(PumpStep.Running, pump.Why);
        }
    }

    // On a long main, opening a little and closing again can take longer than the pump may spend below its minimum flow.
    // Unless a fault forbids it, the pump then goes on past that flow before it turns round.
    private bool MustOpenFurther() =>
        Faults.Bit(_pump.Why) == 0 && !_orders.Together && _pump.Progress < StrokeTable.Full && SpareLowFlowMs() < _settings.TurnMs;

    private int SpareLowFlowMs() => _pump.Watch.LowFlowMs == 0 && _pump.Progress > 0 ? _settings.TurnMs
        : _pump.Watch.LowFlowLeftMs() - IntMath.Scale(Stroke.TimeMs(-1, _orders.Cautious), _pump.Progress, StrokeTable.Full) * 5 / 4 - _settings.RunUpMs;

    private void WhileRunning()
    {
        if (_pump.Progress < StrokeTable.Full || _settings.Shaping == Shaping.Speed || _pump.Valve is { IsOpen: false } or { Direction: not 0 })
        {
            Stroke.Apply(_orders.Cautious);
        }
    }

    private void WhileClosing(int elapsedMs)
    {
        Pump pump = _pump;
        if (_settings.Shaping == Shaping.None || pump.Runaway && _settings.Shaping == Shaping.Speed)
        {
            RunDown(0);
        }
        else if (_settings.Shaping == Shaping.Valve && pump.Valve!.Stuck && pump.StepMs > Limits.ScanMs)
        {
            // The valve is no help. A drive can still take the flow off slowly; other starters do what they can.
            RunDown(_settings.HasDrive ? 3 * Stroke.TimeMs(-1, true) : 0);
            _context.Lockout.Tripped();
            TrippedBy = Reason.ValveStuck;
        }
        else if (pump.Wanted && MayTurnRound())
        {
            _pauseMs = _settings.TurnMs;
            Enter(PumpStep.Opening, pump.Why);
        }
        else if (pump.Progress < _orders.PauseBelowProgress && pump.FlowMlPerS > FloorMlPerS())
        {
            Stroke.Apply(_orders.Cautious);
        }
        else if (Advance(-1, elapsedMs) && pump.Progress == 0)
        {
            RunDown(_settings.HasDrive ? _settings.RunUpMs : 0);
        }
    }

    private void WhileStopping(int elapsedMs)
    {
        Pump pump = _pump;
        pump.Valve?.Rest();
        if (pump.MotorOn)
        {
            bool ramps = _runDownMs > 0 && !pump.Runaway;
            pump.Speed -= ramps ? StrokeTable.Advance(elapsedMs, _runDownMs) / (StrokeTable.Full / Limits.FullTravel) + 1 : pump.Speed;
            if (pump.Speed < Limits.FullTravel / 4)
            {
                MotorOff();
            }
        }
        else if (pump.OffMs >= (_settings.HasDrive ? 0 : _settings.RunUpMs))
        {
            Enter(pump.Valve is { IsShut: false } ? PumpStep.Securing : PumpStep.Stopped, pump.Why);
        }
    }

    private void WhileSecuring(int elapsedMs)
    {
        Pump pump = _pump;
        ValveDriver? valve = pump.Valve;
        if (valve == null || valve.Direction == 0 && valve.IsShut || valve.Stuck)
        {
            pump.ClosingOnReverseFlow = false;
            Enter(PumpStep.Stopped, pump.Why);
            return;
        }

        // Water that runs back through a failed check valve hammers like any other if it is cut off quickly.
        if (pump.Watch.Reversed && !pump.ClosingOnReverseFlow && _settings.Shaping == Shaping.Valve)
        {
            pump.ClosingOnReverseFlow = true;
            _pauseMs = 0;
            Stroke.Join(1);
        }

        if (!_orders.ValvesFree)
        {
            return;
        }

        if (pump.ClosingOnReverseFlow)
        {
            Advance(-1, elapsedMs);
        }
        else
        {
            valve.Seat(-1, 0, 25);
        }
    }

    private bool Advance(int direction, int elapsedMs)
    {
        if (_pauseMs > 0)
        {
            _pauseMs -= elapsedMs;
            _pump.Valve?.Rest();
            return false;
        }

        bool cautious = _orders.Cautious || _pump.ClosingOnReverseFlow;
        int pace = StrokeTable.Advance(elapsedMs, Stroke.TimeMs(direction, cautious));
        bool hasty = _orders.HastePermille > 1000 && _pump.Runaway == direction > 0;
        Stroke.Move(direction * (hasty ? IntMath.Scale(pace, _orders.HastePermille, 1000) : pace));
        return Stroke.Apply(cautious);
    }

    private void RunDown(int overMs)
    {
        _runDownMs = overMs;
        Enter(PumpStep.Stopping, _pump.Why);
        if (overMs == 0)
        {
            MotorOff();
        }
    }

    private void Trip(Reason cause)
    {
        if (_pump.MotorOn)
        {
            TrippedBy = cause;
            _context.Lockout.Tripped();
        }

        MotorOff();
        Enter(PumpStep.Securing, cause);
    }

    private void MotorOff()
    {
        Pump pump = _pump;
        _orders.HastePermille = pump.Runaway ? 1000 : _orders.HastePermille;
        pump.MotorOn = pump.Runaway = false;
        pump.Speed = pump.Progress = 0;
        pump.Cap = StrokeTable.Full;
    }

    private void Enter(PumpStep step, Reason reason)
    {
        Pump pump = _pump;
        pump.Step = step;
        pump.StepMs = 0;
        pump.Refusal = Reason.None;
        pump.Delivering = step is PumpStep.Opening or PumpStep.Running or PumpStep.Closing;
        _context.Journal.Add(EventKind.StepChanged, reason, pump.Index, (int)step);
    }
}
