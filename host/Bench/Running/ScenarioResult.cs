using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>How a scenario ended.</summary>
public enum Outcome
{
    Passed,
    Failed,

    /// <summary>It does not apply to this site, or to this controller.</summary>
    Skipped,

    /// <summary>
    /// It meets a hazard that the site's instruments cannot show. That is neither a pass nor the controller's failure.
    /// </summary>
    Unprotected,
}

/// <summary>The plant's true state at one moment.</summary>
/// <param name="Pumps">Each pump's share of rated speed, then its valve's share of travel, in turn.</param>
public sealed record Sample(double TimeS, double HeadM, double FlowM3PerS, double BandLowM, double BandHighM, double[] Pumps)
{
    internal static Sample Of(Plant plant, double lowM, double highM)
    {
        IEnumerable<double> pumps = plant.Pumps.SelectMany(unit => new[] { unit.Pump.Speed, unit.Valve?.Travel ?? 1 });
        return new(Math.Round(plant.TimeS, 3), plant.HeadM, plant.FlowM3PerS, lowM,
            highM, plant.InletValve is { } inlet ? [.. pumps, inlet.Travel] : [.. pumps]);
    }
}

/// <summary>What one scenario showed at one site.</summary>
/// <param name="Message">Why it failed, was skipped or counts apart.</param>
public sealed record ScenarioResult(StationPlan Plan, Scenario Scenario, Outcome Outcome, string Message, double SimulatedS)
{
    /// <summary>Of the run that failed, or else of the last.</summary>
    public IReadOnlyList<Sample> Samples { get; init; } = [];

    /// <summary>The journal of that run.</summary>
    public IReadOnlyList<EventRecord> Events { get; init; } = [];

    /// <summary>How much of it was held to the band.</summary>
    public Coverage Coverage { get; init; } = Coverage.None;

    /// <summary>Which check it failed, if any.</summary>
    public FailureKind? Failure { get; init; }

    /// <summary>Whether that failure took a main to vapour pressure or above its allowable pressure.</summary>
    public bool LeftPipeLimits { get; init; }
}
