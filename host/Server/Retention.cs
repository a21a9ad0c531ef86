namespace PumpController.Server;

/// <summary>How long each kind of history is kept.</summary>
public sealed record Retention
{
    public TimeSpan Values { get; init; } = TimeSpan.FromDays(14);

    public TimeSpan Minutes { get; init; } = TimeSpan.FromDays(400);

    public TimeSpan Hours { get; init; } = TimeSpan.FromDays(3650);

    /// <summary>Events, recordings, commands, alarms and the audit trail.</summary>
    public TimeSpan Journal { get; init; } = TimeSpan.FromDays(3650);
}
