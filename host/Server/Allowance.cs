namespace PumpController.Server;

/// <summary>Allows a burst, and then one for each gap of time.</summary>
internal sealed class Allowance(TimeProvider time, int burst, long gapMs)
{
    private readonly Lock _lock = new();
    private long _paidUntilMs;

    /// <summary>Whether the whole burst is in hand.</summary>
    public bool IsFull => _paidUntilMs <= time.SteadyMs();

    public bool Take()
    {
        lock (_lock)
        {
            long nowMs = time.SteadyMs();
            long paidUntilMs = Math.Max(_paidUntilMs, nowMs) + gapMs;
            bool allowed = paidUntilMs <= nowMs + burst * gapMs;
            _paidUntilMs = allowed ? paidUntilMs : _paidUntilMs;
            return allowed;
        }
    }

    public void GiveBack()
    {
        lock (_lock)
        {
            _paidUntilMs -= gapMs;
        }
    }
}
