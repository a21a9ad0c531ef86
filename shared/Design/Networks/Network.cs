using PumpController.Design.Numerics;

namespace PumpController.Design.Networks;

/// <summary>A pressurised pipe network with all that an EPANET file can say about it. All values are SI.</summary>
public sealed record Network
{
    /// <summary>Its title, of one or more lines.</summary>
    public string Title { get; init; } = "";

    /// <summary>Junctions, reservoirs and tanks. Results keep this order.</summary>
    public IReadOnlyList<NetworkNode> Nodes { get; init; } = [];

    /// <summary>Pipes, pumps and valves. Results keep this order.</summary>
    public IReadOnlyList<NetworkLink> Links { get; init; } = [];

    /// <summary>Simple controls, applied in this order.</summary>
    public IReadOnlyList<LinkControl> Controls { get; init; } = [];

    /// <summary>Rule-based controls.</summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>How the hydraulics are solved.</summary>
    public HydraulicOptions Options { get; init; } = new();

    /// <summary>The length and the steps of a run.</summary>
    public NetworkTimes Times { get; init; } = new();

    /// <summary>What is followed through the water, if anything.</summary>
    public QualityOptions Quality { get; init; } = new();

    /// <summary>What pumping costs.</summary>
    public EnergyOptions Energy { get; init; } = new();

    /// <summary>The same network, solved to another accuracy, with at least 1,000 trials to reach it.</summary>
    public Network WithAccuracy(double accuracy) => this with
    {
        Options = Options with { Accuracy = Require.InRange(accuracy, 1e-12, 0.1, "accuracy"), Trials = Math.Max(Options.Trials, 1000) },
    };
}

/// <summary>Multipliers that follow one another at the pattern step, and then repeat.</summary>
public sealed record TimePattern(string Id, IReadOnlyList<double> Factors)
{
    /// <summary>The multiplier in a period, counted from zero.</summary>
    public double At(long period) => Factors[(int)(period % Factors.Count)];
}

/// <summary>A named curve. What uses it says what its axes are.</summary>
public sealed record NetworkCurve(string Id, Polyline Points);

/// <summary>A place on the map, in the map's own units.</summary>
public readonly record struct MapPoint(double X, double Y);
