using System.CommandLine;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Bench.Wording;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Reports;
using PumpController.Server;
using PumpController.Server.Rig;

namespace PumpController.Cli.Commands;

internal sealed class BenchCommand : ICliCommand
{
    private const string StartStop = "start-stop";

    private readonly SiteOptions _sites = new();
    private readonly Option<string[]> _scenario = new("--scenario") { Description = "A built-in scenario, or a YAML file of your own. May be repeated. Default: all that apply.", HelpName = "NAME" };
    private readonly Option<int?> _seeds = new("--seeds") { Description = "Make this many random runs instead, spread over the stations.", HelpName = "N" };
    private readonly Option<int?> _seed = new("--seed") { Description = "The first seed. Alone, it replays that one run.", HelpName = "N" };
    private readonly Option<string> _trace = new("--trace") { Description = "Write a row per scan of the first run. Default scenario: start-stop.", HelpName = "OUT.csv" };
    private readonly Option<string> _junit = new("--junit") { Description = "Write the results as JUnit XML.", HelpName = "OUT.xml" };
    private readonly Option<string> _report = new("--report") { Description = "Write an HTML report with plots.", HelpName = "OUT.html" };
    private readonly Option<string> _rig = new("--rig") { Description = "Run in real time against a physical controller, through this rig.", HelpName = "RIG.yaml" };
    private readonly Option<string> _data = HostArguments.Data();
    private readonly Option<int?> _mqttPort = HostArguments.Port("--mqtt-port", "With --rig, the port on which the controller is awaited. Default: the host's.");
    private readonly Option<bool> _list = new("--list") { Description = "List the scenarios that apply, and run none." };
    private readonly Option<bool> _journal = new("--journal") { Description = "Print each run's steps and the station's journal." };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl bench examples/bouira-ra.yaml",
        "pumpctl bench examples/bouira-ra.yaml --scenario start-stop --trace start-stop.csv",
        "pumpctl bench examples/bouira-ra.yaml --seeds 200 --report bench.html",
        "pumpctl bench examples/bouira-ra.yaml --rig hardware/rig.yaml --scenario start-stop",
    ];

    public Command Build()
    {
        var command = new Command("bench", "Run the firmware through scenarios against the simulated plant.")
        {
            _sites.File, _sites.Station, _scenario, _seeds, _seed, _trace, _junit, _report, _list, _journal, _rig, _data, _mqttPort,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static IEnumerable<Scenario> Find(string name) => File.Exists(name) || name.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) ? ScenarioFile.Read(name)
        : [ScenarioFile.Library.FirstOrDefault(scenario => Spelling.Fold(scenario.Name) == Spelling.Fold(name))
            ?? throw new UsageException($"there is no scenario '{name}': {Spelling.Offer(name, ScenarioFile.Library.Select(scenario => scenario.Name))}")];

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = Terminal.Of(parsed);
        (int? seeds, int? seed, string? trace) = (parsed.GetValue(_seeds), parsed.GetValue(_seed), parsed.GetValue(_trace));
        if (seeds is < 1 or > 1_000_000 || seed is < 0 or > 2_000_000_000)
        {
            throw new UsageException("--seeds must be from 1 to 1000000, and --seed from 0 to 2000000000");
        }

        bool random = seeds is not null || seed is not null;
        string[] names = parsed.GetValue(_scenario) is { Length: > 0 } given ? given : trace is not null && !random ? [StartStop] : [];
        Scenario[] named = [.. names.SelectMany(Find)];
        RigFile? rigFile = parsed.GetValue(_rig) is { } rigPath ? RigFile.Read(rigPath) : null;
        IReadOnlyList<StationPlan> plans = _sites.Plans(parsed, cancellation);
        List<(StationPlan Plan, Scenario Scenario)> jobs = [.. plans.SelectMany(plan =>
            (named.Length > 0 || random ? named : ScenarioFile.Library.Where(scenario => Applicability.Lacks(plan, scenario) is null)).Select(scenario => (plan, scenario)))];
        jobs.AddRange(Enumerable.Range(seed ?? 1, random ? seeds ?? 1 : 0).Select(number => (Plan: plans[number % plans.Count], Number: number)).Select(run => (run.Plan, RandomScenario.Of(run.Plan, run.Number))));
        if (parsed.GetValue(_list))
        {
            terminal.Result(
                new { Scenarios = jobs.Select(job => new { Station = job.Plan.Site.Name, job.Scenario.Name, job.Scenario.About }) },
                () => terminal.Table(["Station", "Scenario", "What it shows"], jobs.Select(job => new[] { job.Plan.Site.Name, job.Scenario.Name, job.Scenario.About })));
            return ExitCode.Acceptable;
        }

        bool plots = parsed.GetValue(_report) is not null && jobs.Count <= 300;
        await using RigSession? rig = rigFile is null ? null : await OpenRigAsync(parsed, rigFile, plans, cancellation);
        var options = new BenchOptions
        {
            SampleEveryScans = trace is not null && (jobs.Count <= 10 || rig is not null) ? 1 : plots ? 10 : 0,
            Controller = rig is null ? null : rig.Controller.Restarted,
            Cancellation = cancellation,
        };
        IReadOnlyList<ScenarioResult> results = terminal.WithProgress("Running scenarios", progress => BenchRunner.Run(jobs, options with { Progress = progress }));
        Write(parsed, results, options);
        Print(parsed, plans, results, rig?.Controller.Latency);
        return ExitCode.For(results.All(result => result.Outcome != Outcome.Failed));
    }

    private async Task<RigSession> OpenRigAsync(ParseResult parsed, RigFile rig, IReadOnlyList<StationPlan> plans, CancellationToken cancellation)
    {
        StationPlan plan = plans.Count == 1 ? plans[0] : throw new UsageException("a rig has one controller: name its station with --station");
        rig.CheckCovers(plan.Settings);
        HostOptions host = HostFile.Read(parsed.GetRequiredValue(_data));
        return await RigSession.OpenAsync(
            rig, SystemFile.Read(parsed.GetRequiredValue(_sites.File)), plan.Site.Name, host with { Port = 0, MqttPort = parsed.GetValue(_mqttPort) ?? host.MqttPort }, cancellation);
    }

    private void Write(ParseResult parsed, IReadOnlyList<ScenarioResult> results, BenchOptions options)
    {
        if (parsed.GetValue(_trace) is { } trace)
        {
            ScenarioResult first = results[0];
            TextFile.Write(trace, BenchReport.Trace(options.SampleEveryScans == 1 ? first : BenchRunner.Run(first.Plan, first.Scenario, options with { SampleEveryScans = 1 })));
        }

        if (parsed.GetValue(_junit) is { } junit)
        {
            TextFile.Write(junit, BenchReport.JUnit(results));
        }

        if (parsed.GetValue(_report) is { } report)
        {
            TextFile.Write(report, BenchReport.Html(results[0].Plan.Site.System.Name, results, options.Controller is null));
        }
    }

    private void Print(ParseResult parsed, IReadOnlyList<StationPlan> plans, IReadOnlyList<ScenarioResult> results, RigLatency? latency)
    {
        var terminal = Terminal.Of(parsed);
        int Count(Outcome outcome) => results.Count(result => result.Outcome == outcome);
        string? Replay(ScenarioResult result) => result.Scenario.Seed is { } seed
            ? $"pumpctl bench \"{parsed.GetValue(_sites.File)}\" --station \"{result.Plan.Site.Name}\" --seed {seed} --journal"
            : null;
        var document = new
        {
            Passed = Count(Outcome.Passed),
            Failed = Count(Outcome.Failed),
            Skipped = Count(Outcome.Skipped),
            Scenarios = results.Select(result => new
            {
                result.Scenario.Name,
                Station = result.Plan.Site.Name,
                Passed = result.Outcome == Outcome.Passed,
                result.Outcome,
                result.Message,
                result.SimulatedS,
                result.Scenario.Exemptions,
                result.Scenario.Seed,
            }),
            RigLatency = latency,
            HeldToBand = plans.ToDictionary(plan => plan.Site.Name, plan => plan.Envelope?.IsBand != false && plan.InletEnvelope?.IsBand != false),
        };
        terminal.Result(document, () =>
        {
            foreach (ScenarioResult result in results.Where(result => result.Scenario.Seed is null || result.Outcome == Outcome.Failed || results.Count <= 20))
            {
                terminal.Line($"{result.Outcome switch { Outcome.Passed => "PASS", Outcome.Failed => "FAIL", _ => "SKIP" }}  {result.Plan.Site.Name}  {result.Scenario.Name}  {result.Message}".TrimEnd());
                if (parsed.GetValue(_journal))
                {
                    result.Scenario.Steps.Select((step, i) => $"      step {i + 1}: {step}")
                        .Concat(result.Events.Select(entry => $"      {entry.UptimeMs / 1000.0,9:0.0} s  {Words.Describe(entry, Language.English)}")).ToList().ForEach(terminal.Line);
                }
                else if (result.Outcome == Outcome.Failed && Replay(result) is { } replay)
                {
                    terminal.Line($"      Replay: {replay}");
                }
            }

            foreach (string name in document.HeldToBand.Where(site => !site.Value).Select(site => site.Key))
            {
                terminal.Line($"Note: the equipment at {name} cannot keep the surge band, so it was held to a wider envelope. See 'pumpctl settings'.");
            }

            if (latency is not null)
            {
                terminal.Line($"Rig latency over {latency.Exchanges} exchanges: median {latency.MedianMs:0.0} ms, 99 % {latency.Percentile99Ms:0.0} ms, worst {latency.WorstMs:0.0} ms; limit {latency.LimitMs:0} ms.");
            }

            terminal.Line($"{document.Passed} passed, {document.Failed} failed, {document.Skipped} skipped, in {results.Sum(result => result.SimulatedS) / 3600:0.0} simulated hours.");
        });
    }
}
