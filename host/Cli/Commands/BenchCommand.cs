using System.CommandLine;
using System.Reflection;
using PumpController.Bench;
using PumpController.Bench.Rig;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Server;
using PumpController.Server.Rig;

namespace PumpController.Cli.Commands;

internal sealed class BenchCommand : ICliCommand
{
    private const string StartStop = "start-stop";
    private const int BatchSize = 1000;

    private readonly SiteOptions _sites = new();
    private readonly Option<string[]> _scenario = new("--scenario")
    {
        Description = "A built-in scenario, or a YAML file of your own. May be repeated. Default: all that apply.",
        HelpName = "NAME",
    };
    private readonly Option<int?> _seeds = new("--seeds") { Description = "Make this many random runs instead, spread over the stations.", HelpName = "N" };
    private readonly Option<int?> _seed = new("--seed") { Description = "The first seed. Alone, it replays that one run.", HelpName = "N" };
    private readonly Option<string> _trace = new("--trace")
    {
        Description = "Write a row per scan of the first run. Default scenario: start-stop.",
        HelpName = "OUT.csv",
    };
    private readonly Option<string> _junit = new("--junit") { Description = "Write the results as JUnit XML.", HelpName = "OUT.xml" };
    private readonly Option<string> _report = new("--report") { Description = "Write an HTML report with plots, whose first page can be signed.", HelpName = "OUT.html" };
    private readonly Option<string> _plant = new("--plant")
    {
        Description = "Take the water from this system file, and only the settings from FILE.",
        HelpName = "TRUE.yaml",
    };
    private readonly Option<string> _rig = new("--rig")
    {
        Description = "Run in real time against a physical controller, through this rig. The checkout has one in hardware/.",
        HelpName = "RIG.yaml",
    };
    private readonly Option<string> _data = HostArguments.Data();
    private readonly Option<int?> _mqttPort =
        HostArguments.Port("--mqtt-port", "With --rig, the port on which the controller is awaited. Default: the host's.");
    private readonly Option<bool> _list = new("--list") { Description = "List the scenarios that apply, and run none." };
    private readonly Option<bool> _journal = new("--journal") { Description = "Print each run's steps and the station's journal." };

    public IReadOnlyList<string> Examples =>
    [
        "pumpctl bench examples/bouira-ra.yaml",
        "pumpctl bench examples/bouira-ra.yaml --scenario start-stop --trace start-stop.csv",
        "pumpctl bench examples/bouira-ra.yaml --seeds 200 --report bench.html",
        "pumpctl bench examples/bouira-ra.yaml --scenario start-stop --plant examples/bouira-ra.yaml",
        "pumpctl bench examples/bouira-ra.yaml --rig hardware/rig.yaml --scenario start-stop",
    ];

    public Command Build()
    {
        var command = new Command("bench", "Run the firmware through scenarios against the simulated plant.")
        {
            _sites.File, _sites.Station, _scenario, _seeds, _seed, _trace, _junit, _report, _list, _journal, _plant,
            _rig, _data, _mqttPort,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static IEnumerable<Scenario> Find(string name)
    {
        if (ScenarioFile.Library.FirstOrDefault(scenario => Spelling.Fold(scenario.Name) == Spelling.Fold(name)) is { } builtIn)
        {
            return [builtIn];
        }

        return File.Exists(name) || Path.GetExtension(name).ToLowerInvariant() is ".yaml" or ".yml"
            ? ScenarioFile.Read(name)
            : throw new UsageException($"there is no scenario '{name}': {Spelling.Offer(name, ScenarioFile.Library.Select(scenario => scenario.Name))}");
    }

    private static IEnumerable<(StationPlan Plan, Scenario Scenario)> Jobs(IReadOnlyList<StationPlan> plans, Scenario[] named, int[] seeds)
    {
        IEnumerable<Scenario> Of(StationPlan plan) =>
            named.Length > 0 || seeds.Length > 0 ? named : Applicability.BuiltInFor(plan);
        (StationPlan, Scenario) Random(int seed) => (plans[seed % plans.Count], RandomScenario.Of(plans[seed % plans.Count], seed));
        return plans.SelectMany(Of, ValueTuple.Create).Concat(seeds.Select(Random));
    }

    private static Func<StationSite, StationSite> TruePlant(SystemFile plant, IReadOnlyList<StationPlan> plans)
    {
        var built = plans.ToDictionary(plan => plan.Site.Name, plan => CommissionCommand.Counterpart(plant, plan.Site));
        return design => built[design.Name].AtLevels(design.Tank.LevelM, design.FarTank?.LevelM);
    }

    // Of a long series of random runs, only the first, which may be traced, and the failures keep their steps and journals.
    private static List<ScenarioResult> RunLean(IEnumerable<(StationPlan Plan, Scenario Scenario)> jobs, int count, BenchOptions options)
    {
        List<ScenarioResult> results = [];
        foreach ((StationPlan, Scenario)[] batch in jobs.Chunk(BatchSize))
        {
            int before = results.Count;
            results.AddRange(BenchRunner.Run(batch, options with { Progress = done => options.Progress?.Invoke((before + done * batch.Length) / count) })
                .Select((result, i) =>
                    before + i > 0 && result is { Outcome: not Outcome.Failed, Scenario.Seed: not null }
                    ? result with { Scenario = result.Scenario with { Steps = [] }, Events = [] }
                    : result));
        }

        return results;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = Terminal.Of(parsed);
        int[] seeds = Seeds(parsed);
        var files = new BenchFiles(parsed.GetValue(_trace), parsed.GetValue(_junit), parsed.GetValue(_report));
        string[] names = parsed.GetValue(_scenario) is { Length: > 0 } given ? given : files.Trace is not null && seeds.Length == 0 ? [StartStop] : [];
        Scenario[] named = [.. names.SelectMany(Find)];
        RigFile? rigFile = parsed.GetValue(_rig) is { } rigPath ? RigFile.Read(rigPath) : null;
        SystemFile? plant = parsed.GetValue(_plant) is { } plantPath ? SystemFile.Read(plantPath) : null;
        IReadOnlyList<StationPlan> plans = _sites.Plans(parsed, cancellation);
        Func<StationSite, StationSite>? truePlant = plant is null ? null : TruePlant(plant, plans);
        IEnumerable<(StationPlan Plan, Scenario Scenario)> jobs = Jobs(plans, named, seeds);
        var output = new BenchOutput(terminal, parsed.GetRequiredValue(_sites.File), plant?.Path,
            parsed.GetValue(_journal));
        if (parsed.GetValue(_list))
        {
            output.List([.. jobs]);
            return ExitCode.Acceptable;
        }

        string?[] paths = [parsed.GetRequiredValue(_sites.File), plant?.Path, rigFile?.Path, .. names];
        (string, string)[] inputs = files.Report is null
            ? []
            : [.. paths.OfType<string>().Where(File.Exists).Select(Certificate.Fingerprint)];
        int count = seeds.Length > 0 ? plans.Count * named.Length + seeds.Length : jobs.Count();
        await using RigSession? rig = rigFile is null ? null : await OpenRigAsync(parsed, rigFile, plans, cancellation);
        var options = new BenchOptions
        {
            SampleEveryScans = files.SampleEveryScans(count, canRepeat: rig is null),
            Controller = rig is null ? null : rig.Controller.Restarted,
            TruePlant = truePlant,
            Cancellation = cancellation,
        };
        bool lean = count > BatchSize && rig is null && !parsed.GetValue(_journal);
        IReadOnlyList<ScenarioResult> results = terminal.WithProgress("Running scenarios", progress => lean
            ? RunLean(jobs, count, options with { Progress = progress })
            : BenchRunner.Run([.. jobs], options with { Progress = progress }));
        string version = typeof(BenchCommand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        files.Write(
            results, options, new Certificate(DateTimeOffset.UtcNow, version, rig?.Controller.Firmware, inputs));
        return output.Finish(plans, results, rig?.Controller.Latency);
    }

    private int[] Seeds(ParseResult parsed) => (parsed.GetValue(_seeds), parsed.GetValue(_seed)) switch
    {
        (null, null) => [],
        ( < 1 or > 1_000_000, _) or (_, < 0 or > 2_000_000_000) =>
            throw new UsageException("--seeds must be from 1 to 1000000, and --seed from 0 to 2000000000"),
        var (count, first) => [.. Enumerable.Range(first ?? 1, count ?? 1)],
    };

    private async Task<RigSession> OpenRigAsync(ParseResult parsed, RigFile rig, IReadOnlyList<StationPlan> plans, CancellationToken cancellation)
    {
        StationPlan plan = plans.Count == 1 ? plans[0] : throw new UsageException("a rig has one controller: name its station with --station");
        rig.CheckCovers(plan.Settings);
        HostOptions host = HostFile.Read(parsed.GetRequiredValue(_data));
        host = host with { Port = 0, MqttPort = parsed.GetValue(_mqttPort) ?? host.MqttPort };
        return await RigSession.OpenAsync(rig, SystemFile.Read(parsed.GetRequiredValue(_sites.File)), plan.Site.Name, host, cancellation);
    }
}
