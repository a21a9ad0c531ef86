using PumpController.Bench.Link;

namespace PumpController.Server.Stations;

/// <summary>
/// Time as one station's water knows it. For a real station that is the host's own. A simulated one may run faster,
/// and reports its uptime with every message, so this clock follows that while it is online.
/// </summary>
internal sealed class StationClock(StationSession session, TimeProvider host) : TimeProvider
{
    // A fast simulation waits a few real seconds for its host, so what must reach it in time is sent this much sooner.
    private const int TimerHaste = 5;

    private readonly Lock _lock = new();
    private long _leadMs;
    private long? _uptimeMs;
    private long? _simulatedMs;
    private (long UptimeMs, long AtMs) _reported;

    public override long TimestampFrequency => 1000;

    /// <summary>The station's uptime now, which it reports only with its heartbeat.</summary>
    public long UptimeMs
    {
        get
        {
            lock (_lock)
            {
                return _reported.UptimeMs + GetTimestamp() - _reported.AtMs;
            }
        }
    }

    /// <summary>Call it whenever the session is updated.</summary>
    public void Follow()
    {
        long? uptimeMs = session is { Online: true, Simulated: true } ? session.UptimeMs : null;
        lock (_lock)
        {
            long nowMs = GetTimestamp() + Math.Max(0, uptimeMs - _uptimeMs ?? 0);
            _leadMs = _simulatedMs is null ? _leadMs : nowMs - host.SteadyMs();
            _simulatedMs = uptimeMs is null ? null : nowMs;
            _uptimeMs = uptimeMs;
            _reported = session.UptimeMs == _reported.UptimeMs ? _reported : (session.UptimeMs, GetTimestamp());
        }
    }

    public override long GetTimestamp()
    {
        lock (_lock)
        {
            return _simulatedMs ?? host.SteadyMs() + _leadMs;
        }
    }

    public override DateTimeOffset GetUtcNow()
    {
        lock (_lock)
        {
            return host.GetUtcNow().AddMilliseconds(_leadMs);
        }
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        host.CreateTimer(callback, state, Hastened(dueTime), Hastened(period));

    /// <summary>Blocks until so much of this clock's time has passed.</summary>
    public void Wait(double seconds, CancellationToken cancellation)
    {
        const int LookEveryMs = 2;
        long endMs = GetTimestamp() + (long)(1000 * seconds);
        for (long leftMs; (leftMs = endMs - GetTimestamp()) > 0;)
        {
            cancellation.WaitHandle.WaitOne(session.Simulated ? LookEveryMs : (int)leftMs);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private TimeSpan Hastened(TimeSpan span) => session.Simulated && span > TimeSpan.Zero ? span / TimerHaste : span;
}
