using PumpController.Bench;
using PumpController.Protocol;

namespace PumpController.Server.Settings;

internal enum BenchState
{
    /// <summary>It is being derived, or is on the bench.</summary>
    Checking,
    Passed,
    Failed,

    /// <summary>The station was flashed with it. It can be proposed again, and is benched then.</summary>
    Found,
}

/// <summary>One set of settings for one station, and what the bench said of it. It is stored as JSON.</summary>
internal sealed record SettingsVersion(int Version, long UtcMs, string Author, string Note, BenchState State)
{
    public int Format { get; init; } = 1;

    public byte[]? Encoded { get; init; }

    /// <summary>The digest of the system that it was benched on.</summary>
    public string SystemDigest { get; init; } = "";

    public IReadOnlyDictionary<string, string> Reasons { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Findings { get; init; } = [];

    public long? SentUtcMs { get; init; }

    public string? SentBy { get; init; }

    public bool Is(int hash) => Encoded is not null && SettingsCodec.Hash(Encoded) == hash;

    public List<SettingChange> ChangesFrom(SettingsVersion? inForce) =>
        SettingChange.Between(inForce?.Encoded, Encoded, Reasons);
}
