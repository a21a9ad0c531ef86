using System.Text.Json.Serialization;
using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>Something that the derivation checked about the design.</summary>
public sealed record PlanCheck(Verdict Verdict, string Subject, string Finding, string Remedy = "")
{
    /// <summary>The system file's waiver of it, if it failed and has one. Its verdict is then a warning.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CheckWaiver? Waiver { get; init; }
}

/// <summary>One setting, as a person reads it.</summary>
public sealed record SettingLine(string Name, IReadOnlyList<int> Values, bool IsTable, string Reason);

/// <summary>What a main is held to in orderly starts and stops: the surge band, or the wider envelope that its equipment allows.</summary>
/// <param name="BelowM">How far below its lowest steady head.</param>
/// <param name="AboveM">How far above its highest steady head.</param>
/// <param name="KeepsPipeLimits">Whether the whole main also stays between vapour pressure and its allowable pressure.</param>
public sealed record Envelope(double BelowM, double AboveM, bool IsBand, bool KeepsPipeLimits);

/// <summary>A site's settings, with the reason for each and what was found on the way.</summary>
public sealed record StationPlan(StationSite Site, StationSettings Settings, IReadOnlyDictionary<string, string> Reasons, IReadOnlyList<PlanCheck> Checks)
{
    /// <summary>What the pumped main is held to, or null without pumps.</summary>
    public Envelope? Envelope { get; init; }

    /// <summary>What the gravity main is held to, or null without an inlet valve.</summary>
    public Envelope? InletEnvelope { get; init; }

    /// <summary>The share of the plant's stated tolerances across which the settings hold those envelopes.</summary>
    public double ToleranceShare { get; init; } = 1;

    /// <summary>What the station's instruments cannot protect it from.</summary>
    public IReadOnlyList<BlindSpot> BlindSpots => BlindSpot.Of(Site, Settings);

    public bool Acceptable => Checks.All(check => check.Verdict != Verdict.Fail);

    /// <summary>The settings as they are sent and stored.</summary>
    public byte[] Encoded => SettingsCodec.Encode(Settings);

    /// <summary>The settings that matter at this site.</summary>
    public IReadOnlyList<SettingLine> Lines =>
        [.. List(Settings).Where(line => Reasons.ContainsKey(line.Name)).Select(line => line with { Reason = Reasons[line.Name] })];

    /// <summary>How long all pumps take to stop in order, from full duty.</summary>
    public double StopTimeS => Enumerable.Range(0, Settings.DutyCount).Sum(stage => StageTimeS(Settings, Settings.CloseMs[stage]));

    /// <summary>The time within which water flows again, once faults have cleared and latches are reset, if starts are left this hour.</summary>
    public double RecoveryS => 60 + StopTimeS + 3 * Settings.InletMoveMs / 1000.0 + Settings.InletStrokeMs / 500.0 + (Settings.PumpCount == 0 ? 0 : RestartS);

    // A main that goes on swinging holds the pumps for six lock-outs.
    private double RestartS => (Settings.RetryMs + 6.0 * Settings.LockoutMs + Settings.MinRestMs + 3.0 * Settings.PeriodMs + Settings.ValveStrokeMs) / 1000
        + StageTimeS(Settings, Settings.OpenMs[0]) + Settings.StartDelayMs / 1000.0;

    /// <summary>Derives a site's settings, trying them by running the firmware against its plant.</summary>
    public static StationPlan Derive(StationSite site, Action<double>? progress = null, CancellationToken cancellation = default) =>
        Derivation.Run(site, progress ?? (_ => { }), cancellation);

    /// <summary>
    /// Every setting with its value, in the order of their ids. Those of each group of unlike pumps follow.
    /// </summary>
    public static IReadOnlyList<SettingLine> List(StationSettings settings)
    {
        var lister = new Lister();
        settings.Visit(lister);
        foreach ((int group, StationSettings own) in settings.Groups.Index())
        {
            lister.Prefix = GroupSettings.Prefix(settings, group);
            own.VisitOwn(lister);
        }

        return lister.Lines;
    }

    /// <summary>The longest that one pump's start or stop can take, with the pause before it.</summary>
    internal static double StageTimeS(StationSettings settings, int strokeMs) =>
        (Math.Max(strokeMs, settings.CautiousMs) + (double)settings.ValveStrokeMs + settings.StaggerMs + settings.TurnMs + settings.RunUpMs + 5000) / 1000;

    private sealed class Lister : ISettingVisitor
    {
        public List<SettingLine> Lines { get; } = [];

        public string Prefix { get; set; } = "";

        public int Value(int id, string name, int value, int min, int max)
        {
            Lines.Add(new SettingLine(Prefix + name, [value], false, ""));
            return value;
        }

        public int[] Table(int id, string name, int[] values, int min, int max)
        {
            Lines.Add(new SettingLine(Prefix + name, values, true, ""));
            return values;
        }
    }
}
