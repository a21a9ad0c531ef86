namespace PumpController.Drivers.I2c;

/// <summary>
/// Keeps a stuck bus from starving the watchdog. A transfer that times out stops every thread for a second, so
/// a bus gets no more transfers in that scan. After two such scans it is stuck, and is tried only at rest.
/// </summary>
internal sealed class I2cBus
{
    public const int RetryMs = 30_000;

    private const int TimeoutsWhenStuck = 2;

    /// <summary>Whether a transfer may be made now.</summary>
    public bool Open = true;

    public bool Stuck;

    private int _timeouts;
    private long _triedMs;

    /// <summary>Call it before the first transfer of each scan.</summary>
    /// <param name="atRest">Whether a second's stall would do no harm.</param>
    public void BeginScan(long nowMs, bool atRest)
    {
        Open = !Stuck || atRest && nowMs - _triedMs >= RetryMs;
        _triedMs = Open ? nowMs : _triedMs;
    }

    /// <summary>Call it after the last. A bus that is still open has had no time-out in this scan.</summary>
    public void EndScan()
    {
        if (Open)
        {
            _timeouts = 0;
            Stuck = false;
        }
    }

    public void NoteTimeout()
    {
        Open = false;
        Stuck = Stuck || ++_timeouts == TimeoutsWhenStuck;
    }
}
