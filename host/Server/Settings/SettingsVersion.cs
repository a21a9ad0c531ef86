using PumpController.Bench;
using PumpController.Design;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Server.Settings;

internal enum BenchState
{
    /// <summary>It is being derived, or is on the bench.</summary>
    Checking,
    Passed,
    Failed,

    /// <summary>
    /// The station was flashed or commissioned with it. It can be proposed again, and is benched then.
    /// </summary>
    Found,
}

/// <summary>An engineer's word that a failed design check may stand.</summary>
internal sealed record Waiver(string Check, string By, string Why, long UtcMs);

/// <summary>A system as commissioning measured it.</summary>
/// <param name="DesignDigest">The digest of the system file that it was measured against.</param>
internal sealed record AsBuiltSystem(string Text, string DesignDigest);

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

    public string? WithdrawnBy { get; init; }

    /// <summary>The design checks that did not pass, or null if none were made on these very values.</summary>
    public IReadOnlyList<PlanCheck>? Checks { get; init; }

    /// <summary>Whether it passed every scenario, whatever the design checks say.</summary>
    public bool BenchPassed { get; init; }

    public IReadOnlyList<Waiver> Waivers { get; init; } = [];

    /// <summary>The values that engineers chose, or null in a version from before those were recorded.</summary>
    public IReadOnlyDictionary<string, int[]>? Own { get; init; }

    public AsBuiltSystem? AsBuilt { get; init; }

    public bool ByCommissioning { get; init; }

    /// <summary>The names of the design checks that fail, and have not been waived.</summary>
    public List<string> Unwaived() => [.. (Checks ?? []).Where(check => check.Verdict == Verdict.Fail)
        .Select(check => check.Subject).Except(Waivers.Select(waiver => waiver.Check))];

    /// <summary>With the state that the bench, the checks and the waivers give it.</summary>
    public SettingsVersion Judged() =>
        this with { State = BenchPassed && Unwaived().Count == 0 ? BenchState.Passed : BenchState.Failed };

    public OwnValues OwnValues() => new(Own ?? Unexplained()) { Waived = [.. Waivers.Select(waiver => waiver.Check)] };

    /// <summary>What it changes, from what to what, on one line.</summary>
    public string Describe(SettingsVersion? inForce)
    {
        if (inForce is null || Encoded is null || SettingsCodec.Decode(Encoded) is not { } settings)
        {
            return "no difference can be shown";
        }

        string Line(SettingChange change)
        {
            var field = SettingField.Named(change.Name, settings);
            return $"{field.Label.English}: {field.Show(change.Before ?? [], Language.English)} → "
                + field.Show(change.After, Language.English);
        }

        return string.Join(", ", ChangesFrom(inForce).Select(Line).DefaultIfEmpty("no change"));
    }

    public bool Is(int hash) => Encoded is not null && SettingsCodec.Hash(Encoded) == hash;

    public List<SettingChange> ChangesFrom(SettingsVersion? inForce) =>
        SettingChange.Between(inForce?.Encoded, Encoded, Reasons);

    // Release 0.2.0 recorded an engineer's value only by leaving out its reason.
    private Dictionary<string, int[]> Unexplained() => Reasons.Count == 0 ? [] : SettingChange
        .Between(SettingsCodec.Encode(new StationSettings()), Encoded, Reasons)
        .Where(change => change.Reason == "").ToDictionary(change => change.Name, change => change.After.ToArray());
}
