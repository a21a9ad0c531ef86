using System.Diagnostics;
using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

// Run from the checkout's root.
//   speed                     simulated time over real time, and what a scan allocates
//   scenarios [STATIONS]      every scenario, on the examples, the tests' unusual stations and so many generated ones
//   seeds [RUNS] [FIRST]      so many random runs, spread over those with 24 generated stations
//   write SEED                prints a generated station's system file
int Number(int index, int usual) => args.Length > index ? int.Parse(args[index], null) : usual;
switch (args.FirstOrDefault() ?? "speed")
{
    case "scenarios":
        return Report([.. Plans(Number(1, 24)).SelectMany(plan => BenchRunner.RunAll(plan))]);
    case "seeds":
        StationPlan[] plans = Plans(24);
        (StationPlan, Scenario) Job(int seed) => (plans[seed % plans.Length], RandomScenario.Of(plans[seed % plans.Length], seed));
        return Report(BenchRunner.Run([.. Enumerable.Range(Number(2, 1), Number(1, 10_000)).Select(Job)], new BenchOptions()));
    case "write":
        Console.Write(Generated(Number(1, 1)));
        return 0;
    default:
        Speed();
        return 0;
}

// Every sixth has a drive, every sixth a soft starter, and half of those no valve.
static string Generated(int seed) => StationGenerator.Yaml(
    seed, starter: (seed % 6) switch { 4 => Starter.Soft, 5 => Starter.Variable, _ => Starter.Direct }, valve: seed % 12 < 10);

static SystemFile BouiraWith(string sensors) => SystemFile.Parse("bouira-ra.yaml", File.ReadAllText("examples/bouira-ra.yaml")
    .Replace("name: Bouira booster RA", $"name: \"Bouira, {sensors}\"").Replace("    air_vessel:", $"    sensors: {{{sensors}}}\n    air_vessel:"));

static StationPlan[] Plans(int generated)
{
    string[] examples = ["bouira-ra", "bouira-gravity", "bouira-f5", "tichy-haf-cascade", "chlef-sr4-sr5", "ain-kercha"];
    string[] fewerSensors = ["without: [flow]", "without: [flow], flow_pulse: 10 l", "without: [valve_position]", "without: [main_pressure]"];
    IEnumerable<SystemFile> files = examples.Select(name => SystemFile.Read($"examples/{name}.yaml"))
        .Concat(Directory.GetFiles("tests/Bench/Stations", "*.yaml").Order(StringComparer.Ordinal).Select(path => SystemFile.Read(path)))
        .Concat(fewerSensors.Select(BouiraWith))
        .Concat(Enumerable.Range(1, generated).Select(seed => SystemFile.Parse($"generated-{seed}", Generated(seed))));
    StationPlan[] plans = [.. files.SelectMany(StationSite.All).AsParallel().AsOrdered().Select(site => StationPlan.Derive(site))];
    foreach (StationPlan plan in plans.Where(plan => plan.Envelope is { IsBand: false }))
    {
        Console.WriteLine($"{plan.Site.System.Name}, {plan.Site.Name}: {plan.Checks.First(check => check.Subject == "Surge band").Finding}");
    }

    return plans;
}

static int Report(IReadOnlyList<ScenarioResult> results)
{
    ScenarioResult[] failed = [.. results.Where(result => result.Outcome == Outcome.Failed)];
    foreach (ScenarioResult result in failed)
    {
        Console.WriteLine($"FAIL {result.Plan.Site.System.Name}, {result.Plan.Site.Name}, {result.Scenario.Name}: {result.Message}");
    }

    (int controllers, double hours) = (results.DistinctBy(result => result.Plan).Count(), results.Sum(result => result.SimulatedS) / 3600);
    Console.WriteLine($"{results.Count - failed.Length} passed, {failed.Length} failed, on {controllers} controllers, in {hours:0} simulated hours.");
    return failed.Length == 0 ? 0 : 1;
}

static void Speed()
{
    const double HourS = 3600;
    StationPlan plan = StationPlan.Derive(StationSite.All(SystemFile.Read("examples/bouira-ra.yaml"))[0]);
    var station = new SimulatedStation(plan.Site, plan.Settings);
    station.Plant.HoldLevels();
    double best = 0;
    for (int hour = 0; hour < 60; hour++)
    {
        long start = Stopwatch.GetTimestamp();
        for (int cycle = 0; cycle < 3; cycle++)
        {
            station.Controller.Command(CommandKind.Start, -1, 0);
            station.Run(0.25 * HourS);
            station.Controller.Command(CommandKind.Stop, -1, 0);
            station.Run(HourS / 12);
        }

        best = Math.Max(best, HourS / Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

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
    Console.WriteLine($"Allocated in 36,000 scans with starts, stops and power cuts: {allocated} bytes.");
}
