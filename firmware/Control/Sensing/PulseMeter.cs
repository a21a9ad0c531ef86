namespace PumpController.Control.Sensing;

/// <summary>Flow from a pulse count, over a window of at least a second that ends on a pulse.</summary>
internal sealed class PulseMeter
{
    private const int WindowMs = 1000;
    private const int WindowPulses = 4;
    private const int LongestWindowMs = 10_000;
    private const int FailureMs = 3000;

    public int FlowMlPerS;

    /// <summary>The volume counted in the last scan.</summary>
    public long VolumeMl;

    /// <summary>Whether it has stayed silent while water was shown to pass. A broken wire reads as no flow, so nothing else can tell.</summary>
    public bool Failed;

    private readonly int _pulseMl;
    private int _count;
    private int _pulses;
    private int _windowMs;
    private int _previousPulses;
    private int _previousWindowMs;
    private int _silentMs;
    private int _windowsToRecover;
    private long _missedMl;
    private bool _seeded;

    public PulseMeter(int pulseMl) => _pulseMl = pulseMl;

    public void Scan(int count, int elapsedMs)
    {
        // The difference is right across a wrap of the counter. One that runs backwards has been restarted.
        int fresh = _seeded ? IntMath.Max(0, unchecked(count - _count)) : 0;
        _seeded = true;
        _count = count;
        VolumeMl = (long)fresh * _pulseMl;
        _pulses += IntMath.Min(fresh, 1_000_000);
        _windowMs += elapsedMs;
        _silentMs = IntMath.Timed(_silentMs, fresh == 0, elapsedMs);
        _missedMl = fresh > 0 ? 0 : _missedMl;
        if (fresh > 0 && _windowMs >= WindowMs && _pulses >= WindowPulses || _windowMs >= LongestWindowMs)
        {
            EndWindow(elapsedMs);
            _windowsToRecover -= Failed && _pulses > 0 ? 1 : 0;
            Failed &= _windowsToRecover > 0;
            _pulses = _windowMs = 0;
        }
        else if (_silentMs > 0)
        {
            // The flow cannot be more than one pulse in the time that has passed without one.
            FlowMlPerS = IntMath.Min(FlowMlPerS, Rate(1, _silentMs));
        }
    }

    /// <summary>Tells it that at least that volume has passed.</summary>
    public void Expect(long volumeMl)
    {
        _missedMl += volumeMl;
        if (_silentMs >= FailureMs && _missedMl > 2L * _pulseMl)
        {
            // The first window with pulses in it holds some of the silence too.
            Failed = true;
            _windowsToRecover = 2;
        }
    }

    // A window's ends are known only to a scan. While the flow holds to within that, two windows measure it better.
    private void EndWindow(int scanMs)
    {
        int expectedMs = _previousPulses > 0 ? IntMath.Scale(_previousWindowMs, _pulses, _previousPulses) : 0;
        bool holds = _previousPulses > 0 && IntMath.Abs(_windowMs - expectedMs) <= scanMs;
        FlowMlPerS = holds ? Rate(_pulses + _previousPulses, _windowMs + _previousWindowMs) : Rate(_pulses, _windowMs);
        _previousPulses = _pulses;
        _previousWindowMs = _windowMs;
    }

    private int Rate(int pulses, int overMs)
    {
        long rate = (long)pulses * _pulseMl * 1000 / overMs;
        return rate < 1_000_000_000 ? (int)rate : 1_000_000_000;
    }
}
