using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control.Sequencing;

/// <summary>One pump's steps. Each lists its exits in order of priority. docs/controller.md has the diagram.</summary>
internal sealed class PumpSequence
{
    private const int SaveWaitMs = 3000;
    private const int ProofMs = 1000;
    private const int TestPatiencePercent = 60;
    private const int SecuringPatiencePercent = 25;

    public readonly PumpMotion Pump;
    public readonly IFlowShaper Shaper;
    public readonly ValveDriver? Valve;

    /// <summary>Why its motor was cut in this scan, or None. The sequencer clears it.</summary>
    public Reason CutBy;

    private readonly StationModel _model;
    private readonly StationSettings _settings;
    private readonly EventJournal _journal;
    private readonly Retained _retained;
    private readonly Orders _orders;
    private readonly Pacer _pacer;
    private readonly int _index;
    private int _startSpeed;
    private int _provedMs;
    private int _pauseMs;
    private bool _closingOnRunOn;
    private int _runDownMs;

    public PumpSequence(
        StationModel model, int index, ValveEstimate? valve, Orders orders, EventJournal journal, Retained retained)
    {
        StationSettings settings = model.Settings;
        _model = model;
        _settings = settings;
        _index = index;
        _orders = orders;
        _pacer = new Pacer(model, orders);
        _journal = journal;
        _retained = retained;
        Valve = valve == null ? null : new ValveDriver(
            valve, settings.ValveStrokeMs, settings.ValvePulseMs, settings.ValveRestMs, settings.ValveDeadMs,
            settings.ValveStartsPerHour);
        Pump = new PumpMotion(Valve);
        Shaper = settings.Shaping switch
        {
            Shaping.Valve => new ValveShaper(model, Pump, Valve!),
            Shaping.Speed when model.Zone != null => new ZoneShaper(model, Pump, orders),
            Shaping.Speed => new DriveShaper(settings, Pump, Valve),
            _ => new PlainStarter(settings, Pump),
        };
    }

    /// <param name="fillingLiftMm">While the main is filling, its head over the suction; otherwise -1.</param>
    public void Start(Reason why, int fillingLiftMm)
    {
        _retained.Pumps[_index].CountStart(_retained.ClockS);
        _retained.NextTurn = _index + 1;
        _retained.Changed();
        _provedMs = 0;
        Shaper.Join(_orders.Delivering + 1);
        _startSpeed = Shaper.StartSpeed(fillingLiftMm);
        Enter(PumpStep.Starting, why);
    }

    /// <summary>Begins the opening stroke from wherever the pump is.</summary>
    public void Open(Reason why)
    {
        _pauseMs = 0;
        Shaper.Join(_orders.Delivering + 1);
        Enter(PumpStep.Opening, why);
    }

    public void Close(Reason why, int pauseMs)
    {
        _pauseMs = pauseMs;
        Enter(PumpStep.Closing, why);
    }

    /// <summary>The time of its whole stroke just now: up for a positive direction, and otherwise down.</summary>
    public int StrokeMs(int direction) => _model.StrokeMs(Pump, direction, _orders.Cautious);

    /// <summary>Comes first in a scan: a trip waits for nothing.</summary>
    public void TripIfDue(PumpRequest request, PumpPermit permit, PumpConditions found)
    {
        // To cut a welded motor cuts all the others too. One that is only weak can wait for them to stop.
        bool canWait = Pump.Runaway && permit.Trip == Reason.NoPressure && found.HoldsWater
            && !permit.Faults.Has(Reason.MotorOverload);
        Reason trip = _orders.Trip != Reason.None ? _orders.Trip
            : permit.Trip != Reason.None && !canWait ? permit.Trip
            : found.DroppedOut && Pump.Delivering ? Reason.StarterDropped
            : found.LowFlowSpent ? request.Why
            : Reason.None;
        if (trip != Reason.None && (Pump.MotorOn || Pump.Step == PumpStep.Starting))
        {
            CutBy = Pump.MotorOn ? trip : Reason.None;
            MotorOff();
            Enter(PumpStep.Securing, trip);
        }
    }

    public void Scan(
        int elapsedMs, PumpRequest request, PumpPermit permit, PumpConditions found, int flowMlPerS, bool testingValve)
    {
        PumpMotion pump = Pump;
        pump.StepMs += pump.StepMs < IntMath.ForeverMs ? elapsedMs : 0;
        pump.FailedToProve = false;

        // Most scans find a pump running wide open, and on the board even a call that does nothing is dear.
        if (pump is { Step: PumpStep.Running, Progress: PumpMotion.FullProgress } && !_model.ThrottlesBySpeed
            && Valve is null or { Direction: 0, Overdue: false, Position: { IsOpen: true, Direction: 0 } })
        {
            return;
        }

        Valve?.Begin();
        switch (pump.Step)
        {
            case PumpStep.Stopped: WhileStopped(permit, found, testingValve); break;
            case PumpStep.Starting: WhileStarting(elapsedMs, request, found); break;
            case PumpStep.Opening: WhileOpening(elapsedMs, request, permit, found, flowMlPerS); break;
            case PumpStep.Running: WhileRunning(); break;
            case PumpStep.Closing: WhileClosing(elapsedMs, request, found, flowMlPerS); break;
            case PumpStep.Stopping: WhileStopping(elapsedMs, request); break;
            default: WhileSecuring(elapsedMs, request, found); break;
        }

        if (!_orders.ValvesFree)
        {
            Valve?.Cut();
        }
    }

    private void WhileStopped(PumpPermit permit, PumpConditions found, bool testingValve)
    {
        if (Valve == null || Valve.Position.IsShut && !testingValve || permit.Faults.Has(Reason.ValveStuck))
        {
            Valve?.Rest();
        }
        else if (!testingValve || found.Reversed)
        {
            Enter(PumpStep.Securing, Reason.ValveNotShut);
        }
        else if (_orders.ValvesFree)
        {
            Valve.Seat(ValveDriver.Open, 0, TestPatiencePercent);
        }
    }

    private void WhileStarting(int elapsedMs, PumpRequest request, PumpConditions found)
    {
        PumpMotion pump = Pump;

        // With nothing to hold the water back, the flow is already rising, and to cut it now would be a trip.
        if (!request.Wanted && (!pump.MotorOn || Shaper.CanShape()))
        {
            RunDown(request.Why, pump.MotorOn && _settings.HasDrive ? _settings.RunUpMs : 0);
            return;
        }

        // The start is in flash before the motor turns, so that a reset cannot forget it.
        pump.MotorOn |= !_retained.MustSave || pump.StepMs > SaveWaitMs;
        if (!pump.MotorOn)
        {
            return;
        }

        int rampedMs = _settings.HasDrive ? IntMath.Min(pump.OnMs, _settings.RunUpMs) : _settings.RunUpMs;
        if (_model.Zone != null && !found.Proved && pump.OnMs > _settings.RunUpMs + ProofMs)
        {
            // Its speed came from the main's transducer, which may be wrong, and a slow pump shows too little.
            _startSpeed = IntMath.Min(Limits.FullTravel, _startSpeed + Limits.FullTravel / 25);
        }

        pump.Speed = IntMath.Scale(_startSpeed, rampedMs, _settings.RunUpMs);
        bool proved = pump.OnMs >= _settings.RunUpMs && found.Proved;
        _provedMs = IntMath.Timed(_provedMs, proved, IntMath.Min(elapsedMs, 2 * Limits.ScanMs));
        if (_provedMs >= ProofMs)
        {
            Open(request.Why);
        }
        else
        {
            pump.FailedToProve = _provedMs == 0 && pump.OnMs > _settings.RunUpMs + _settings.ProveMs;
        }
    }

    private void WhileOpening(int elapsedMs, PumpRequest request, PumpPermit permit, PumpConditions found, int flowMlPerS)
    {
        PumpMotion pump = Pump;
        bool atCap = pump.Progress >= pump.Cap && pump.Cap < PumpMotion.FullProgress;
        bool heldDown = _orders.FlowReached || permit.Trim == Trim.Lower;
        bool limited = atCap || heldDown && flowMlPerS > pump.AtItsSpeed(_model.FloorMlPerS);
        if (!_model.Throttles)
        {
            Enter(PumpStep.Running, request.Why);
        }
        else if (!request.Wanted && (limited || !MustOpenFurther(request.Why, found)))
        {
            bool atOnce = _orders.Together || _orders.SkipStagger || pump.Progress == 0;
            Close(request.Why, atOnce ? 0 : IntMath.Clamp(SpareLowFlowMs(found), 0, _settings.TurnMs));
        }
        else if (limited || Advance(1, elapsedMs, found) && pump.Progress == PumpMotion.FullProgress)
        {
            Enter(PumpStep.Running, request.Why);
        }
    }

    // On a long main, opening a little and closing again can take longer than the pump may spend below its minimum
    // flow. Unless a fault forbids it, the pump then goes on past that flow before it turns round.
    private bool MustOpenFurther(Reason why, PumpConditions found) => Faults.Bit(why) == 0 && !_orders.Together
        && Pump.Progress < PumpMotion.FullProgress && SpareLowFlowMs(found) < _settings.TurnMs;

    private int SpareLowFlowMs(PumpConditions found) => _model.SpareLowFlowMs(Pump, found.LowFlowMs, _orders.Cautious);

    private void WhileRunning()
    {
        bool valveSettled = Valve == null || Valve.Position.IsOpen && Valve.Direction == 0;
        if (Pump.Progress < PumpMotion.FullProgress || !valveSettled || _model.ThrottlesBySpeed)
        {
            Shaper.Apply(_orders.Cautious);
        }
    }

    private void WhileClosing(int elapsedMs, PumpRequest request, PumpConditions found, int flowMlPerS)
    {
        PumpMotion pump = Pump;
        if (!Shaper.CanShape())
        {
            RunDown(request.Why, 0);
        }
        else if (Shaper.IsStuck() && pump.StepMs > Limits.ScanMs)
        {
            // The valve is no help. A drive can still take the flow off slowly; other starters do what they can.
            RunDown(request.Why, _settings.HasDrive ? 3 * _model.StrokeMs(pump, -1, true) : 0);
            CutBy = Reason.ValveStuck;
        }
        else if (request.Wanted && _model.MayTurnRound(pump, flowMlPerS))
        {
            _pauseMs = _settings.TurnMs;
            Enter(PumpStep.Opening, request.Why);
        }
        else if (pump.Progress < _orders.PauseBelowProgress && flowMlPerS > pump.AtItsSpeed(_model.FloorMlPerS))
        {
            Shaper.Apply(_orders.Cautious);
        }
        else if (Advance(-1, elapsedMs, found) && pump.Progress == 0)
        {
            RunDown(request.Why, _settings.HasDrive ? _settings.RunUpMs : 0);
        }
    }

    private void WhileStopping(int elapsedMs, PumpRequest request)
    {
        PumpMotion pump = Pump;
        Valve?.Rest();
        if (pump.MotorOn)
        {
            const int ProgressPerSpeed = PumpMotion.FullProgress / Limits.FullTravel;
            bool ramps = _runDownMs > 0 && !pump.Runaway;
            int rampMs = CanLift(pump.Speed) ? _runDownMs : IntMath.Min(_runDownMs, _settings.RunUpMs);
            pump.Speed -= ramps ? StrokeTable.Advance(elapsedMs, rampMs) / ProgressPerSpeed + 1 : pump.Speed;
            if (pump.Speed < Limits.FullTravel / 4 || pump.Speed < _settings.MinSpeed)
            {
                MotorOff();
            }
        }
        else if (_settings.HasDrive && _settings.MinSpeed == 0 || pump.OffMs >= _settings.RunUpMs)
        {
            Enter(Valve is { Position.IsShut: false } ? PumpStep.Securing : PumpStep.Stopped, request.Why);
        }
    }

    // Below this speed no water reaches the main, so a slow ramp would only heat the pump.
    private bool CanLift(int speed)
    {
        int leastLiftMm =
            _settings.StaticLowMm - _settings.SurgeBelowMm - _settings.SuctionFloorMm - _settings.SuctionHighMm;
        return IntMath.ScaleBySquare(_model.ShutoffRiseMm, speed, Limits.FullTravel) > leastLiftMm;
    }

    private void WhileSecuring(int elapsedMs, PumpRequest request, PumpConditions found)
    {
        PumpMotion pump = Pump;
        if (Valve == null || Valve.Direction == 0 && Valve.Position.IsShut || Valve.Position.Stuck)
        {
            Enter(PumpStep.Stopped, request.Why);
            return;
        }

        // Water that runs back through a failed check valve hammers like any other if it is cut off quickly.
        if (found.Reversed && !pump.ClosingOnReverseFlow && _model.ThrottlesByValve)
        {
            pump.ClosingOnReverseFlow = true;
            _pauseMs = 0;
            Shaper.Join(1);
        }

        // So does water that runs on through the pump, where the far tank can stand below the suction.
        if (!_closingOnRunOn && _settings.StaticLowMm < _settings.SuctionFloorMm && _model.ThrottlesByValve
            && Valve.Position.Travel > 0)
        {
            _closingOnRunOn = true;
            _pauseMs = 0;
            Shaper.Join(1);
        }

        if (_orders.ValvesFree && (pump.ClosingOnReverseFlow || _closingOnRunOn))
        {
            Advance(-1, elapsedMs, found);
        }
        else if (_orders.ValvesFree)
        {
            Valve.Seat(ValveDriver.Shut, 0, SecuringPatiencePercent);
        }
    }

    // Moves one scan along the stroke. Returns whether the pump has arrived at its end.
    private bool Advance(int direction, int elapsedMs, PumpConditions found)
    {
        bool held = _pauseMs > 0 || _pacer.Holds(elapsedMs, direction, Pump, found.LowFlowMs);
        if (held || _pacer.WantsShortPulses && _model.ThrottlesByValve && Valve!.Direction != 0)
        {
            _pauseMs = IntMath.Max(0, _pauseMs - elapsedMs);
            Valve?.Rest();
            return false;
        }

        bool cautious = _orders.Cautious || Pump.ClosingOnReverseFlow;
        int step = StrokeTable.Advance(elapsedMs, _model.StrokeMs(Pump, direction, cautious));
        if (direction < 0 && found.LowFlowMs > 0 && Pump.MotorOn)
        {
            // To hurry a stop is gentler than a cut when the time at low flow is up.
            int leftMs = _model.LowFlowLimitMs - found.LowFlowMs - _settings.RunUpMs;
            leftMs -= leftMs / (_orders.Together ? 4 : 10);
            step = IntMath.Max(step, IntMath.Scale(Pump.Progress, elapsedMs, IntMath.Max(leftMs, elapsedMs + 1)));
        }

        bool hastened = Pump.Runaway ? direction > 0 : direction < 0;
        Shaper.Move(direction * (hastened ? IntMath.Scale(step, _orders.RunawayPace, Orders.UsualPace) : step));
        return Shaper.Apply(cautious);
    }

    private void RunDown(Reason why, int overMs)
    {
        _runDownMs = overMs;
        Enter(PumpStep.Stopping, why);
        if (overMs == 0)
        {
            MotorOff();
        }
    }

    private void MotorOff()
    {
        PumpMotion pump = Pump;
        _orders.RunawayPace = pump.Runaway ? Orders.UsualPace : _orders.RunawayPace;
        pump.MotorOn = pump.Runaway = false;
        pump.Speed = pump.Progress = 0;
        pump.Cap = PumpMotion.FullProgress;
    }

    private void Enter(PumpStep step, Reason why)
    {
        PumpMotion pump = Pump;
        pump.Step = step;
        pump.StepMs = 0;
        pump.ClosingOnReverseFlow = _closingOnRunOn = false;
        _pacer.BeginStroke();
        pump.Refusal = Reason.None;
        pump.Delivering = step is PumpStep.Opening or PumpStep.Running or PumpStep.Closing;
        _journal.Add(EventKind.StepChanged, why, _index, (int)step);
    }
}
