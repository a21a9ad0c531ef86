namespace PumpController.Bench.Link;

/// <summary>A clock that moves only when it is told to. It has no timers.</summary>
public sealed class SimulatedTime : TimeProvider
{
    public long ElapsedMs { get; private set; }

    /// <summary>The wall clock when no time had elapsed. Changing it steps the wall clock alone.</summary>
    public DateTimeOffset Start { get; set; } = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    public override long TimestampFrequency => 1000;

    public void Advance(long ms) => ElapsedMs += ms;

    public override long GetTimestamp() => ElapsedMs;

    public override DateTimeOffset GetUtcNow() => Start.AddMilliseconds(ElapsedMs);
}
