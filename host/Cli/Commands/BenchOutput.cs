using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Cli.Commands;

/// <summary>Prints what the bench found.</summary>
/// <param name="journal">Whether each run's steps and journal are printed too.</param>
internal sealed class BenchOutput(Terminal terminal, string systemPath, string? plantPath, bool journal)
{
    // Of more random runs than this, only the failures are listed.
    private const int MostSeedsListed = 20;

    public void List(IReadOnlyList<(StationPlan Plan, Scenario Scenario)> jobs) => terminal.Result(
        new { Scenarios = jobs.Select(job => new { Station = job.Plan.Site.Name, job.Scenario.Name, job.Scenario.About }) },
        () =>
            terminal.Table(["Station", "Scenario", "What it shows"], jobs.Select(job => new[] { job.Plan.Site.Name, job.Scenario.Name, job.Scenario.About })));

    /// <summary>Prints the results and gives the exit code. A bench on which nothing ran has not passed.</summary>
    public int Finish(IReadOnlyList<StationPlan> plans, IReadOnlyList<ScenarioResult> results, RigLatency? latency)
    {
        int Count(Outcome outcome) => results.Count(result => result.Outcome == outcome);
        var document = new
        {
            Passed = Count(Outcome.Passed),
            Failed = Count(Outcome.Failed),
            Skipped = Count(Outcome.Skipped),
            Unprotected = Count(Outcome.Unprotected),
            LeftPipeLimits = results.Count(result => result.LeftPipeLimits),
            Coverage = Coverage.Of(results),
            Scenarios = results.Select(Describe),
            RigLatency = latency,
            HeldToBand = plans.ToDictionary(plan => plan.Site.Name, KeepsBand),
        };
        terminal.Result(document, () =>
        {
            bool few = results.Count <= MostSeedsListed;
            foreach (ScenarioResult result in results.Where(result => few || result.Scenario.Seed is null || result.Outcome == Outcome.Failed))
            {
                Print(result);
            }

            PrintNotes(plans, latency);
            if (document.Unprotected > 0)
            {
                const string See = "See 'pumpctl settings'.";
                terminal.Line(
                    $"{document.Unprotected} more met what the instruments cannot show, and count apart. {See}");
            }

            if (document.Failed > 0)
            {
                terminal.Line($"Failures that left the pipe's limits: {document.LeftPipeLimits}.");
            }

            terminal.Line($"The band was judged in {document.Coverage}.");
            double hours = results.Sum(result => result.SimulatedS) / 3600;
            terminal.Line($"{document.Passed} passed, {document.Failed} failed, {document.Skipped} skipped, in {hours:0.0} simulated hours.");
        });
        return ExitCode.For(document is { Failed: 0, Passed: > 0 });
    }

    private static bool KeepsBand(StationPlan plan) => plan.Envelope?.IsBand != false && plan.InletEnvelope?.IsBand != false;

    private static object Describe(ScenarioResult result) => new
    {
        result.Scenario.Name,
        Station = result.Plan.Site.Name,
        Passed = result.Outcome == Outcome.Passed,
        result.Outcome,
        result.Message,
        result.Failure,
        result.LeftPipeLimits,
        result.Coverage,
        result.SimulatedS,
        result.Scenario.Exemptions,
        result.Scenario.Seed,
    };

    private void Print(ScenarioResult result)
    {
        string verdict = result.Outcome switch
        {
            Outcome.Passed => "PASS",
            Outcome.Failed => "FAIL",
            Outcome.Unprotected => "OPEN",
            _ => "SKIP",
        };
        terminal.Line($"{verdict}  {result.Plan.Site.Name}  {result.Scenario.Name}  {result.Message}".TrimEnd());
        if (journal)
        {
            foreach ((int index, ScenarioStep step) in result.Scenario.Steps.Index())
            {
                terminal.Line($"      step {index + 1}: {step}");
            }

            foreach (EventRecord entry in result.Events)
            {
                terminal.Line($"      {entry.UptimeMs / 1000.0,9:0.0} s  {Words.Describe(entry, Language.English)}");
            }
        }
        else if (result is { Outcome: Outcome.Failed, Scenario.Seed: { } seed })
        {
            string plant = plantPath is null ? "" : $" --plant \"{plantPath}\"";
            string station = $"--station \"{result.Plan.Site.Name}\"";
            terminal.Line($"      Replay: pumpctl bench \"{systemPath}\"{plant} {station} --seed {seed} --journal");
        }
    }

    private void PrintNotes(IReadOnlyList<StationPlan> plans, RigLatency? latency)
    {
        foreach (StationPlan plan in plans)
        {
            if (!KeepsBand(plan))
            {
                terminal.Line(
                    $"Note: the equipment at {plan.Site.Name} cannot keep the surge band, so it was held to a wider envelope. See 'pumpctl settings'.");
            }

            string failed = string.Join(", ", plan.Checks.Where(check => check.Verdict == Design.Verdict.Fail).Select(check => check.Subject).Distinct());
            if (failed != "")
            {
                terminal.Line($"Note: whatever the scenarios show, the design of {plan.Site.Name} fails checks of 'pumpctl settings': {failed}.");
            }
        }

        if (latency is not null)
        {
            terminal.Line($"Rig latency over {latency.Exchanges} exchanges: median {latency.MedianMs:0.0} ms, 99 % {latency.Percentile99Ms:0.0} ms, "
                + $"worst {latency.WorstMs:0.0} ms; limit {latency.LimitMs:0} ms.");
        }
    }
}
