using PumpController.Design.Studies;

namespace PumpController.Design.Systems;

/// <summary>Everything hydraulic that a system file describes. Levels are above datum, and all values are SI.</summary>
public sealed partial record WaterSystem
{
    /// <summary>Its title.</summary>
    public string Name { get; init; } = "";

    /// <summary>What it carries.</summary>
    public Water Water { get; init; } = Water.Standard;

    /// <summary>The share of the Joukowsky head that an orderly start or stop may add below static or above full-duty head.</summary>
    public double SurgeBand { get; init; } = 0.15;

    /// <summary>Whether that band was asked for. If not, a main inside its stated limits may leave it.</summary>
    public bool SurgeBandIsRequired { get; init; }

    /// <summary>Tanks, sumps and boreholes.</summary>
    public IReadOnlyList<Tank> Tanks { get; init; } = [];

    /// <summary>Where mains meet.</summary>
    public IReadOnlyList<Junction> Junctions { get; init; } = [];

    /// <summary>Pumping stations.</summary>
    public IReadOnlyList<Station> Stations { get; init; } = [];

    /// <summary>Pipes. Each end names a tank, a junction or a station's delivery header.</summary>
    public IReadOnlyList<Main> Mains { get; init; } = [];

    /// <summary>What only the design study uses: demand, prices, rules and drainage.</summary>
    public StudyBrief Brief { get; init; } = new();

    /// <summary>The tank or borehole of that name.</summary>
    public Tank Tank(string name) => Tanks.FirstOrDefault(tank => tank.Name == name) ?? throw Missing("tank", name);

    /// <summary>The station of that name.</summary>
    public Station Station(string name) => Stations.FirstOrDefault(station => station.Name == name) ?? throw Missing("station", name);

    /// <summary>The main of that name.</summary>
    public Main Main(string name) => Mains.FirstOrDefault(main => main.Name == name) ?? throw Missing("main", name);

    /// <summary>The main that leaves a station.</summary>
    public Main MainFrom(Station station) => Mains.FirstOrDefault(main => main.From == station.Name) ?? throw Missing("main from station", station.Name);

    /// <summary>
    /// Where the water in a station's vessel is taken to stand if nothing says: 1 m above the pumps, or above the start of the main
    /// where they hang down a borehole.
    /// </summary>
    public double UsualVesselSurfaceM(Station station) =>
        1 + (Tank(station.SuctionTank).Aquifer is null ? station.AxisM : Math.Max(station.AxisM, MainFrom(station).Profile.At(0)));

    /// <summary>The system with one station replaced by another of the same name.</summary>
    public WaterSystem With(Station station) => this with { Stations = [.. Stations.Select(old => old.Name == station.Name ? station : old)] };

    /// <summary>The system with one main replaced by another of the same name.</summary>
    public WaterSystem With(Main main) => this with { Mains = [.. Mains.Select(old => old.Name == main.Name ? main : old)] };

    /// <summary>The system with one tank replaced by another of the same name.</summary>
    public WaterSystem With(Tank tank) => this with { Tanks = [.. Tanks.Select(old => old.Name == tank.Name ? tank : old)] };

    private static DesignException Missing(string kind, string name) => new($"there is no {kind} '{name}'");
}

/// <summary>A point where mains meet, and where water may be drawn off.</summary>
public sealed record Junction(string Name, double LevelM, double DemandM3PerS = 0)
{
    /// <summary>How its demand varies over a day, if it does. The demand is then the day's mean.</summary>
    public Demand.HourlyPattern? Pattern { get; init; }

    /// <summary>The least gauge pressure head that its consumers need, if it is not the design's usual one.</summary>
    public double? MinPressureM { get; init; }
}
