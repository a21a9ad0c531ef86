using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can take the choice of a gentle stop away from the controller, and so excuses it from the surge band.</summary>
public enum Exemption
{
    Power,
    Reset,
    Watchdog,
    EmergencyStop,
    Burst,
    Motor,
    Suction,
    Valve,
}

/// <summary>Where a tank's level stands as a scenario begins.</summary>
public enum StartLevel
{
    /// <summary>So that every duty pump is called for, and can run.</summary>
    Easy,

    /// <summary>As in the system file, unless no pump could run there.</summary>
    File,

    /// <summary>A few minutes' pumping short of stopping the pumps.</summary>
    NearLimit,

    /// <summary>For the far tank: so that no pump is called for.</summary>
    Satisfied,
}

/// <summary>How the plant of a scenario differs from its design.</summary>
public enum PlantKind
{
    AsDesigned,

    /// <summary>The pumps have gate valves, or butterfly valves where gates were designed.</summary>
    WrongValve,
}

/// <summary>A story told to a station, with what must be seen. The "always true" list is checked all through it.</summary>
public sealed record Scenario(string Name, string About, IReadOnlyList<ScenarioStep> Steps)
{
    public IReadOnlyList<Need> Needs { get; init; } = [Need.Pumps];

    public IReadOnlyList<Exemption> Exemptions { get; init; } = [];

    /// <summary>The seed that made it, if it is a random one.</summary>
    public int? Seed { get; init; }

    public PlantKind Plant { get; init; }

    public StartLevel SuctionLevel { get; init; }

    public StartLevel FarLevel { get; init; }

    /// <summary>The story is told once for each of these, which its go_to_step then leads to.</summary>
    public IReadOnlyList<PumpStep> AtEachStep { get; init; } = [];
}
