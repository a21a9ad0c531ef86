using PumpController.Design.Demand;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Planning;

/// <summary>
/// Planned stations that share water, with their mains and tanks. The rest of the district is only a draw on those
/// tanks.
/// </summary>
internal sealed class PlannedSystem
{
    private readonly WaterSystem _district;
    private readonly SteadyState _duty;

    private PlannedSystem(IReadOnlyList<StationSite> sites, WaterSystem district)
    {
        (Sites, _district, _duty) = (sites, district, SteadyState.AtDuty(district));
        System = sites[0].System with
        {
            Stations = [.. sites.SelectMany(site => site.System.Stations).DistinctBy(station => station.Name)],
            Junctions = [.. sites.SelectMany(site => site.System.Junctions).DistinctBy(junction => junction.Name)],
            Mains = [.. sites.SelectMany(PumpedMains).DistinctBy(main => main.Name)],
            Tanks = [.. sites.SelectMany(TanksOf).Distinct().Select(district.Tank)],
        };
    }

    public IReadOnlyList<StationSite> Sites { get; }

    public WaterSystem System { get; }

    /// <summary>Groups the sites that ask for a plan by the tanks that they share.</summary>
    public static List<PlannedSystem> Of(IEnumerable<(StationSite Site, WaterSystem District)> all)
    {
        List<(List<StationSite> Sites, WaterSystem District)> groups = [];
        foreach ((StationSite site, WaterSystem district) in all.Where(one => one.Site.Control.IsPlanned))
        {
            var joined = groups.FindAll(group => group.Sites.SelectMany(TanksOf).Intersect(TanksOf(site)).Any());
            groups.RemoveAll(joined.Contains);
            groups.Add(([.. joined.SelectMany(group => group.Sites), site], district));
        }

        return [.. groups.Select(group => new PlannedSystem(group.Sites, group.District))];
    }

    /// <summary>Whether a planned station follows the tank's level.</summary>
    public bool IsFilled(Tank tank) => Sites.Any(site => site.FarTank!.Name == tank.Name);

    /// <summary>Whether the planned stations' flows tell all that they do to the tank.</summary>
    public bool CanBalance(Tank tank) => IsFilled(tank) && Sites.Where(site => TanksOf(site).Contains(tank.Name))
        .All(site => site.Tank.Name == tank.Name || PumpedMains(site).Count() == site.Hydraulics!.Path.Count
            && site.System.Junctions.All(junction => junction.DemandM3PerS == 0));

    /// <summary>
    /// The level to leave for a station that draws from a tank and is not planned: a usual suction stop.
    /// </summary>
    public double FloorForOthersM(Tank tank)
    {
        const double UsualStopShare = 0.2;
        bool isDrawnOn = _district.Stations.Any(station =>
            station.SuctionTank == tank.Name && Sites.All(site => site.Name != station.Name));
        return tank.FireReserveM3 / tank.AreaM2 + (isDrawnOn ? UsualStopShare * tank.DepthM : 0);
    }

    /// <summary>What the file says leaves a tank in each hour from midnight, less what enters from outside.</summary>
    public IEnumerable<double> StatedDrawsM3PerS(Tank tank)
    {
        HourlyPattern pattern = tank.Pattern ?? HourlyPattern.Constant;
        double onwardM3PerS = Leaving(tank).Where(IsOutside).Sum(main => MeanFlowM3PerS(main, []));

        // Another feed of a filled tank works on its own levels, so a plan cannot count on it.
        double fedM3PerS = IsFilled(tank) ? 0 : _district.Mains.Where(main => main.To == tank.Name && IsOutside(main))
            .Sum(main => Math.Max(0, _duty.MainFlowM3PerS(main.Name)));
        return Enumerable.Range(0, DayPlan.Hours).Select(hour =>
            pattern.FlowM3PerS(tank.OutflowM3PerS, hour) + onwardM3PerS - tank.InflowM3PerS - fedM3PerS);
    }

    private static IEnumerable<Main> PumpedMains(StationSite site) =>
        site.System.Mains.Where(main => main != site.Inlet);

    private static IEnumerable<string> TanksOf(StationSite site) => site.System.Tanks.Select(tank => tank.Name)
        .Where(tank => site.System.Stations.Any(station => station.SuctionTank == tank)
            || PumpedMains(site).Any(main => main.From == tank || main.To == tank));

    private bool IsOutside(Main main) => System.Mains.All(own => own.Name != main.Name);

    private IEnumerable<Main> Leaving(Tank tank) => _district.Mains.Where(main => main.From == tank.Name
        || _district.Stations.Any(station => station.Name == main.From && station.SuctionTank == tank.Name));

    // A main that fills a tank carries what leaves that tank, as far as it can.
    private double MeanFlowM3PerS(Main main, HashSet<string> seen)
    {
        double mostM3PerS = Math.Max(0, _duty.MainFlowM3PerS(main.Name));
        if (!seen.Add(main.Name) || _district.Tanks.FirstOrDefault(tank => tank.Name == main.To) is not { } far)
        {
            return mostM3PerS;
        }

        double onwardM3PerS = Leaving(far).Sum(next => MeanFlowM3PerS(next, seen));
        return Math.Clamp(far.OutflowM3PerS - far.InflowM3PerS + onwardM3PerS, 0, mostM3PerS);
    }
}
