using PumpController.Design.Numerics;

namespace PumpController.Design.Surge;

/// <summary>What sets a transient off.</summary>
public enum SurgeEvent
{
    /// <summary>The power fails at full duty.</summary>
    Trip,

    /// <summary>The duty pumps start together from rest, with their valves open.</summary>
    Start,

    /// <summary>The mains' valves close in one stroke at full duty. Where no main has one, the pumps' valves do.</summary>
    Close,

    /// <summary>A pipe bursts at full duty.</summary>
    Burst,

    /// <summary>Nothing happens, which shows that the model holds still.</summary>
    None,
}

/// <summary>How a surge study is run. Every value has a default that suits most systems.</summary>
public sealed record SurgeOptions
{
    /// <summary>The stations, mains, or a network's pumps, valves or junctions that the event happens to. Empty means all that it can.</summary>
    public IReadOnlyList<string> At { get; init; } = [];

    /// <summary>Junctions whose heads are traced, beside those next to the event.</summary>
    public IReadOnlyList<string> Watch { get; init; } = [];

    /// <summary>How long to run. Default: until the event is over and the slowest swing has been through its extremes.</summary>
    public double? DurationS { get; init; }

    /// <summary>The longest time step to take. See <see cref="TransientOptions.MaxStepS"/>.</summary>
    public double? MaxStepS { get; init; }

    /// <summary>Whether a run at the default step in which the water parts, or a valve slams, is made again at finer steps.</summary>
    public bool RefineIfParted { get; init; } = true;

    /// <summary>The time into an imported network's run whose state the event starts from.</summary>
    public long NetworkTimeS { get; init; }

    /// <summary>The time before the event begins.</summary>
    public double DelayS { get; init; }

    /// <summary>How long the event takes: a valve's stroke, a burst's opening, or an imposed ramp of pump speed. Default: the equipment's own.</summary>
    public double? OverS { get; init; }

    /// <summary>A closing valve's travel (1 open, 0 shut) against time from the event's beginning, instead of an even stroke. It starts from open.</summary>
    public Polyline? Stroke { get; init; }

    /// <summary>Where a main bursts. Default: half-way along.</summary>
    public double? BurstChainageM { get; init; }

    /// <summary>A burst's area times its discharge coefficient. Default: a tenth of the pipe's section.</summary>
    public double? BurstAreaM2 { get; init; }

    /// <summary>Whether the pumps' check valves stay open, so that a trip ends in reverse flow and back-spin.</summary>
    public bool CheckValvesFail { get; init; }

    /// <summary>See <see cref="TransientOptions.ColumnSeparation"/>. Vapour pressure is checked either way.</summary>
    public bool ColumnSeparation { get; init; } = true;

    /// <summary>See <see cref="TransientOptions.UnsteadyFriction"/>.</summary>
    public bool UnsteadyFriction { get; init; }

    /// <summary>Told the fraction done, now and then.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Stops the run.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether to stop soon after a pipe passes a limit, for a trial of which only the verdict is wanted.</summary>
    internal bool StopsAtBreach { get; init; }

    /// <summary>Whether a run that has clearly failed is left at its first step, where its peaks are not wanted.</summary>
    internal bool SkipsRefiningIfFailed { get; init; }

    /// <summary>How far the event has gone at a time, from 0 to 1.</summary>
    internal double Done(double timeS, double ownS) =>
        (OverS ?? ownS) is > 0 and double overS ? Math.Clamp((timeS - DelayS) / overS, 0, 1) : HasBegun(timeS) ? 1 : 0;

    internal bool HasBegun(double timeS) => timeS > DelayS + 1e-9;

    internal double StrokeEndS(double strokeS) => Stroke?.X[^1] ?? OverS ?? strokeS;

    /// <summary>A closing valve's travel at a time.</summary>
    internal double Travel(double timeS, double strokeS)
    {
        double sinceS = timeS - DelayS;
        return Stroke is null || !HasBegun(timeS) ? 1 - Done(timeS, strokeS)
            : sinceS < Stroke.X[0] ? double.Lerp(1, Stroke.Y[0], sinceS / Stroke.X[0])
            : Stroke.At(sinceS);
    }

    internal void Check()
    {
        Require.NotNegative(DelayS, "the delay");
        Require.NotNegative(NetworkTimeS, "the time into the network's run");
        Require.NotNegative(OverS ?? 0, "the time that the event takes");
        Require.Positive(BurstAreaM2 ?? 1, "a burst's area");
        Require.NotNegative(Stroke?.X[0] ?? 0, "a stroke's first time");
        Require.That(Stroke is null || Stroke.Y.All(travel => travel is >= 0 and <= 1), "a stroke's travel must be between 0 and 1");
    }

    /// <summary>The candidates that <see cref="At"/> names. A station's name stands for its parts, which a network calls NAME.P1 and so on.</summary>
    internal T[] Chosen<T>(IEnumerable<T> candidates, Func<T, string> nameOf, string kind)
    {
        T[] all = [.. candidates];
        T[] Named(string name) => new Predicate<string>[]
        {
            id => id == name,
            id => id.Equals(name, StringComparison.OrdinalIgnoreCase),
            id => id.StartsWith(name + ".", StringComparison.OrdinalIgnoreCase),
        }.Select(fits => Array.FindAll(all, item => fits(nameOf(item)))).FirstOrDefault(found => found.Length > 0)
            ?? throw new DesignException(
                $"there is no {kind} named '{name}'" + (all.Length > 0 ? $"; try {string.Join(", ", all.Take(12).Select(nameOf))}" : ""));
        return At.Count == 0 ? all : [.. At.SelectMany(Named).DistinctBy(nameOf)];
    }
}
