namespace PumpController.Design.Systems;

/// <summary>What a transient needs to know about a network, and an EPANET file cannot say.</summary>
public sealed record NetworkEquipment
{
    /// <summary>The wave speed that is assumed where none is given.</summary>
    public const double AssumedWaveSpeedMPerS = 1000;

    /// <summary>What holds for every pipe that has no value of its own.</summary>
    public PipeRating AllPipes { get; init; } = new();

    /// <summary>Single pipes, by their ids.</summary>
    public IReadOnlyDictionary<string, PipeRating> Pipes { get; init; } = new Dictionary<string, PipeRating>();

    /// <summary>Pumps, by their ids. Only the inertia, flywheel, speed and check valve are read; an inertia left out is estimated.</summary>
    public IReadOnlyDictionary<string, PumpSet> Pumps { get; init; } = new Dictionary<string, PumpSet>();

    /// <summary>Valves, by their ids. One that is left out closes as a butterfly valve in 30 s.</summary>
    public IReadOnlyDictionary<string, (ValveKind Kind, double StrokeS)> Valves { get; init; } = new Dictionary<string, (ValveKind, double)>();

    /// <summary>Surge devices, each at a junction. Their chainages are not read.</summary>
    public IReadOnlyList<(string Junction, SurgeDevice Device)> Devices { get; init; } = [];
}

/// <summary>A network pipe's wave speed and its limits of gauge pressure, each if it is known.</summary>
public sealed record PipeRating(double? WaveSpeedMPerS = null, double? AllowablePressurePa = null, double? MinPressureM = null);

public sealed partial record WaterSystem
{
    /// <summary>What a transient needs to know about the imported network.</summary>
    public NetworkEquipment NetworkEquipment { get; init; } = new();

    /// <summary>Whether water passes between its own mains and the imported network other than through a tank.</summary>
    internal bool JoinsImportedNetwork => ImportedNetwork?.Nodes.Select(node => node.Id)
        .Intersect(Junctions.Select(junction => junction.Name).Concat(Stations.Select(station => station.Name))).Any() == true;
}
