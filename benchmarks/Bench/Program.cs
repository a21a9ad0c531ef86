using System.Text.RegularExpressions;
using PumpController.Bench;
using PumpController.Benchmarks.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;

// Run from the checkout's root.
//   speed                     simulated time over real time, and what a scan allocates
//   scenarios [STATIONS]      every scenario, on the examples, the tests' stations and so many generated ones
//   seeds [RUNS] [FIRST]      so many random runs, spread over those with 24 generated stations
//   sweep [STATIONS]          each transmitter wrong by each amount at each step, on so many generated stations
//   story STATION RUN         the story of one run: a seed, or a scenario of the library, the sweep or the tests
//   again STATION:RUN...      whether each of those runs passes
//   write SEED                prints a generated station's system file
//   week [DAYS]               the Tichy-Haf cascade on levels, dear hours and plans, and with host or clock lost
// Options:
//   --on=REGEX --only=REGEX   only these stations; only these scenarios
//   --kept                    take the settings that were last derived, and derive only those that never were
//   --exact                   random runs on the plant as designed, with exact instruments
//   --fast-stops              stops four times too fast and not paced, which must fail
//   --last=S --every=S        a story gives values for its last 30 s, every 1 s
//   --probes --hours          a week has a probe in every tank; it gives levels and pumps for each hour
string[] words = [.. args.Where(arg => !arg.StartsWith("--", StringComparison.Ordinal))];
int Number(int index, int usual) => words.Length > index ? int.Parse(words[index], null) : usual;
string? Option(string name) => args.FirstOrDefault(arg => arg.Split('=')[0] == $"--{name}")?.Split('=', 2)[^1];
bool kept = Option("kept") is not null;
var options = new BenchOptions
{
    Exact = Option("exact") is not null,
    Tamper = Option("fast-stops") is null ? null : s =>
        (s.CloseMs, s.HoldPercent) = ([.. s.CloseMs.Select(ms => Math.Max(Limits.ScanMs, ms / 4))], 0),
};
Dictionary<StationSite, string> names = [];
switch (words.FirstOrDefault() ?? "speed")
{
    case "scenarios":
        return Report(Plans(Fleet.Members(Number(1, 24))).SelectMany(Applicability.BuiltInFor, ValueTuple.Create));
    case "seeds":
        StationPlan[] plans = Plans(Fleet.Members(24));
        (StationPlan, Scenario) Job(int seed) => (plans[seed % plans.Length], RandomScenario.Of(plans[seed % plans.Length], seed));
        return Report(Enumerable.Range(Number(2, 1), Number(1, 10_000)).Select(Job));
    case "sweep":
        IEnumerable<Scenario> Sweep(StationPlan plan) =>
            WrongTransmitter.Sweep.Where(each => Applicability.Lacks(plan, each) is null);
        return Report(Plans(Fleet.Members(Number(1, 12))[^Number(1, 12)..]).SelectMany(Sweep, ValueTuple.Create));
    case "story":
        return Tell(Fleet.Members(100).Single(member => member.Name == words[1]).Plan(kept), words[2]);
    case "again":
        string[][] runs = [.. words.Skip(1).Select(word => word.Split(':'))];
        StationPlan[] named = Plans([.. Fleet.Members(100).Where(member => runs.Any(run => run[0] == member.Name))]);
        return Report(
            from run in runs from plan in named where names[plan.Site] == run[0] select (plan, Find(plan, run[1])));
    case "week":
        bool supplied = true;
        foreach (Regime regime in Enum.GetValues<Regime>().Where(each => Regex.IsMatch($"{each}", Option("only") ?? "")))
        {
            Week week =
                new Week(regime, Option("probes") is not null, kept).Run(Number(1, 7), Option("hours") is not null);
            Console.WriteLine(week);
            supplied &= week.LeastSpareM > 0;
        }

        return supplied ? 0 : 1;
    case "write":
        Console.Write(Fleet.Generated(Number(1, 1)));
        return 0;
    default:
        Speed();
        return 0;
}

StationPlan[] Plans(Member[] members)
{
    members = [.. members.Where(member => Regex.IsMatch(member.Name, Option("on") ?? ""))];
    names = members.ToDictionary(member => member.Site, member => member.Name);
    StationPlan[] plans = [.. members.AsParallel().AsOrdered().Select(member => member.Plan(kept))];
    foreach (StationPlan plan in plans.Where(plan => plan.Envelope is { IsBand: false } || plan.ToleranceShare < 1))
    {
        string held = plan.Envelope is { IsBand: false } ? "a wider envelope" : "the band";
        Console.WriteLine($"{names[plan.Site]} is held to {held}, across {plan.ToleranceShare:0 %} of the tolerances.");
    }

    return plans;
}

int Report(IEnumerable<(StationPlan Plan, Scenario Scenario)> jobs)
{
    List<ScenarioResult> results = [];
    foreach ((StationPlan, Scenario)[] batch in jobs.Where(job =>
        Regex.IsMatch(job.Scenario.Name, Option("only") ?? "")).Chunk(500))
    {
        foreach (ScenarioResult result in BenchRunner.Run(batch, options))
        {
            results.Add(result with { Events = [], Scenario = result.Scenario with { Steps = [] } });
            if (result.Outcome == Outcome.Failed)
            {
                Console.WriteLine(
                    $"FAIL {result.Failure} {names[result.Plan.Site]} {result.Scenario.Name}: {result.Message}");
            }
        }
    }

    ScenarioResult[] failed = [.. results.Where(result => result.Outcome == Outcome.Failed)];
    static string KindOf(ScenarioResult result) =>
        $"{result.Failure} {(result.Scenario.Seed is null ? result.Scenario.Name : "")}";
    foreach (IGrouping<string, ScenarioResult> kind in failed.GroupBy(KindOf).OrderByDescending(kind => kind.Count()))
    {
        Console.WriteLine(
            $"{kind.Count(),6} {kind.Key.Trim()}, "
                + $"such as: {names[kind.First().Plan.Site]} {kind.First().Scenario.Name}");
    }

    int Count(Outcome outcome) => results.Count(result => result.Outcome == outcome);
    Console.WriteLine(
        $"{Count(Outcome.Passed)} passed, {failed.Length} failed and {Count(Outcome.Unprotected)} count apart, "
        + $"on {names.Count} controllers, in {results.Sum(result => result.SimulatedS) / 3600:0} simulated hours.");
    Console.WriteLine($"{failed.Count(result => result.LeftPipeLimits)} left the pipe's limits.");
    Console.WriteLine($"The band was judged in {Coverage.Of(results)}.");
    return failed.Length == 0 ? 0 : 1;
}

static Scenario Find(StationPlan plan, string run) => int.TryParse(run.Replace("seed-", ""), out int seed)
    ? RandomScenario.Of(plan, seed)
    : ScenarioFile.Library.Concat(WrongTransmitter.Sweep)
        .Concat(ScenarioFile.Read("tests/Bench/Field/once-failed.scenario.yaml"))
        .First(each => each.Name == run);

int Tell(StationPlan plan, string run)
{
    Scenario scenario = Find(plan, run);
    var story = new Story(double.Parse(Option("last") ?? "30", null), double.Parse(Option("every") ?? "1", null));
    ScenarioResult result = BenchRunner.Run(plan, scenario, options with { Watch = story.Watch });
    story.Print(result);
    return result.Outcome == Outcome.Failed ? 1 : 0;
}

// By processor time, which other work on the machine does not stretch.
static void Speed()
{
    static double CpuS() => Environment.CpuUsage.TotalTime.TotalSeconds;
    const double HourS = 3600;
    StationPlan plan = StationPlan.Derive(StationSite.All(SystemFile.Read("examples/bouira-ra.yaml"))[0]);
    var station = new SimulatedStation(plan.Site, plan.Settings);
    station.Plant.HoldLevels();
    station.Plant.Loops.SampleAsBoard(plan.Site.PumpCount);
    double best = 0;
    for (int hour = 0; hour < 60; hour++)
    {
        double startS = CpuS();
        for (int starts = 0; starts < 3; starts++)
        {
            station.Controller.Command(CommandKind.Start, -1, 0);
            station.Run(0.25 * HourS);
            station.Controller.Command(CommandKind.Stop, -1, 0);
            station.Run(HourS / 12);
        }

        best = Math.Max(best, HourS / (CpuS() - startS));
    }

    ScenarioStep[] cycle =
        [new() { Do = Act.Start }, new() { Seconds = 900 }, new() { Do = Act.Stop }, new() { Seconds = 300 }];
    var hours = new Scenario("speed", "", [.. cycle, .. cycle, .. cycle]);
    double bestJudged = Enumerable.Range(0, 60).Max(_ =>
    {
        double startS = CpuS();
        return BenchRunner.Run(plan, hours, new BenchOptions()).SimulatedS / (CpuS() - startS);
    });

    long allocated = 0;
    for (int scan = 0; scan < 36_000; scan++)
    {
        station.Controller.Command(scan % 12_000 < 9000 ? CommandKind.Start : CommandKind.Stop, -1, 0);
        station.Plant.PowerOn = scan % 20_000 is < 5000 or > 5100;
        station.Plant.Read(station.Inputs);
        long before = GC.GetAllocatedBytesForCurrentThread();
        station.Board.Firmware.Scan(station.Inputs, Limits.ScanMs);
        allocated += GC.GetAllocatedBytesForCurrentThread() - before;
        station.Board.Firmware.Service();
        station.Plant.Advance(station.Board.Firmware.Outputs);
    }

    Console.WriteLine($"Bouira RA, firmware and plant on one thread, three starts an hour: {best:0} times real time (the best of 60 hours).");
    Console.WriteLine($"The same with every check of the bench: {bestJudged:0} times real time.");
    Console.WriteLine($"Allocated in 36,000 scans with starts, stops and power cuts: {allocated} bytes.");
}
