using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Server.Settings;

/// <summary>What a proposal is made from.</summary>
/// <param name="Start">The version whose values it starts from, or null to derive them.</param>
/// <param name="Own">The engineers' values, earlier and new.</param>
internal sealed record Draft(string Station, Basis Basis, SettingsVersion? Start, OwnValues Own);

/// <summary>Works out a proposal's final values, makes the design checks on them, and runs the scenarios.</summary>
internal sealed class SettingsBench(CancellationToken stop)
{
    private const int FailuresShown = 5;

    private volatile Derived? _lastDerived;

    // An engineer tries one value after another on the same file, and each derivation takes seconds.
    public StationPlan Derive(SystemFile file, string station, CancellationToken cancellation)
    {
        string digest = Basis.Digest(file);
        Derived derived = _lastDerived is { } last && (last.Station, last.Digest) == (station, digest)
            ? last
            : new Derived(
                station, digest, StationPlan.Derive(StationSite.Of(file, station), cancellation: cancellation));
        _lastDerived = derived;
        return derived.Plan;
    }

    /// <param name="encode">Gives settings as the station is to be sent them.</param>
    /// <param name="checkedSoFar">Is given the version once its design checks are made, long before the
    /// verdict.</param>
    public SettingsVersion Judge(
        SettingsVersion version, Draft draft, Func<StationSettings, byte[]> encode,
        Action<SettingsVersion> checkedSoFar)
    {
        try
        {
            StationPlan derived = Derive(draft.Basis.File, draft.Station, stop);
            StationSettings start =
                draft.Start is null ? derived.Settings : SettingsCodec.Decode(draft.Start.Encoded!)!;
            StationSettings settings = draft.Own.PutInto(start);
            if (FinalChecks.Refusal(derived.Site, settings, draft.Own.Values.Keys) is { } refusal)
            {
                return version with { State = BenchState.Failed, Findings = [refusal.English] };
            }

            Dictionary<string, string> reasons = (draft.Start?.Reasons ?? derived.Reasons).ToDictionary();
            draft.Own.Values.Keys.ToList().ForEach(name => reasons[name] = OwnValues.Reason);
            List<PlanCheck> checks = Checks(draft, derived, settings);
            version = version with { Encoded = encode(settings), Reasons = reasons, Checks = checks };
            checkedSoFar(version);

            List<string> failures = Failures(derived with { Settings = SettingsCodec.Decode(version.Encoded)! });
            return (version with { BenchPassed = failures.Count == 0, Findings = failures }).Judged();
        }
        catch (Exception error) when (error is DesignException or UnworkableException or InputException)
        {
            return version with { State = BenchState.Failed, Findings = [error.Message] };
        }
    }

    private static List<PlanCheck> Checks(Draft draft, StationPlan derived, StationSettings settings)
    {
        // What the limits said of the derived values does not count: these are other values.
        List<PlanCheck> ofTheDesign = [.. derived.Checks.Except(FinalChecks.Of(derived.Site, derived.Settings))];

        // The file's waiver covers the finding that the file gives, and no other value's.
        bool IsWaived(PlanCheck check) => ofTheDesign.Exists(own =>
            own.Waiver is not null && own.Finding.StartsWith(check.Finding, StringComparison.Ordinal));
        List<PlanCheck> checks =
            [.. ofTheDesign, .. FinalChecks.Of(derived.Site, settings).Where(check => !IsWaived(check))];
        if (draft.Basis.FileIsIgnored)
        {
            checks.Add(new PlanCheck(Verdict.Fail, "As built",
                "The system file has been edited since commissioning. These checks go by the station as built, without that edit.",
                "Serve the as-built file, and make the edit there."));
        }

        return [.. checks.Where(check => check.Verdict != Verdict.Pass).OrderByDescending(check => check.Verdict)];
    }

    // One scenario at a time, so that the bench leaves the other cores to the stations.
    private List<string> Failures(StationPlan plan) => [.. ScenarioFile.Library
        .Select(scenario => BenchRunner.Run(plan, scenario, new BenchOptions { Cancellation = stop }))
        .Where(result => result.Outcome == Outcome.Failed)
        .Take(FailuresShown)
        .Select(result => $"{result.Scenario.Name}: {result.Message}")];

    private sealed record Derived(string Station, string Digest, StationPlan Plan);
}
