using PumpController.Design;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>The values that an engineer has put in place of derived ones, by the settings' names.</summary>
internal sealed class OwnValues(IReadOnlyDictionary<string, int[]> values) : ISettingVisitor
{
    public const string Reason = "Set by an engineer.";

    public static OwnValues None { get; } = new(new Dictionary<string, int[]>());

    public IReadOnlyDictionary<string, int[]> Values => values;

    /// <summary>The design checks that were waived for them.</summary>
    public IReadOnlyList<string> Waived { get; init; } = [];

    public StationSettings PutInto(StationSettings settings)
    {
        StationSettings copy = Derivation.Copy(settings);
        copy.Visit(this);

        // A value for "a pump" holds for each of unlike pumps.
        Array.ForEach(copy.Groups, group => group.VisitOwn(this));
        return copy;
    }

    /// <summary>Those of them that a plan holds.</summary>
    public Dictionary<string, int[]> KeptIn(StationPlan plan) =>
        values.Where(one => plan.Reasons.GetValueOrDefault(one.Key) == Reason).ToDictionary();

    /// <summary>
    /// A newly derived plan, with those of them that still suit it. One that would fail a check which has not been
    /// waived gives way to the derived value, with a remark.
    /// </summary>
    public StationPlan Over(StationPlan derived)
    {
        Dictionary<string, int[]> kept = values.ToDictionary();
        List<PlanCheck> remarks = [];
        StationSettings settings = PutInto(derived.Settings);
        while (kept.Count > 0 && Unsuited(derived, settings, kept) is var (name, why))
        {
            kept.Remove(name);
            remarks.Add(new PlanCheck(Verdict.Warn, "Engineer's change", $"It is not kept. {why}",
                "The derived value replaces it. Propose it again if it is still wanted."));
            settings = new OwnValues(kept).PutInto(derived.Settings);
        }

        Dictionary<string, string> reasons = derived.Reasons.ToDictionary();
        kept.Keys.ToList().ForEach(name => reasons[name] = Reason);
        IEnumerable<PlanCheck> borne = FinalChecks.Beyond(derived.Checks, derived.Site, settings)
            .Select(check => check with { Verdict = Verdict.Warn });
        PlanCheck[] checks = [.. derived.Checks, .. borne, .. remarks];
        return derived with { Settings = settings, Reasons = reasons, Checks = checks };
    }

    int ISettingVisitor.Value(int id, string name, int value, int min, int max) =>
        values.GetValueOrDefault(name)?[0] ?? value;

    int[] ISettingVisitor.Table(int id, string name, int[] table, int min, int max) =>
        values.GetValueOrDefault(name) ?? table;

    private (string Name, string Why)? Unsuited(
        StationPlan derived, StationSettings settings, Dictionary<string, int[]> kept)
    {
        bool IsNew(SettingLimit limit) => limit.Breach != Breach.Remark && !Waived.Contains(limit.Check)
            && !derived.Checks.Any(check => check.Subject == limit.Check && check.Verdict == Verdict.Fail);
        SettingLimit? broken = FinalChecks.Broken(derived.Site, settings).Where(IsNew)
            .MaxBy(limit => kept.ContainsKey(limit.Setting));
        string? wrong = broken?.Setting ?? SettingsCheck.Of(settings).Name;
        return wrong is null ? null : (kept.ContainsKey(wrong) ? wrong : kept.Keys.Last(),
            broken?.Finding(settings, Reports.Language.English) ?? $"It contradicts {wrong}.");
    }
}
