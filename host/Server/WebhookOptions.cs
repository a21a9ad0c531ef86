using PumpController.Reports;
using PumpController.Server.Alarms;

namespace PumpController.Server;

/// <summary>Where alarms are posted.</summary>
public sealed record WebhookOptions(Uri Url)
{
    /// <summary>The key of the HMAC that signs each body.</summary>
    public string? Secret { get; init; }

    public Priority LeastPriority { get; init; } = Priority.Medium;

    public Language Language { get; init; } = Language.English;
}
