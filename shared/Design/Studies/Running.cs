using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>How the system runs at the peak.</summary>
/// <param name="Inlets">The throttled valves that hold gravity mains to their design flows, by main.</param>
internal sealed record Running(FlowPlan Plan, IReadOnlyDictionary<string, Valve> Inlets, IReadOnlyDictionary<Zone, SteadyState> States)
{
    /// <summary>A zone as it runs: at peak demand, with its inlet valves.</summary>
    public WaterSystem Part(Zone zone, WaterSystem system)
    {
        WaterSystem part = Plan.AtPeak(zone.Cut(system));
        return part with { Mains = [.. part.Mains.Select(main => main with { Valve = main.Valve ?? Inlets.GetValueOrDefault(main.Name) })] };
    }

    public SteadyState StateOf(Main main) => States[Plan.ZoneOf(main)];

    public double FlowM3PerS(Main main) => StateOf(main).MainFlowM3PerS(main.Name);

    /// <summary>The grade line over each point of a main's profile.</summary>
    public IEnumerable<(double ChainageM, double LevelM, double HeadM)> GradeLine(Main main, Water water)
    {
        (double startM, double lossM) = (StateOf(main).HeadM(main.From), main.HeadLossM(FlowM3PerS(main), water));
        return main.Profile.X.Where(at => at > 0 && at < main.LengthM).Prepend(0).Append(main.LengthM)
            .Select(at => (at, main.Profile.At(at), startM - lossM * at / main.LengthM));
    }
}
