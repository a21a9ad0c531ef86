namespace PumpController.Design.Networks;

/// <summary>A junction, reservoir or tank.</summary>
/// <param name="ElevationM">The level that its pressure is measured from.</param>
public abstract record NetworkNode(string Id, double ElevationM)
{
    /// <summary>Where it is drawn.</summary>
    public MapPoint? Position { get; init; }

    /// <summary>Its concentration per litre, or its water's age in hours, at the start.</summary>
    public double InitialQuality { get; init; }

    /// <summary>The chemical added here, if any.</summary>
    public QualitySource? Source { get; init; }
}

/// <summary>A node whose head is to be found.</summary>
public sealed record JunctionNode(string Id, double ElevationM) : NetworkNode(Id, ElevationM)
{
    /// <summary>What is drawn here. A negative demand is an inflow.</summary>
    public IReadOnlyList<NodeDemand> Demands { get; init; } = [];

    /// <summary>What an emitter here discharges under one metre of pressure, or zero.</summary>
    public double EmitterM3PerS { get; init; }
}

/// <summary>One category of demand at a junction.</summary>
public sealed record NodeDemand(double BaseM3PerS, TimePattern? Pattern = null, string Category = "");

/// <summary>A source or sink of any size, whose head is its elevation.</summary>
public sealed record ReservoirNode(string Id, double ElevationM) : NetworkNode(Id, ElevationM)
{
    /// <summary>What its head is multiplied by as time passes.</summary>
    public TimePattern? HeadPattern { get; init; }
}

/// <summary>A tank. Its levels are depths above its elevation.</summary>
public sealed record TankNode(string Id, double ElevationM, double LevelM, double MinLevelM, double MaxLevelM, double DiameterM) : NetworkNode(Id, ElevationM)
{
    /// <summary>What it holds at its lowest level, or zero to take that from its diameter.</summary>
    public double MinVolumeM3 { get; init; }

    /// <summary>Volume in m³ against level in m, if it is not a cylinder.</summary>
    public NetworkCurve? VolumeCurve { get; init; }

    /// <summary>Whether it spills when full. If not, its inlets shut.</summary>
    public bool CanOverflow { get; init; }

    /// <summary>How its water mixes.</summary>
    public TankMixing Mixing { get; init; }

    /// <summary>With two compartments, the share of the full volume that the inlet's one takes.</summary>
    public double MixingFraction { get; init; } = 1;

    /// <summary>The coefficient of reaction in its water, per second. Decay is negative.</summary>
    public double BulkRatePerS { get; init; }
}

/// <summary>How water mixes in a tank.</summary>
public enum TankMixing
{
    /// <summary>At once and completely.</summary>
    Complete,

    /// <summary>In an inlet compartment, which spills into a second one.</summary>
    TwoCompartments,

    /// <summary>Not at all: the oldest water leaves first.</summary>
    FirstInFirstOut,

    /// <summary>Not at all: the newest water leaves first.</summary>
    LastInFirstOut,
}

/// <summary>A chemical added at a node.</summary>
/// <param name="Strength">Mass per second for <see cref="SourceKind.Mass"/>, else mass per litre.</param>
public sealed record QualitySource(SourceKind Kind, double Strength, TimePattern? Pattern = null);

/// <summary>How a source adds its chemical.</summary>
public enum SourceKind
{
    /// <summary>As the concentration of water that enters the network here.</summary>
    Concentration,

    /// <summary>At a fixed rate.</summary>
    Mass,

    /// <summary>Up to a fixed concentration.</summary>
    SetPoint,

    /// <summary>As a fixed rise in concentration.</summary>
    FlowPaced,
}
