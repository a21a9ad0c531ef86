using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>How a bench run is made.</summary>
public sealed record BenchOptions
{
    /// <summary>Keep a sample of the plant every so many scans; 0 keeps none.</summary>
    public int SampleEveryScans { get; init; }

    /// <summary>Gives a freshly booted controller for each run, in place of the simulated board. Runs are then made one at a time.</summary>
    public Func<StationPlan, IBenchController>? Controller { get; init; }

    /// <summary>Turns the site as designed into the plant as it really is.</summary>
    public Func<StationSite, StationSite>? TruePlant { get; init; }

    /// <summary>Told the fraction done.</summary>
    public Action<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Faults that the firmware never raises, to show that the bench then fails.</summary>
    internal long DisabledFaults { get; init; }

    /// <summary>Changes the settings that the firmware gets, but not what the bench holds it to, to the same end.</summary>
    internal Action<StationSettings>? Tamper { get; init; }
}

/// <summary>How a scenario ended.</summary>
public enum Outcome
{
    Passed,
    Failed,

    /// <summary>It does not apply to this site, or to this controller.</summary>
    Skipped,
}

/// <summary>The plant's true state at one moment.</summary>
/// <param name="Pumps">Each pump's share of rated speed, then its valve's share of travel, in turn.</param>
public sealed record Sample(double TimeS, double HeadM, double FlowM3PerS, double BandLowM, double BandHighM, double[] Pumps)
{
    internal static Sample Of(Plant plant, double lowM, double highM) => new(
        Math.Round(plant.TimeS, 3), plant.HeadM, plant.FlowM3PerS, lowM, highM,
        [.. plant.Pumps.SelectMany(unit => new[] { unit.Pump.Speed, unit.Valve?.Travel ?? 1 }), .. plant.InletValve is { } inlet ? new[] { inlet.Travel } : []]);
}

/// <summary>What one scenario showed at one site.</summary>
/// <param name="Message">Why it failed or was skipped.</param>
public sealed record ScenarioResult(StationPlan Plan, Scenario Scenario, Outcome Outcome, string Message, double SimulatedS)
{
    /// <summary>Of the run that failed, or else of the last.</summary>
    public IReadOnlyList<Sample> Samples { get; init; } = [];

    /// <summary>The journal of that run.</summary>
    public IReadOnlyList<EventRecord> Events { get; init; } = [];
}
