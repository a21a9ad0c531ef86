using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// Builds the plant that a run is made on: the user's, the scenario's, or one drawn from the tolerances.
/// </summary>
internal static class TruePlant
{
    /// <param name="design">The site as designed, at the scenario's levels.</param>
    public static (Plant Plant, Departures? Drawn) Build(StationPlan plan, StationSite design, Scenario scenario,
        BenchOptions options)
    {
        // Its own stream, so that the plant and the story of one seed are not drawn from the same numbers.
        Random? random = scenario.Seed is { } seed && !options.Exact ? new Random(seed ^ 0x2545_F491) : null;
        Departures? drawn = random is null || options.TruePlant is not null
            ? null
            : Departures.Drawn(random, design.PumpCount, plan.ToleranceShare);
        StationSite site = options.TruePlant?.Invoke(design) ?? drawn?.Build(design) ?? design;
        site = scenario.Plant == PlantKind.WrongValve ? WithWrongValve(site) : site;
        var plant = new Plant(ZoneWatch.StartingShare(design, scenario), site, plan.Settings, scenario.Seed ?? 1);
        drawn?.Fit(plant);
        plant.HoldLevels();
        for (int channel = 0; random is not null && channel < Channel.Count; channel++)
        {
            plant.Loops.ZeroError[channel] = Hazards.SoundErrorShare * (random.NextDouble() - 0.5);
            plant.Loops.SpanError[channel] = Hazards.SoundErrorShare * (random.NextDouble() - 0.5);
        }

        // A board on a rig does its own sampling.
        if (options.Controller is null)
        {
            plant.Loops.SampleAsBoard(design.PumpCount);
        }

        return (plant, drawn);
    }

    private static StationSite WithWrongValve(StationSite site)
    {
        static Valve? Other(Valve? valve) =>
            valve is null
                ? null
                : valve with { Kind = valve.Kind == ValveKind.Gate ? ValveKind.Butterfly : ValveKind.Gate };
        return site.With(
            site.System.With(site.Station!.WithGroups(group => group with { Valve = Other(group.Valve) })));
    }
}
