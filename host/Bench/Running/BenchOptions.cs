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

    /// <summary>
    /// Makes random runs on the plant as designed and with exact instruments, to tell what a failure comes from.
    /// </summary>
    internal bool Exact { get; init; }

    /// <summary>Shown the run after every scan, to tell its story.</summary>
    internal Action<BenchRun>? Watch { get; init; }
}
