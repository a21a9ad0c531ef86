using PumpController.Design.Demand;
using PumpController.Design.Systems;

namespace PumpController.Design.Studies;

/// <summary>Water drawn at a tank or junction on the peak day.</summary>
internal sealed record Draw(string At, double MeanM3PerS, double PeakM3PerS, HourlyPattern Pattern);

/// <summary>Carries the demands upstream, to find what each main must pass and each tank must give.</summary>
internal sealed class FlowPlan
{
    private readonly WaterSystem _system;
    private readonly HashSet<string> _served;
    private readonly ILookup<string, Draw> _draws;
    private readonly ILookup<string, Main> _into;
    private readonly ILookup<string, Main> _outOf;
    private readonly Dictionary<string, Tank> _tanks;
    private readonly Dictionary<string, double> _junctionLevelsM;
    private readonly Dictionary<string, double> _requiredM3PerS = [];

    public FlowPlan(WaterSystem system, IReadOnlyList<Draw> demands)
    {
        (_system, Zones, _tanks) = (system, Zone.All(system), system.Tanks.ToDictionary(tank => tank.Name));
        _junctionLevelsM = system.Junctions.ToDictionary(junction => junction.Name, junction => junction.LevelM);
        Working = HourlyPattern.Window(system.Brief.Rules.HoursPerDay);
        _into = system.Mains.ToLookup(main => main.To);
        _outOf = system.Mains.ToLookup(main => system.Stations.FirstOrDefault(station => station.Name == main.From)?.SuctionTank ?? main.From);

        // A tank's outflow stands for the consumers that the file does not list, so listed ones replace it.
        _served = [.. demands.Select(draw => draw.At)];
        _draws = demands
            .Concat(system.Tanks.Where(DrawsItsOutflow)
                .Select(tank => new Draw(tank.Name, tank.OutflowM3PerS, tank.OutflowM3PerS, PatternOf(tank))))
            .Concat(system.Junctions.Select(junction => new Draw(
                junction.Name, junction.DemandM3PerS, ClosedZone.DrawAt(junction, junction.Pattern?.PeakHour ?? 0),
                junction.Pattern ?? HourlyPattern.Constant)))
            .ToLookup(draw => draw.At);
    }

    public IReadOnlyList<Zone> Zones { get; }

    /// <summary>The hours in which tanks are filled.</summary>
    public HourlyPattern Working { get; }

    public double WorkingShare => _system.Brief.Rules.HoursPerDay / 24;

    public Zone ZoneOf(Main main) => Zones.First(zone => zone.Has(main));

    public bool IsTank(string place) => _tanks.ContainsKey(place);

    /// <summary>A system with every junction drawing its peak.</summary>
    public WaterSystem AtPeak(WaterSystem system) =>
        system with { Junctions = [.. system.Junctions.Select(junction => junction with { DemandM3PerS = PeakAt(junction.Name), Pattern = null })] };

    /// <summary>What a junction draws at the peak.</summary>
    public double PeakAt(string junction) => _draws[junction].Sum(draw => draw.PeakM3PerS);

    /// <summary>The least head at a junction: its own level, plus the least pressure if it supplies water.</summary>
    public double HeadNeededM(string junction) =>
        _junctionLevelsM[junction] + (PeakAt(junction) > 0 ? MinPressureM(junction) : 0);

    private double MinPressureM(string junction) =>
        _system.Junctions.First(place => place.Name == junction).MinPressureM ?? _system.Brief.Rules.MinPressureM;

    /// <summary>The mains of a zone that end in a tank.</summary>
    public Main[] Deliveries(WaterSystem part) => [.. part.Mains.Where(main => IsTank(main.To))];

    /// <summary>The stated flow of a main, or else what lies downstream needs of it. Zero if nothing says.</summary>
    public double RequiredM3PerS(Main main)
    {
        if (main.DesignFlowM3PerS is { } stated)
        {
            return stated;
        }

        // An outfall asks for nothing, so its station must pass what comes in.
        if (_tanks.GetValueOrDefault(main.To) is { IsOutfall: true })
        {
            return (StationOf(main) is { } station ? _tanks[station.SuctionTank].InflowM3PerS : 0) / WorkingShare;
        }

        // The zero stands while the mains downstream are asked, which ends the search round a loop.
        if (_requiredM3PerS.TryAdd(main.Name, 0))
        {
            double needM3PerS = _tanks.TryGetValue(main.To, out Tank? tank)
                ? (Outflows(tank).Average() - tank.InflowM3PerS) / WorkingShare
                : PeakAt(main.To) + _outOf[main.To].Sum(RequiredM3PerS);
            Main[] open = [.. _into[main.To].Where(feed => feed.DesignFlowM3PerS is null)];
            double leftM3PerS = Math.Max(0, needM3PerS - _into[main.To].Sum(feed => feed.DesignFlowM3PerS ?? 0));

            // Boreholes share the need in proportion to their yields, and give no more than those.
            double[] yields = [.. open.Select(YieldOf).OfType<double>()];
            double fromBoreholes = Math.Min(yields.Sum(), leftM3PerS);
            _requiredM3PerS[main.Name] = YieldOf(main) is { } yield
                ? fromBoreholes * yield / yields.Sum() : (leftM3PerS - fromBoreholes) / (open.Length - yields.Length);
        }

        return _requiredM3PerS[main.Name];
    }

    /// <summary>The flow to size a main for: what is required, what its pumps are built for, or else what there is upstream to carry.</summary>
    public double SizingM3PerS(Main main) => Sizing(main, []);

    /// <summary>What leaves a tank in each hour of the peak day.</summary>
    public double[] Outflows(Tank tank)
    {
        List<Draw> draws = [.. _draws[tank.Name]];
        foreach (Main main in _outOf[tank.Name])
        {
            WaterSystem part = ZoneOf(main).Cut(_system);
            Main[] feeds = [.. part.Mains.Where(feed => part.Junctions.All(junction => junction.Name != feed.From))];
            double all = feeds.Length == 1 ? 0 : feeds.Sum(RequiredM3PerS);
            double share = all > 0 ? RequiredM3PerS(main) / all : 1.0 / feeds.Length;
            draws.AddRange(part.Junctions.SelectMany(junction => _draws[junction.Name])
                .Concat(Deliveries(part).Select(end => new Draw(end.To, MeanM3PerS(end), 0, Working)))
                .Select(draw => draw with { MeanM3PerS = share * draw.MeanM3PerS }));
        }

        return [.. Enumerable.Range(0, 24).Select(hour => draws.Sum(draw => draw.Pattern.FlowM3PerS(draw.MeanM3PerS, hour)))];
    }

    /// <summary>What a main brings to its tank, as a mean over the day.</summary>
    public double MeanM3PerS(Main main) => RequiredM3PerS(main) * WorkingShare;

    /// <summary>Whether the tank's outflow is given a usual pattern for want of its own.</summary>
    public bool AssumesPattern(Tank tank) => tank.VolumeM3 == 0 && (tank.Pattern ?? _system.Brief.Demand.Pattern) is null && DrawsItsOutflow(tank);

    /// <summary>A tank that exists is not failed on a pattern that nobody stated, but a new one is not sized on a steady draw either.</summary>
    public HourlyPattern PatternOf(Tank tank) =>
        tank.Pattern ?? _system.Brief.Demand.Pattern ?? (AssumesPattern(tank) ? HourlyPattern.ForPopulation(20_000) : HourlyPattern.Constant);

    private bool DrawsItsOutflow(Tank tank) => tank.OutflowM3PerS > 0 && !_served.Contains(tank.Name);

    private Station? StationOf(Main main) => _system.Stations.FirstOrDefault(station => station.Name == main.From);

    private double? YieldOf(Main main) => StationOf(main) is { } station ? _tanks[station.SuctionTank].Aquifer?.YieldM3PerS : null;

    private double Sizing(Main main, HashSet<string> seen)
    {
        if (main.DesignFlowM3PerS is not null || !seen.Add(main.Name))
        {
            return main.DesignFlowM3PerS ?? 0;
        }

        Station? station = StationOf(main);
        string source = station?.SuctionTank ?? main.From;
        double Arriving()
        {
            double ownM3PerS = _tanks.TryGetValue(source, out Tank? tank) ? tank.InflowM3PerS / WorkingShare : -PeakAt(source);
            double share = RequiredM3PerS(main) > 0 ? RequiredM3PerS(main) / _outOf[source].Sum(RequiredM3PerS) : 1.0 / _outOf[source].Count();
            return share * (ownM3PerS + _into[source].Sum(feed => Sizing(feed, seen)));
        }

        double pumpedM3PerS = station is not null ? station.Groups.Sum(group => group.Duty * (group.Pumps.StatedCurve?.BestFlowM3PerS ?? 0))
            : !IsTank(source) && ZoneOf(main).IsPumped ? Arriving() : 0;
        double neededM3PerS = Math.Max(RequiredM3PerS(main), pumpedM3PerS);
        return neededM3PerS > 0 ? neededM3PerS : YieldOf(main) ?? Math.Max(0, Arriving());
    }
}
