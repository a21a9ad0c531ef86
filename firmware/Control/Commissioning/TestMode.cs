using PumpController.Control.Journal;
using PumpController.Control.Sequencing;
using PumpController.Protocol;

namespace PumpController.Control.Commissioning;

/// <summary>
/// Commissioning mode. It needs the panel's key, and only ever asks for less than the permissives allow: every protection stays.
/// Tests end when the host falls silent, and the mode itself soon after. The station then stays stopped until it is told Auto.
/// </summary>
internal sealed class TestMode
{
    private const int TestsEndMs = 30_000;
    private const int ModeEndsMs = 900_000;
    private const int LongestMs = 12 * 3_600_000;
    private const int BlinkMs = 3000;
    private const int LargestStepPermille = 150;
    private const int LowFlowReserveMs = 10_000;
    private const int Blinkable = StationRelay.LineContactor | StationRelay.Healthy | StationRelay.Compressor | StationRelay.Accepting;

    public bool Active;

    /// <summary>The station's relays that are the other way round for a moment.</summary>
    public int InvertedRelays;

    /// <summary>Whether the watchdog is being starved, to prove it.</summary>
    public bool Starving;

    private readonly Controller _controller;
    private readonly Context _context;
    private readonly TripRecorder _recorder;
    private Reason _fault;
    private int _faultPump;
    private int _blinkMs;
    private int _silentMs;
    private int _activeMs;

    public TestMode(Controller controller, TripRecorder recorder)
    {
        _controller = controller;
        _context = controller.Context;
        _recorder = recorder;
    }

    public Reason Execute(CommandKind kind, int index, int value)
    {
        if ((_context.Sensors.Contacts & StationContact.CommissioningKey) == 0 || !Active && kind != CommandKind.BeginCommissioning)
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
            case CommandKind.TestRun or CommandKind.TestStep or CommandKind.TestValve:
                return index < 0 || value > 1000 ? Reason.CommandMalformed : OnPump(kind, _context.Pumps[index], value);
            case CommandKind.TestRelay or CommandKind.TestWatchdog:
                return kind == CommandKind.TestRelay && (value & ~Blinkable) != 0 ? Reason.CommandMalformed : AtRest(kind, value);
            case CommandKind.TestFault:
                return Provoke((Reason)value, index);
            case CommandKind.TestNpsh:
                _controller.Suction.TestShortfallMm = IntMath.Min(value, 1_000_000);
                return Reason.None;
            case CommandKind.Record:
                return value > 60_000 ? Reason.CommandMalformed : _recorder.HasRoom() ? Reason.None : Reason.RecorderBusy;
            default:
                return Reason.CommandMalformed;
        }
    }

    /// <summary>Comes before the protections in a scan, so that a provoked fault is raised like a real one.</summary>
    public void Scan(int elapsedMs)
    {
        _silentMs += elapsedMs;
        _activeMs += elapsedMs;
        _blinkMs = IntMath.Max(0, _blinkMs - elapsedMs);
        InvertedRelays = _blinkMs > 0 ? InvertedRelays : 0;
        _fault = _blinkMs > 0 ? _fault : Reason.None;
        if (_fault != Reason.None)
        {
            (_faultPump < 0 ? _context.Faults : _context.Pumps[_faultPump].Faults).Report(_fault);
        }

        bool silent = _silentMs > TestsEndMs;
        foreach (Pump pump in _context.Pumps)
        {
            pump.Testing &= !silent && !IsShortOfLowFlowTime(pump);

            // A test that a fault has ended does not begin again when the fault is reset.
            pump.Testing &= _controller.Permissives.RefusesRun(pump) == Reason.None || pump.Mode == PumpMode.RemoteStop;
            pump.TestingValve &= !silent;
        }

        _controller.Suction.TestShortfallMm = silent ? 0 : _controller.Suction.TestShortfallMm;
        if ((_context.Sensors.Contacts & StationContact.CommissioningKey) == 0 || _silentMs > ModeEndsMs || _activeMs > LongestMs)
        {
            SetActive(false);
        }
    }

    // A test at shut-off ends in order, before the guard on low flow has to end it.
    private bool IsShortOfLowFlowTime(Pump pump)
    {
        StationSettings settings = _context.Settings;
        int stoppingMs = IntMath.Scale(settings.CautiousMs, pump.Progress, StrokeTable.Full) + settings.StaggerMs + LowFlowReserveMs;
        return pump.Step == PumpStep.Running && pump.Watch.LowFlowMs >= settings.MinFlowMs / 4 && pump.Watch.LowFlowLeftMs() <= stoppingMs;
    }

    private void SetActive(bool active)
    {
        if (active == Active)
        {
            return;
        }

        Active = active;
        _activeMs = InvertedRelays = _controller.Suction.TestShortfallMm = 0;
        Operator.StopAll(_controller);
        _context.Journal.Add(EventKind.CommissioningChanged, Reason.Commissioning, -1, active ? 1 : 0);
    }

    private Reason OnPump(CommandKind kind, Pump pump, int permille)
    {
        if (kind == CommandKind.TestValve)
        {
            bool atRest = !pump.Testing && pump.Step == PumpStep.Stopped;
            Reason refusal = pump.Valve == null ? Reason.CommandMalformed : permille == 0 || atRest ? Reason.None : Reason.PumpsNotAtRest;
            pump.TestingValve = refusal == Reason.None ? permille != 0 : pump.TestingValve;
            return refusal;
        }

        if (kind == CommandKind.TestStep)
        {
            return permille > LargestStepPermille || _context.Settings.Shaping == Shaping.None ? Reason.CommandMalformed
                : !pump.Testing || pump.Step != PumpStep.Running || _context.Flows.Moving ? Reason.OtherPumpMoving
                : !_context.Lockout.Calm ? Reason.SurgeLockout
                : Step(pump, permille * (StrokeTable.Full / 1000));
        }

        Reason refused = pump.Mode == PumpMode.Hand ? Reason.LocalControl : _controller.Permissives.RefusesRun(pump);
        if (refused != Reason.None && refused != Reason.RemoteStop)
        {
            return refused;
        }

        pump.Testing = true;
        pump.TestingValve = false;
        pump.TestCap = permille * (StrokeTable.Full / 1000);
        return Reason.None;
    }

    private Reason Step(Pump pump, int progress)
    {
        PumpSequence sequence = _controller.Sequencer.Sequences[pump.Index];
        if (pump.Progress <= progress || IntMath.Scale(pump.FlowMlPerS, pump.Progress - progress, pump.Progress) < sequence.FloorMlPerS())
        {
            return Reason.LowFlow;
        }

        sequence.Stroke.Move(-progress);
        pump.TestCap = pump.Progress;
        _context.Lockout.Moved();
        return Reason.None;
    }

    private Reason AtRest(CommandKind kind, int relays)
    {
        if (!_controller.AtRest())
        {
            return Reason.PumpsNotAtRest;
        }

        Starving |= kind == CommandKind.TestWatchdog;
        InvertedRelays = kind == CommandKind.TestRelay ? relays : 0;
        _blinkMs = BlinkMs;
        return Reason.None;
    }

    private Reason Provoke(Reason fault, int index)
    {
        if ((Faults.Bit(fault) & (index < 0 ? Faults.Station : Faults.Pump) & ~Faults.Bit(Reason.NoSettings)) == 0)
        {
            return Reason.CommandMalformed;
        }

        _fault = fault;
        _faultPump = index;
        _blinkMs = BlinkMs;
        return Reason.None;
    }
}
