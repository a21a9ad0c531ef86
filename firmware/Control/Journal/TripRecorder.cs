using PumpController.Protocol;

namespace PumpController.Control.Journal;

/// <summary>
/// Keeps the last samples of head and flow, and on a trigger goes on to fill a recording. Two finished recordings wait for
/// the host; a trip that finds no room goes unrecorded, since the first of a series tells most.
/// </summary>
internal sealed class TripRecorder
{
    public const int SamplesBefore = 100;

    /// <summary>How often it has been triggered, with or without room.</summary>
    public int Triggers;

    private readonly Recording[] _slots = new Recording[2];
    private readonly int[] _heads = new int[SamplesBefore];
    private readonly int[] _flows = new int[SamplesBefore];
    private readonly int[] _lates = new int[SamplesBefore];
    private Recording? _filling;
    private int _intervalMs = Limits.ScanMs;
    private int _usualIntervalMs = Limits.ScanMs;
    private int _sinceSampleMs;
    private int _next;
    private int _held;
    private int _oldest;
    private int _finished;

    public TripRecorder()
    {
        _slots[0] = new Recording();
        _slots[1] = new Recording();
    }

    /// <summary>Spaces the samples so that a recording spans three periods of the main's swing.</summary>
    public void Span(int periodMs)
    {
        _usualIntervalMs = (IntMath.Scale(periodMs, 3, Recording.Capacity - SamplesBefore) / Limits.ScanMs + 1) * Limits.ScanMs;
        if (_filling == null)
        {
            Space(_usualIntervalMs);
        }
    }

    /// <summary>Sets the interval until the next recording ends. What was kept at another interval is dropped.</summary>
    public void Space(int intervalMs)
    {
        intervalMs = IntMath.Max(1, intervalMs / Limits.ScanMs) * Limits.ScanMs;
        if (intervalMs != _intervalMs)
        {
            _intervalMs = intervalMs;
            _held = _sinceSampleMs = 0;
        }
    }

    public bool HasRoom() => _filling == null && _finished < _slots.Length;

    /// <summary>Whether <see cref="Add"/> is to be called in this scan.</summary>
    public bool IsDue(int elapsedMs)
    {
        _sinceSampleMs += elapsedMs;
        return _sinceSampleMs >= _intervalMs - Limits.ScanMs / 2;
    }

    public void Add(int headMm, int headAgeMs, int flowMlPerS, int flowAgeMs)
    {
        // A late scan leaves a gap, so that every sample keeps its place in time.
        for (_sinceSampleMs -= _intervalMs; _sinceSampleMs >= _intervalMs - Limits.ScanMs / 2; _sinceSampleMs -= _intervalMs)
        {
            Store(Recording.Missing, Recording.Missing, 0);
        }

        int headLateMs = IntMath.Clamp(_sinceSampleMs - headAgeMs, -30_000, 30_000);
        int flowLateMs = IntMath.Clamp(_sinceSampleMs - flowAgeMs, -30_000, 30_000);
        Store(headMm, flowMlPerS, headLateMs & 0xFFFF | flowLateMs << 16);
    }

    /// <summary>Starts a recording that shares the identity of the journal's last event.</summary>
    public void Trigger(EventJournal journal, Reason cause, int pumpsRunning)
    {
        Triggers++;
        if (!HasRoom())
        {
            return;
        }

        Recording recording = _filling = _slots[(_oldest + _finished) % _slots.Length];
        recording.BootId = journal.BootId;
        recording.Sequence = journal.LastSequence;
        recording.UtcMs = journal.UtcMs;
        recording.Cause = cause;
        recording.PumpsRunning = pumpsRunning;
        recording.IntervalMs = _intervalMs;
        recording.TriggerIndex = _held;
        recording.Count = 0;
        for (int i = 0; i < _held; i++)
        {
            int from = (_next - _held + i + SamplesBefore) % SamplesBefore;
            Append(recording, _heads[from], _flows[from], _lates[from]);
        }
    }

    public Recording? Peek() => _finished > 0 ? _slots[_oldest] : null;

    public void Acknowledge(int bootId, int sequence)
    {
        if (_finished > 0 && _slots[_oldest].BootId == bootId && _slots[_oldest].Sequence == sequence)
        {
            _oldest = (_oldest + 1) % _slots.Length;
            _finished--;
        }
    }

    private static void Append(Recording recording, int headMm, int flowMlPerS, int latesMs)
    {
        int at = recording.Count++;
        recording.MainHeadMm[at] = headMm;
        recording.FlowMlPerS[at] = flowMlPerS;
        recording.HeadLateMs[at] = (short)latesMs;
        recording.FlowLateMs[at] = (short)(latesMs >> 16);
    }

    private void Store(int headMm, int flowMlPerS, int latesMs)
    {
        _heads[_next] = headMm;
        _flows[_next] = flowMlPerS;
        _lates[_next] = latesMs;
        _next = _next + 1 == SamplesBefore ? 0 : _next + 1;
        _held = _held < SamplesBefore ? _held + 1 : _held;
        if (_filling != null)
        {
            Append(_filling, headMm, flowMlPerS, latesMs);
            if (_filling.Count == Recording.Capacity)
            {
                _filling = null;
                _finished++;
                Space(_usualIntervalMs);
            }
        }
    }
}
