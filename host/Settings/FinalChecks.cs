using PumpController.Design;
using PumpController.Protocol;
using PumpController.Reports;
using Phrase = PumpController.Bench.Wording.Phrase;

namespace PumpController.Bench;

/// <summary>The checks on the settings that a station would really run on, whoever chose them.</summary>
internal static class FinalChecks
{
    /// <summary>The limits that the settings are beyond.</summary>
    public static List<SettingLimit> Broken(StationSite site, StationSettings settings) =>
        [.. Broken(SettingLimits.Of(site, settings), settings)];

    /// <summary>What the limits find, less what an earlier check of the same name has found as grave.</summary>
    public static List<PlanCheck> Beyond(
        IReadOnlyList<PlanCheck> earlier, StationSite site, StationSettings settings) =>
    [
        .. from check in Of(site, settings)
           where !earlier.Any(one => one.Subject == check.Subject && one.Verdict >= check.Verdict)
           select check,
    ];

    public static IEnumerable<PlanCheck> Of(StationSite site, StationSettings settings) => Broken(site, settings)
        .Where(limit => limit.Breach != Breach.Refusal)
        .OrderByDescending(limit => limit.Breach)
        .DistinctBy(limit => (limit.Setting, limit.Index))
        .Select(limit => new PlanCheck(limit.Breach == Breach.Remark ? Verdict.Warn : Verdict.Fail, limit.Check,
            limit.Finding(settings, Language.English), limit.Remedy(settings, Language.English)));

    /// <summary>Why no station would take the settings, with the remedy, or null if one would.</summary>
    /// <param name="changed">The settings that were changed. Of two that contradict each other, that one is
    /// named.</param>
    public static Phrase? Refusal(StationSite site, StationSettings settings, IEnumerable<string> changed)
    {
        if (SettingsCheck.Of(settings).Name is not { } wrong)
        {
            return null;
        }

        SettingLimit? limit = Broken(SettingRanges.Of(settings), settings).FirstOrDefault() ?? Broken(site, settings)
            .Where(one => one.Breach == Breach.Refusal).MaxBy(one => changed.Contains(one.Setting));
        string Say(Language language) => limit is null
            ? language.Pick($"{wrong} contradicts another setting. Change them together, or edit the system file.",
                $"{wrong} contredit un autre réglage. Modifiez-les ensemble, ou corrigez le fichier du système.")
            : $"{limit.Finding(settings, language)} {limit.Remedy(settings, language)}";
        return new Phrase(Say(Language.English), Say(Language.French));
    }

    private static IEnumerable<SettingLimit> Broken(IEnumerable<SettingLimit> limits, StationSettings settings)
    {
        var values = StationPlan.List(settings).ToDictionary(line => line.Name, line => line.Values);
        return limits.Where(limit => !limit.Allows(values[limit.Setting][limit.Index]));
    }
}
