using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Studies;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>
/// What one controller looks after, cut out of a system at the tanks around it: a station with its mains and its inlet valve,
/// or a gravity main's valve alone. Tanks part the waves, so the rest of the system is only inflow and outflow to it.
/// </summary>
public sealed class StationSite
{
    private StationSite(
        string name, WaterSystem system, StationControl control, string tank, string? farTank, string? inlet,
        PumpSets? sets = null,
        bool othersRun = false)
    {
        (Name, System, Control, OthersRun) = (name, system, control, othersRun);
        Station = system.Stations.FirstOrDefault(station => station.Name == name);
        Tank = system.Tank(tank);
        FarTank = farTank is null ? null : system.Tank(farTank);
        Inlet = inlet is null ? null : system.Main(inlet);
        Main = Station is null ? Inlet! : system.MainFrom(Station);
        Zone = Station is { Holds: not null } ? ClosedZone.Of(system, Station) : null;
        Pumped = Zone?.AgainstSetPoint() ?? system;
        Sets = Station is { HasUnlikePumps: true } ? sets ?? PumpSets.Of(Pumped, Pumped.Station(name)) : null;
        Hydraulics = Station is null ? null : new PumpingHydraulics(this);
    }

    /// <summary>The station's name, or the gravity main's.</summary>
    public string Name { get; }

    /// <summary>The part of the system that this controller's actions reach.</summary>
    public WaterSystem System { get; }

    public StationControl Control { get; }

    /// <summary>The pumps, or null at a site with only a valve.</summary>
    public Station? Station { get; }

    /// <summary>The site's own tank: the one that the pumps draw from, and the inlet valve fills.</summary>
    public Tank Tank { get; }

    /// <summary>The tank that the pumps fill.</summary>
    public Tank? FarTank { get; }

    /// <summary>The closed zone whose pressure the station holds, in place of a far tank.</summary>
    public ClosedZone? Zone { get; }

    /// <summary>The main that leaves the station, or else the gravity main.</summary>
    public Main Main { get; }

    /// <summary>The gravity main whose valve fills the site's tank, if any.</summary>
    public Main? Inlet { get; }

    /// <summary>The steady hydraulics of the pumps, or null at a site with only a valve.</summary>
    public PumpingHydraulics? Hydraulics { get; }

    /// <summary>What pumps at full speed work against: the system, or a closed zone's set point.</summary>
    internal WaterSystem Pumped { get; }

    /// <summary>
    /// The sets in which unlike pumps run, as found for the file. Other levels or equipment do not change them.
    /// </summary>
    internal PumpSets? Sets { get; }

    /// <summary>The other stations that pump into its main, in the file's order.</summary>
    internal IEnumerable<Station> Neighbours => System.Stations.Where(station => station.Name != Name);

    /// <summary>Whether other stations, or a network, can raise the head in its main.</summary>
    internal bool SharesMain => Station is not null && (Neighbours.Any() || FarTank is { BackgroundM: > 0 });

    /// <summary>Whether those are at full duty. Otherwise they are at rest.</summary>
    internal bool OthersRun { get; }

    public int PumpCount => Station?.Pumps.Count ?? 0;

    /// <summary>Whether the pumps are there to empty their tank, so that to stop them is to spill it.</summary>
    public bool IsWetWell => Station is not null && Control.Mode == ControlMode.SuctionLevel && Tank.Aquifer is null;

    /// <summary>Whether a float valve at the far tank shuts the main, as the schemes without a pilot wire need.</summary>
    public bool HasFloatValve => Control.FarSource is FarLevelSource.LowFlow or FarLevelSource.HighPressure || Control.FarLostRule == FarLevelLostRule.Trial;

    /// <summary>The tanks besides the far tank that the pumped mains lead into.</summary>
    internal IEnumerable<Tank> OtherTanksFed =>
        System.Tanks.Where(tank => tank != FarTank && tank != Tank && System.Mains.Any(main => main != Inlet && (main.To == tank.Name || main.From == tank.Name)));

    /// <summary>Every controller that a file calls for.</summary>
    public static IReadOnlyList<StationSite> All(SystemFile file) => [.. Names(file.System).Select(name => Of(file, name))];

    /// <summary>Each station, then each valved gravity main that no station's controller looks after.</summary>
    public static IReadOnlyList<string> Names(WaterSystem system) =>
    [
        .. system.Stations.Select(station => station.Name),
        .. system.Mains.Where(main => IsInlet(system, main) && system.Stations.All(station => InletOf(system, station) != main)).Select(main => main.Name),
    ];

    public static StationSite Of(SystemFile file, string name)
    {
        WaterSystem system = NetworkEquivalent.Applied(file.System);
        if (system.Stations.FirstOrDefault(candidate => candidate.Name == name) is not { } station)
        {
            Require.That(Names(system).Contains(name), $"there is no station '{name}'; the file has {string.Join(", ", Names(system).DefaultIfEmpty("none"))}");
            Main gravity = system.Main(name);
            return new StationSite(name, Cut(system, [gravity], []), new StationControl(), gravity.To, null, name);
        }

        Require.That(station.Pumps.Count <= Limits.MaxPumps,
            $"station '{name}' has {station.Pumps.Count} pumps, and a controller runs at most {Limits.MaxPumps}");
        (List<Main> mains, List<string> tanks) = Downstream(system, station);
        StationControl control = file.Controls[name];
        Require.That(mains.Any(main => main.StandsForNetwork) || !NetworkEquivalent.Joins(file.System, mains),
            $"the mains of station '{name}' join the network at several places, or beside a tank of their own: let them end at one junction");
        string? far = mains.FirstOrDefault(main => main.StandsForNetwork)?.To ?? control.FarTank ?? tanks.FirstOrDefault(tank => tank != station.SuctionTank);
        Require.That(station.Holds is not null || far is not null && tanks.Contains(far),
            $"no main leads from station '{name}' to {(far is null ? "another tank" : $"tank '{far}'")}");
        Main? inlet = InletOf(system, station);
        Station[] stations = [.. system.Stations.Where(other => mains.Any(main => main.From == other.Name))];
        WaterSystem part = Cut(system, inlet is null ? mains : [.. mains.Append(inlet).Distinct()], stations);
        return new StationSite(name, part, control, station.SuctionTank, far, inlet?.Name);
    }

    /// <summary>The same site with other depths of water in its two tanks. A borehole finds its own.</summary>
    public StationSite AtLevels(double? tankM, double? farM)
    {
        WaterSystem system = tankM is { } own && Tank.Aquifer is null ? System.With(Tank with { LevelM = own }) : System;
        return With(farM is { } far && FarTank is not null ? system.With(FarTank with { LevelM = far }) : system);
    }

    /// <summary>The same site with other equipment.</summary>
    public StationSite With(WaterSystem system) =>
        new(Name, system, Control, Tank.Name, FarTank?.Name, Inlet?.Name, SetsFor(system), OthersRun);

    public StationSite With(StationControl control) =>
        new(Name, System, control, Tank.Name, FarTank?.Name, Inlet?.Name, Sets, OthersRun);

    /// <summary>The same site with the other stations at full duty, and a network at its highest head.</summary>
    internal StationSite BesideOthers()
    {
        Tank raised = FarTank! with { FloorM = FarTank.FloorM + FarTank.BackgroundM, BackgroundM = 0 };
        return new(Name, System.With(raised), Control, Tank.Name, raised.Name, Inlet?.Name, Sets, othersRun: true);
    }

    /// <summary>The gravity main and its valve, without the pumps.</summary>
    public StationSite InletAlone() => new(Inlet!.Name, Cut(System, [Inlet], []), new StationControl(), Tank.Name, null, Inlet.Name);

    public bool Has(Instrument instrument) => !Control.Without.Contains(instrument) && instrument switch
    {
        Instrument.SuctionLevel => true,
        _ when Station is null => false,
        Instrument.SuctionPressure or Instrument.SuctionFloat or Instrument.PumpPressure => Tank.Aquifer is null,
        Instrument.VesselLevel => Station.AirVessel is not null,
        Instrument.ValvePosition => Station.Groups.Any(group => group.Valve is not null),
        Instrument.SuctionHighFloat => IsWetWell && Has(Instrument.SuctionFloat),
        Instrument.FarFloats => Zone is null && Control.FarSource is FarLevelSource.Probe or FarLevelSource.Floats,
        _ => true,
    };

    private PumpSets? SetsFor(WaterSystem system)
    {
        static IEnumerable<(int, int)> Counts(Station station) =>
            station.Groups.Select(group => (group.Duty, group.Pumps.Count));
        return Sets is not null && Counts(system.Station(Name)).SequenceEqual(Counts(Station!)) ? Sets : null;
    }

    private static bool IsInlet(WaterSystem system, Main main) =>
        main.Valve is not null && system.Tanks.Any(tank => tank.Name == main.From)
            && system.Tanks.Any(tank => tank.Name == main.To && tank is { Aquifer: null, IsOutfall: false })
        && system.Tank(main.From).SurfaceM > system.Tank(main.To).SurfaceM;

    // Where several stations draw from one tank, the first looks after its inlet.
    private static Main? InletOf(WaterSystem system, Station station) =>
        system.Stations.First(other => other.SuctionTank == station.SuctionTank) != station ? null
        : system.Mains.FirstOrDefault(main => main.To == station.SuctionTank && IsInlet(system, main));

    private static (List<Main> Mains, List<string> Tanks) Downstream(WaterSystem system, Station station)
    {
        List<Main> mains = [];
        List<string> tanks = [];
        List<string> places = [station.Name];
        for (int i = 0; i < places.Count; i++)
        {
            foreach (Main main in system.Mains.Where(main => main.From == places[i] || main.To == places[i]).Except(mains).ToList())
            {
                mains.Add(main);
                string next = main.From == places[i] ? main.To : main.From;
                (system.Tanks.Any(tank => tank.Name == next) ? tanks : places).Add(next);
            }
        }

        return (mains, tanks);
    }

    private static WaterSystem Cut(WaterSystem system, List<Main> mains, Station[] stations)
    {
        HashSet<string> places = [.. mains.SelectMany(main => new[] { main.From, main.To }), .. stations.Select(station => station.SuctionTank)];
        SteadyState duty = SteadyState.AtDuty(system);
        double Outside(Func<Main, string> end, string tank) =>
            system.Mains.Except(mains).Where(main => end(main) == tank).Sum(main => Math.Max(0, duty.MainFlowM3PerS(main.Name)));
        return new WaterSystem
        {
            Name = system.Name,
            Water = system.Water,
            Brief = new StudyBrief { Rules = system.Brief.Rules },
            SurgeBand = system.SurgeBand,
            SurgeBandIsRequired = system.SurgeBandIsRequired,
            Mains = mains,
            Stations = stations,
            Junctions = [.. system.Junctions.Where(junction => places.Contains(junction.Name))],
            Tanks = [.. system.Tanks.Where(tank => places.Contains(tank.Name)).Select(tank => tank with
            {
                InflowM3PerS = tank.InflowM3PerS + Outside(main => main.To, tank.Name),
                OutflowM3PerS = tank.OutflowM3PerS + Outside(main => main.From, tank.Name)
                    + system.Stations.Except(stations).Where(other => other.SuctionTank == tank.Name).Sum(other => duty.StationFlowM3PerS(other.Name)),
            })],
        };
    }
}
