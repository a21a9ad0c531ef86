using System.Collections.Concurrent;
using PumpController.Files.Systems;

namespace PumpController.Bench.Tests;

/// <summary>Derives each station's settings once for all tests.</summary>
internal static class Plans
{
    private static readonly ConcurrentDictionary<string, Lazy<StationPlan>> Derived = new();

    public static string BouiraText { get; } = File.ReadAllText(Repository.Example("bouira-ra"));

    public static StationPlan Bouira => Of("bouira-ra");

    /// <summary>"file" or "file/station" for an example, or "generated-SEED".</summary>
    public static StationPlan Of(string name) => Derived.GetOrAdd(name, _ => new(() =>
    {
        string[] parts = name.Split('/');
        SystemFile file = name.Split('-') is ["generated", var seed] ? SystemFile.Parse(name, StationGenerator.Yaml(int.Parse(seed, null))) : SystemFile.Read(Repository.Example(parts[0]));
        return StationPlan.Derive(StationSite.Of(file, parts.ElementAtOrDefault(1) ?? StationSite.Names(file.System)[0]));
    })).Value;

    public static StationPlan From(string text) => StationPlan.Derive(StationSite.All(SystemFile.Parse("test.yaml", text))[0]);

    public static Scenario Scenario(string name) => ScenarioFile.Library.Single(scenario => scenario.Name == name);

    public static string Failures(IEnumerable<ScenarioResult> results) =>
        string.Join('\n', results.Where(result => result.Outcome != Outcome.Passed).Select(result => $"{result.Scenario.Name}: {result.Message}"));
}
