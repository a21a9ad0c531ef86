using System;
using PumpController.Control.Journal;
using PumpController.Control.Storage;
using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>
/// A pumping station's firmware, less its hardware. One thread calls <see cref="Scan"/> every 100 ms; another calls
/// <see cref="Service"/> about as often, for what allocates or touches flash; the link uses it as an <see cref="IStation"/>.
/// </summary>
public sealed partial class Station : IStation
{
    private const int OverrunMs = 3 * Limits.ScanMs;
    private const int OverrunLogGapMs = 600_000;
    private const int LongestScanMs = 60_000;

    /// <summary>What the last scan decided.</summary>
    public readonly StationOutputs Outputs = new();

    /// <summary>What the board measures of itself. It stays at zero where there is no board.</summary>
    internal readonly Board.BoardHealth Health = new();

    private readonly object _sync = new();
    private readonly Retained _retained = new();
    private readonly TripRecorder _recorder = new();
    private readonly int[] _loopsMicroA = new int[Channel.Count];
    private readonly EventJournal _journal;
    private readonly long _disabledFaults;
    private Controller? _controller;
    private int _settingsHash;
    private long _nextOverrunLogMs;
    private bool _scanFailed;

    /// <param name="bootId">A random number, different at each boot, that sets this boot's events apart.</param>
    public Station(IFlash flash, int bootId)
        : this(flash, bootId, 0)
    {
    }

    /// <param name="disabledFaults">Faults that are never raised, so that the bench can show that it misses them.</param>
    internal Station(IFlash flash, int bootId, long disabledFaults)
    {
        _disabledFaults = disabledFaults;
        _journal = new EventJournal(bootId);
        _settingsRecord = new TwoSlotRecord(flash, TwoSlotRecord.Settings);
        _stateRecord = new TwoSlotRecord(flash, "state");
        _journalRecord = new TwoSlotRecord(flash, "journal");
        Boot();
    }

    /// <summary>The settings in force, or null. They must not be changed.</summary>
    public StationSettings? Settings => _controller?.Settings;

    /// <summary>Whether a pump has tripped since boot.</summary>
    internal bool HasTripped => _recorder.Triggers > 0;

    /// <summary>Whether a stroke has had to wait for the water under these settings.</summary>
    internal bool HasHeldAStroke => _controller is { Motion.HasHeld: true };

    /// <summary>Inputs and elapsed time in, <see cref="Outputs"/> out. It reads no clock, does no I/O and allocates nothing.</summary>
    public void Scan(StationInputs inputs, int elapsedMs)
    {
        lock (_sync)
        {
            elapsedMs = IntMath.Clamp(elapsedMs, 0, LongestScanMs);
            _journal.UptimeMs += elapsedMs;
            _journal.UtcMs = inputs.UtcMs;
            if (elapsedMs > OverrunMs && _journal.UptimeMs >= _nextOverrunLogMs)
            {
                _nextOverrunLogMs = _journal.UptimeMs + OverrunLogGapMs;
                _journal.Add(EventKind.ScanOverrun, Reason.None, -1, elapsedMs);
            }

            // If the scan throws, this stays false for good, and the watchdog drops the outputs.
            bool failedBefore = _scanFailed;
            _scanFailed = true;
            Outputs.FeedWatchdog = false;
            long alarms = inputs.BoardAlarms | (_controller is { Bus: { } bus } ? bus.Scan(elapsedMs, inputs) : 0);
            Array.Copy(inputs.LoopsMicroA, _loopsMicroA, Channel.Count);
            _controller?.Scan(inputs, elapsedMs, TakeOwnAlarms() | alarms, SettingsArePending(), Outputs);
            _scanFailed = failedBefore;
            Outputs.FeedWatchdog = !failedBefore && _controller is not { Desk.Tests.Starving: true };
        }
    }

    public void Describe(StationStatus status)
    {
        lock (_sync)
        {
            if (_controller != null)
            {
                StatusView.Fill(_controller, _retained, Outputs, status);
            }
            else
            {
                status.PumpCount = 0;
                status.Faults = Faults.Bit(Reason.NoSettings);
                status.FirstCause = Reason.NoSettings;
            }

            Array.Copy(_loopsMicroA, status.LoopsMicroA, Channel.Count);
            status.UptimeMs = _journal.UptimeMs;
            status.SettingsHash = _settingsHash;
            status.PendingSettingsHash = _pending == null ? 0 : SettingsCodec.Hash(_pending);
            status.Relays = Outputs.Relays;
            status.VolumeL = _retained.VolumeMl / 1000;
            status.EventsDropped = _journal.Dropped;
            Health.Describe(status);
        }
    }

    public Reason Execute(CommandKind kind, int pump, int value)
    {
        lock (_sync)
        {
            Reason refusal = _controller == null ? Reason.NoSettings : _controller.Desk.Execute(kind, pump, value, _controller);
            if (kind != CommandKind.KeepCommissioning || refusal != Reason.None)
            {
                EventKind answer = refusal == Reason.None ? EventKind.CommandAccepted : EventKind.CommandRefused;
                _journal.Add(answer, refusal, pump is >= 0 and < Limits.MaxPumps ? pump : -1, (int)kind);
            }

            if (kind == CommandKind.Record && refusal == Reason.None)
            {
                _recorder.Space(value);
                _recorder.Trigger(_journal, Reason.Commissioning, _controller!.Estimate.Flow.Delivering);
            }

            return refusal;
        }
    }

    public void Refuse(CommandKind kind, Reason reason)
    {
        lock (_sync)
        {
            _journal.Add(EventKind.CommandRefused, reason, -1, (int)kind);
        }
    }

    public void Relay(RelayKind kind, int value, int ageMs)
    {
        lock (_sync)
        {
            if (_controller != null && ageMs >= 0 && value >= 0)
            {
                _controller.Relay(kind, value, ageMs);
            }
        }
    }

    public bool PeekEvent(int index, EventRecord into)
    {
        lock (_sync)
        {
            return _journal.Peek(index, into);
        }
    }

    public void AcknowledgeEvents(int bootId, int sequence)
    {
        lock (_sync)
        {
            _journal.Acknowledge(bootId, sequence);
        }
    }

    public Recording? PeekRecording()
    {
        lock (_sync)
        {
            return _recorder.Peek();
        }
    }

    public void AcknowledgeRecording(int bootId, int sequence)
    {
        lock (_sync)
        {
            _recorder.Acknowledge(bootId, sequence);
        }
    }
}
