using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Board.Tests;

/// <summary>Stations with their derived settings, which take a second each and so are shared.</summary>
internal static class Plans
{
    private static readonly Lazy<StationPlan> BouiraPlan = new(() => Derive(Repository.Example("bouira-ra")));
    private static readonly Lazy<StationPlan> DrivenPlan = new(() => Of(StationGenerator.Yaml(seed: 3, duty: 1, vessel: false, Starter.Variable)));

    public static StationPlan Bouira => BouiraPlan.Value;

    public static StationPlan Driven => DrivenPlan.Value;

    public static StationPlan Of(string yaml)
    {
        using var folder = new ScratchFolder();
        return Derive(folder.Write("station.yaml", yaml));
    }

    /// <summary>The site with its tanks at levels that call every duty pump.</summary>
    public static StationSite Calling(StationPlan plan) => Applicability.AtStart(plan, ScenarioFile.Library.Single(scenario => scenario.Name == "suction-shut"));

    private static StationPlan Derive(string path) => StationPlan.Derive(StationSite.All(SystemFile.Read(path))[0]);

    /// <summary>A borehole whose panel has everything but the Modbus line.</summary>
    public static StationPlan WithPanel => field ??= Of(string.Join('\n',
        File.ReadLines(Repository.PathTo("tests/Bench/Field/panel.yaml"))
            .Where(line => !line.Contains("modbus:") && !line.Contains("devices:") && !line.Contains("Meter:"))));
}
