using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Bench;

/// <summary>A site's steady hydraulics at its tanks' present levels, with any other station on the same main at rest.</summary>
public sealed class PumpingHydraulics
{
    private const double LeastZonePeriodS = 10;

    private readonly StationSite _site;
    private readonly Station _station;
    private readonly Lazy<Polyline> _headBySquare;
    private readonly Lazy<GroupDuty[]> _groups;
    private readonly Lazy<SteadyState> _allAtDuty;

    internal PumpingHydraulics(StationSite site)
    {
        (_site, _station) = (site, site.Station!);
        StagePumps = site.Sets is { } sets
            ? [.. sets.Stages.Select(set => set.Pumps)]
            : [.. Enumerable.Range(1, _station.Pumps.Duty).Select(count => Enumerable.Range(0, count).ToArray())];
        SteadyState[] stages = [.. StagePumps.Prepend([]).Select(pumps => Solve(pumps, 1))];
        StageFlowsM3PerS = [.. stages.Skip(1).Select(stage => stage.StationFlowM3PerS(_station.Name))];
        StaticHeadM = stages[0].HeadM(_station.Name);
        DutyHeadM = stages[^1].HeadM(_station.Name);
        Path = PathTo(site, site.FarTank?.Name ?? site.Zone!.Critical(site.Zone.PeakHour).Junction.Name);
        _headBySquare = new(SampleSystemCurve);
        _allAtDuty = new(() => SteadyState.AtDuty(site.System));
        _groups = new(() => [.. _station.Groups.Select((_, index) => new GroupDuty(site, this, index))]);
    }

    /// <summary>The station's flow with one, two... duty pumps fully open.</summary>
    public IReadOnlyList<double> StageFlowsM3PerS { get; }

    /// <summary>
    /// The pumps that give each of those flows. Of unlike pumps, a stage may have fewer than its number.
    /// </summary>
    internal IReadOnlyList<IReadOnlyList<int>> StagePumps { get; }

    /// <summary>How each group of like pumps runs.</summary>
    internal IReadOnlyList<GroupDuty> Groups => _groups.Value;

    /// <summary>Those that carry the duty, or stand by for it: all but jockeys.</summary>
    internal IEnumerable<GroupDuty> MainGroups => Groups.Where(duty => !duty.Group.IsJockey);

    public double DutyFlowM3PerS => StageFlowsM3PerS[^1];

    /// <summary>The head at the station at rest, above datum.</summary>
    public double StaticHeadM { get; }

    /// <summary>The head at the station at full duty, above datum.</summary>
    public double DutyHeadM { get; }

    /// <summary>The mains from the station to the far tank, or to a closed zone's worst draw-off.</summary>
    public IReadOnlyList<Main> Path { get; }

    /// <summary>J = a·V/g at full duty.</summary>
    public double JoukowskyM => _site.Main.WaveSpeedMPerS * DutyFlowM3PerS / _site.Main.AreaM2 / Physics.GravityMPerS2;

    /// <summary>How far an orderly start or stop may go below static or above full-duty head.</summary>
    public double BandM => _site.System.SurgeBand * JoukowskyM;

    /// <summary>Whether the station can hold a flow below what its pumps would give.</summary>
    public bool CanThrottle => _station.Groups.All(group => group.CanEaseFlow || group.IsJockey);

    /// <summary>How far other stations, or a network, can raise the head above the system curve.</summary>
    internal double BackgroundM()
    {
        if (!_site.SharesMain)
        {
            return 0;
        }

        PumpingHydraulics beside = _site.BesideOthers().Hydraulics!;
        double share = DutyFlowM3PerS > 0 ? beside.DutyFlowM3PerS / DutyFlowM3PerS : 0;
        return Math.Max(beside.StaticHeadM, beside.DutyHeadM - share * share * (DutyHeadM - StaticHeadM)) - StaticHeadM;
    }

    /// <summary>2L/a.</summary>
    public double RoundTripS => Path.Sum(main => 2 * main.LengthM / main.WaveSpeedMPerS);

    /// <summary>The period of the slowest swing: the pipe's own, lengthened by the vessel's air at static head.</summary>
    public double PeriodS
    {
        get
        {
            if (_site.Zone is not null)
            {
                // No tank holds the far end, so the water does not swing against the vessel's air.
                return Math.Max(LeastZonePeriodS, 2 * RoundTripS);
            }

            double softnessM2 = _site.System.Stations.Sum(station => station.AirVessel is { } vessel
                ? AirM3(station,
                    StaticHeadM) / (vessel.Exponent * Math.Max(1, StaticHeadM - vessel.SurfaceM + AtmosphereM))
                : 0);
            return double.Hypot(2 * RoundTripS, 2 * Math.PI * Math.Sqrt(softnessM2 * Path.Sum(main => main.LengthM / main.AreaM2) / Physics.GravityMPerS2));
        }
    }

    /// <summary>
    /// Whether the main rings too quickly for the firmware's filters to follow. Its ringing is then ended by the wall shear of changing
    /// flow, which the model of a longer main can do without.
    /// </summary>
    internal bool RingsQuickly => PeriodS < 2;

    /// <summary>The head at the station with the pumps against a shut main.</summary>
    public double ShutoffHeadM => SurfaceM(0) + _station.Groups.Max(group => group.Pumps.Curve.ShutoffHeadM);

    /// <summary>The same with only the weakest of unlike pumps, jockeys apart.</summary>
    internal double LeastShutoffHeadM =>
        SurfaceM(0) + _station.Groups.Where(group => !group.IsJockey).Min(group => group.Pumps.Curve.ShutoffHeadM);

    /// <summary>Atmosphere less vapour pressure less the pumps' level: add the suction's total head to get the NPSH available.</summary>
    public double NpshBaseM => -_site.System.Water.VapourGaugeHeadM(_station.AxisM) - _station.AxisM;

    private double AtmosphereM => _site.System.Water.HeadM(Physics.AtmosphericPressurePa(_station.AirVessel?.SurfaceM ?? _station.AxisM));

    /// <summary>The suction's water surface under a steady flow.</summary>
    public double SurfaceM(double flowM3PerS) => _site.Tank.Aquifer?.SurfaceM(flowM3PerS) ?? _site.Tank.SurfaceM;

    public double SuctionLossM(double flowM3PerS) => _station.Suction?.HeadLossM(flowM3PerS, _site.System.Water) ?? 0;

    /// <summary>The NPSH available less the NPSH required, with so many pumps each passing a flow.</summary>
    public double NpshMarginM(int pumps, double eachM3PerS) =>
        SurfaceM(pumps * eachM3PerS) + NpshBaseM - SuctionLossM(pumps * eachM3PerS) - _station.Pumps.Curve.NpshRequiredM(eachM3PerS);

    /// <summary>The group that a pump is in.</summary>
    internal GroupDuty GroupOf(int pump) => Groups[_station.GroupIndexOf(pump)];

    /// <summary>The head that the station must make to pass a steady flow.</summary>
    public double SystemHeadM(double flowM3PerS) =>
        _site.Zone is not null ? StaticHeadM : _headBySquare.Value.Extended(flowM3PerS * flowM3PerS, out _);

    /// <summary>The air that the vessel should hold when it has settled at a head.</summary>
    public double AirM3(double headM) => AirM3(_station, headM);

    private double AirM3(Station station, double headM)
    {
        AirVessel vessel = station.AirVessel ?? throw new InvalidOperationException("The station has no air vessel.");
        double areaM2 = Physics.CircleAreaM2(vessel.DiameterM);
        double chargedAtM = _site.Neighbours.Any() ? _allAtDuty.Value.HeadM(station.Name) : DutyHeadM;
        double gas = (chargedAtM - vessel.SurfaceM + AtmosphereM) * Math.Pow(vessel.AirM3, vessel.Exponent);
        double AbsoluteHeadM(double airM3) => headM - vessel.SurfaceM + AtmosphereM + (airM3 - vessel.AirM3) / areaM2;
        return Roots.Between(airM3 => gas / Math.Pow(airM3, vessel.Exponent) - AbsoluteHeadM(airM3), vessel.AirM3 * 1e-4, vessel.AirM3 * 1e4, "air volume");
    }

    private static List<Main> PathTo(StationSite site, string end)
    {
        Queue<(string Place, List<Main> Path)> open = new([(site.Name, [])]);
        HashSet<string> seen = [site.Name];
        while (true)
        {
            (string place, List<Main> path) = open.Dequeue();
            if (place == end)
            {
                return path;
            }

            bool isTank = site.System.Tanks.Any(tank => tank.Name == place);
            foreach (Main main in site.System.Mains.Where(main => !isTank && (main.From == place || main.To == place)))
            {
                string next = main.From == place ? main.To : main.From;
                if (seen.Add(next))
                {
                    open.Enqueue((next, [.. path, main]));
                }
            }
        }
    }

    internal SteadyState Solve(IReadOnlyList<int> pumps, double speed = 1) =>
        SteadyState.Of(_site.Pumped,
            station => station.Name == _station.Name ? pumps : _site.OthersRun ? station.DutyPumps : [], speed);

    private Polyline SampleSystemCurve() => new(Enumerable.Range(0, 24)
        .Select(i => Solve(StagePumps[^1], 1.1 - 0.035 * i))
        .Select(state => (Square: Math.Pow(state.StationFlowM3PerS(_station.Name), 2), HeadM: state.HeadM(_station.Name)))
        .Where(point => point.Square > 1e-4 * DutyFlowM3PerS * DutyFlowM3PerS)
        .Append((Square: 0, HeadM: StaticHeadM))
        .DistinctBy(point => point.Square)
        .OrderBy(point => point.Square));
}
