using PumpController.Control.Journal;
using PumpController.Control.Results;
using PumpController.Protocol;

namespace PumpController.Control.Operation;

/// <summary>
/// Commissioning mode. It needs the panel's key, and only asks: every protection stays. Tests end when the host falls
/// silent, and the mode itself soon after. The station then stays stopped until it is told Auto.
/// </summary>
internal sealed class TestMode
{
    private const int TestsEndMs = 30_000;
    private const int ModeEndsMs = 900_000;
    private const int LongestMs = 12 * 3_600_000;
    private const int BlinkMs = 3000;
    private const int LargestStepPermille = 150;
    private const int LargestShortfallMm = 1_000_000;
    private const int LongestIntervalMs = 60_000;
    private const int LowFlowReserveMs = 10_000;
    private const int ProgressPerPermille = PumpMotion.FullProgress / 1000;
    private const int Blinkable =
        StationRelay.LineContactor | StationRelay.Healthy | StationRelay.Compressor | StationRelay.Accepting
        | SpareRelay.Bits;

    public bool Active;

    /// <summary>Whether the watchdog is being starved, to prove it.</summary>
    public bool Starving;

    private readonly StationModel _model;
    private readonly Operator _operator;
    private readonly Requests _requests;
    private readonly EventJournal _journal;
    private readonly TripRecorder _recorder;
    private Reason _fault;
    private int _faultPump = -1;
    private int _blinkMs;
    private int _silentMs;
    private int _activeMs;
    private bool _provoked;

    public TestMode(StationModel model, Operator @operator, Requests requests, EventJournal journal, TripRecorder recorder)
    {
        _model = model;
        _operator = @operator;
        _requests = requests;
        _journal = journal;
        _recorder = recorder;
    }

    /// <summary>Carries out a test command. Returns None, or why it is refused.</summary>
    public Reason Execute(CommandKind kind, int pump, int value, Controller controller)
    {
        bool keyed = (controller.Readings.Contacts & StationContact.CommissioningKey) != 0;
        if (!keyed || !Active && kind != CommandKind.BeginCommissioning)
        {
            return Reason.NotCommissioning;
        }

        _silentMs = 0;
        switch (kind)
        {
            case CommandKind.BeginCommissioning or CommandKind.EndCommissioning:
                SetActive(kind == CommandKind.BeginCommissioning);
                return Reason.None;
            case CommandKind.KeepCommissioning:
                return Reason.None;
            case CommandKind.TestRun or CommandKind.TestStep or CommandKind.TestValve when pump < 0 || value > 1000:
            case CommandKind.TestRelay when (value & ~Blinkable) != 0:
            case CommandKind.Record when value > LongestIntervalMs:
                return Reason.CommandMalformed;
            case CommandKind.TestRun:
                return Run(pump, value, controller);
            case CommandKind.TestStep:
                return Step(pump, value, controller);
            case CommandKind.TestValve:
                return MoveValve(pump, value != 0, controller.Motion.Pumps[pump]);
            case CommandKind.TestRelay or CommandKind.TestWatchdog:
                return controller.AtRest() ? Blink(kind == CommandKind.TestWatchdog, value) : Reason.PumpsNotAtRest;
            case CommandKind.TestFault:
                return Provoke((Reason)value, pump);
            case CommandKind.TestNpsh:
                _requests.NpshShortfallMm = IntMath.Min(value, LargestShortfallMm);
                return Reason.None;
            case CommandKind.Record:
                return _recorder.HasRoom() ? Reason.None : Reason.RecorderBusy;
            default:
                return Reason.CommandMalformed;
        }
    }

    /// <summary>Ends the tests that have had their time, and passes a provoked fault on to be detected.</summary>
    public void Scan(int elapsedMs, Controller controller)
    {
        _requests.Testing = Active || _provoked;
        if (_provoked)
        {
            _provoked = false;
            foreach (OperatorRequest request in _requests.Pumps)
            {
                request.Faults = 0;
            }
        }

        if (!Active)
        {
            return;
        }

        _silentMs += elapsedMs;
        _activeMs += elapsedMs;
        RunBlink(elapsedMs);
        TimeValves(controller.Estimate, controller.Motion);
        Permits previousPermits = controller.Permits;
        bool silent = _silentMs > TestsEndMs;
        for (int i = 0; i < _requests.Pumps.Length; i++)
        {
            // A test that a fault has ended does not begin again when the fault is reset.
            OperatorRequest request = _requests.Pumps[i];
            PumpMotion pump = controller.Motion.Pumps[i];
            PumpMode mode = controller.Roster.Pumps[i].Mode;
            int lowFlowMs = controller.Conditions.Pumps[i].LowFlowMs;
            bool allowed = mode == PumpMode.RemoteStop
                || previousPermits.RefusesRun(previousPermits.Pumps[i], mode) == Reason.None;
            request.Testing &= !silent && allowed && !IsShortOfLowFlowTime(_model.Pumps[i], pump, lowFlowMs);
            request.TestingValve &= !silent && pump.Step == PumpStep.Stopped;
        }

        _requests.NpshShortfallMm = silent ? 0 : _requests.NpshShortfallMm;
        bool keyed = (controller.Readings.Contacts & StationContact.CommissioningKey) != 0;
        if (!keyed || _silentMs > ModeEndsMs || _activeMs > LongestMs)
        {
            SetActive(false);
        }
    }

    // Journals the travel time of each valve that has just run from end to end with its pump at rest.
    private void TimeValves(Estimate estimate, Motion previousMotion)
    {
        for (int i = 0; i < estimate.Pumps.Length; i++)
        {
            PumpMotion pump = previousMotion.Pumps[i];
            ValveEstimate? valve = estimate.Pumps[i].Valve;
            if (valve is { TimedMs: not 0 } && !pump.MotorOn && pump.OffMs > _model.Pumps[i].Settings.ValveStrokeMs / 4)
            {
                _journal.Add(EventKind.ValveTimed, Reason.Commissioning, i, valve.TimedMs);
            }
        }
    }

    private void RunBlink(int elapsedMs)
    {
        _blinkMs = IntMath.Max(0, _blinkMs - elapsedMs);
        if (_blinkMs == 0)
        {
            _requests.InvertedRelays = 0;
            _fault = Reason.None;
        }
        else if (_faultPump < 0)
        {
            _requests.Faults |= Faults.Bit(_fault);
        }
        else
        {
            _requests.Pumps[_faultPump].Faults = Faults.Bit(_fault);
            _provoked = true;
        }
    }

    // A test at shut-off ends in order, before the limit on low flow has to end it.
    private static bool IsShortOfLowFlowTime(StationModel own, PumpMotion pump, int lowFlowMs)
    {
        StationSettings settings = own.Settings;
        int closingMs = IntMath.Scale(settings.CautiousMs, pump.Progress, PumpMotion.FullProgress);
        int stoppingMs = settings.StaggerMs + closingMs + LowFlowReserveMs;
        return pump.Step == PumpStep.Running && lowFlowMs >= settings.MinFlowMs / 4
            && own.LowFlowLimitMs - lowFlowMs <= stoppingMs;
    }

    private void SetActive(bool active)
    {
        if (active == Active)
        {
            return;
        }

        Active = active;
        _activeMs = _requests.InvertedRelays = _requests.NpshShortfallMm = 0;
        _operator.Stop(-1);
        _journal.Add(EventKind.CommissioningChanged, Reason.Commissioning, -1, active ? 1 : 0);
    }

    private Reason Run(int index, int permille, Controller controller)
    {
        Reason refusal = Operator.RefusesRemoteStart(index, controller.Permits, controller.Roster);
        if (refusal == Reason.None)
        {
            OperatorRequest request = _requests.Pumps[index];
            request.Testing = true;
            request.TestingValve = false;
            request.TestCap = permille * ProgressPerPermille;
        }

        return refusal;
    }

    private Reason Step(int index, int permille, Controller controller)
    {
        Estimate estimate = controller.Estimate;
        Motion motion = controller.Motion;
        PumpMotion pump = motion.Pumps[index];
        OperatorRequest request = _requests.Pumps[index];
        int left = pump.Progress - permille * ProgressPerPermille;
        int leftMlPerS = left > 0 ? IntMath.Scale(estimate.Pumps[index].FlowMlPerS, left, pump.Progress) : -1;
        Reason refusal = permille > LargestStepPermille || !_model.Pumps[index].Throttles ? Reason.CommandMalformed
            : !request.Testing || pump.Step != PumpStep.Running || estimate.Flow.Moving ? Reason.OtherPumpMoving
            : !estimate.Surge.Calm || motion.Cut || motion.Stepped ? Reason.SurgeLockout
            : leftMlPerS < pump.AtItsSpeed(_model.Pumps[index].FloorMlPerS) ? Reason.LowFlow
            : Reason.None;
        if (refusal == Reason.None)
        {
            controller.StepDown(index, permille * ProgressPerPermille);
            request.TestCap = pump.Progress;
        }

        return refusal;
    }

    private Reason MoveValve(int index, bool open, PumpMotion pump)
    {
        OperatorRequest request = _requests.Pumps[index];
        if (pump.Valve == null)
        {
            return Reason.CommandMalformed;
        }

        if (open && (request.Testing || pump.Step != PumpStep.Stopped))
        {
            return Reason.PumpsNotAtRest;
        }

        request.TestingValve = open;
        return Reason.None;
    }

    private Reason Blink(bool watchdog, int relays)
    {
        Starving |= watchdog;
        _requests.InvertedRelays = watchdog ? 0 : relays;
        _blinkMs = BlinkMs;
        return Reason.None;
    }

    private Reason Provoke(Reason fault, int pump)
    {
        long provokable = pump < 0 ? Faults.StationStops & ~Faults.Bit(Reason.NoSettings) : Faults.Pump;
        if ((Faults.Bit(fault) & provokable) == 0)
        {
            return Reason.CommandMalformed;
        }

        _fault = fault;
        _faultPump = pump;
        _blinkMs = BlinkMs;
        return Reason.None;
    }
}
