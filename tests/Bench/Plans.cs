using System.Collections.Concurrent;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>Derives each station's settings, and runs each built-in scenario on it, once for all tests.</summary>
internal static class Plans
{
    private static readonly ConcurrentDictionary<string, Lazy<StationPlan>> Derived = new();
    private static readonly ConcurrentDictionary<(string Site, string Scenario), Lazy<ScenarioResult>> Told = new();
    private static readonly Lazy<IReadOnlyList<Scenario>> OnceFailed =
        new(() => ScenarioFile.Read(Repository.PathTo("tests/Bench/Field/once-failed.scenario.yaml")));

    public static string BouiraText { get; } = File.ReadAllText(Repository.Example("bouira-ra"));

    public static StationPlan Bouira => Of("bouira-ra");

    /// <summary>"file" or "file/station" for an example or one of Stations/, or "generated-SEED".</summary>
    public static StationPlan Of(string name) => Derived.GetOrAdd(name, _ => new(() =>
    {
        string[] parts = name.Split('/');
        string own = Repository.PathTo($"tests/Bench/Stations/{parts[0]}.yaml");
        own = parts[0] == "panel" ? Repository.PathTo("tests/Bench/Field/panel.yaml") : own;
        SystemFile file = name.Split('-') is ["generated", var seed]
            ? SystemFile.Parse(name, StationGenerator.Yaml(int.Parse(seed, null)))
            : SystemFile.Read(File.Exists(own) ? own : Repository.Example(parts[0]));
        return StationPlan.Derive(StationSite.Of(file, parts.ElementAtOrDefault(1) ?? StationSite.Names(file.System)[0]));
    })).Value;

    public static StationPlan From(string text) =>
        Derived.GetOrAdd(text, _ => new(() => StationPlan.Derive(StationSite.All(SystemFile.Parse("test.yaml", text))[0]))).Value;

    /// <summary>How a built-in scenario goes at a site.</summary>
    public static ScenarioResult Result(string site, string scenario) =>
        Told.GetOrAdd((site, scenario), _ => new(() => BenchRunner.Run(Of(site), Scenario(scenario), new BenchOptions()))).Value;

    public static Scenario Scenario(string name) => ScenarioFile.Library.Single(scenario => scenario.Name == name);

    /// <summary>Tells the kept story of a random run that the firmware has failed.</summary>
    public static void AssertSeedPasses(StationPlan plan, int seed)
    {
        Scenario story = OnceFailed.Value.Single(each => each.Name.EndsWith($"-{seed}", StringComparison.Ordinal));
        Assert.Equal("", Failures([BenchRunner.Run(plan, story, new BenchOptions())]));
    }

    /// <summary>A station at steady levels, some time after it was told to start that many pumps, or all for 0.</summary>
    public static SimulatedStation Started(StationPlan plan, int pumps, double forS)
    {
        var station = new SimulatedStation(plan.Site, plan.Settings);
        station.Plant.HoldLevels();
        station.Run(2);
        station.Controller.Command(CommandKind.Start, -1, pumps);
        station.Run(forS);
        return station;
    }

    public static string Failures(IEnumerable<ScenarioResult> results) =>
        string.Join('\n', results.Where(result => result.Outcome is Outcome.Failed or Outcome.Skipped)
            .Select(result => $"{result.Scenario.Name}: {result.Message}"));
}
