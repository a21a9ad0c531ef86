using PumpController.Design.Networks;
using PumpController.Design.Pumps;
using PumpController.Design.Studies;
using PumpController.Design.Systems;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Turns a system into a day to be planned. Pump 1 of station SP is SP.P1. Tanks keep their names.</summary>
/// <remarks>
/// The day starts from each tank's level, and draws its outflow by its pattern. So to plan from measured values, give
/// a system whose tanks hold them. The network is one that EPANET solves alike.
/// </remarks>
public sealed class SystemDay
{
    private const long StepS = 1800;

    /// <summary>A pump that comes this near to its greatest flow may pass it as the levels change.</summary>
    private const double NearGreatest = 0.8;

    /// <summary>A valve that only limits the flow loses nothing when open, so any bore will do.</summary>
    private const double LimiterBoreM = 0.3;

    private readonly WaterSystem _system;
    private readonly Dictionary<string, double> _reservesM = [], _minPressuresM = [], _maxFlows = [];
    private readonly List<PumpLimits> _pumpLimits = [];
    private Network _network;

    private SystemDay(WaterSystem system, int? startHour)
    {
        _system = system;
        Network network = EpanetEquivalent.Of(SystemNetwork.Of(system));
        NetworkTimes times = system.ImportedNetwork?.Times ?? new NetworkTimes { HydraulicStepS = StepS };
        long laterS = (startHour * OneHourS - times.StartClockS + OneDayS) % OneDayS ?? 0;
        times = times with { StartClockS = times.ClockAt(laterS), PatternStartS = times.PatternStartS + laterS };
        _network = DayPatterns.WithHourlySteps(network with { Times = times });
    }

    /// <summary>The system's stations, and any pumps of its EPANET file, under the system's own tariff.</summary>
    /// <param name="duties">How each station is run at present, by its name. By default on usual levels.</param>
    /// <param name="startHour">The hour of the clock at which the day starts. By default midnight.</param>
    public static ScheduleProblem Of(
        WaterSystem system, IReadOnlyDictionary<string, StationDuty>? duties = null, int? startHour = null)
    {
        Require.InRange(startHour ?? 0, 0, Hours - 1, "the hour at which the day starts");
        Station? booster = system.Stations.FirstOrDefault(station => station.Holds is not null);
        Require.That(booster is null,
            $"station '{booster?.Name}' follows the demand of a closed zone, so it has no hours to choose: schedule a file without it");
        var day = new SystemDay(system, startHour);
        foreach (Tank tank in system.Tanks.Where(tank => tank.Supply is null))
        {
            day.AddTank(tank);
        }

        foreach (Station station in system.Stations)
        {
            day.AddStation(station, duties?.GetValueOrDefault(station.Name) ?? new StationDuty());
        }

        IEnumerable<PumpGroup> groups = system.Stations
            .SelectMany(GroupsOf)
            .Concat(system.ImportedNetwork is { } imported ? ScheduleProblem.Of(imported).Groups : []);
        HashSet<string> tanks = [.. day._network.Nodes.OfType<TankNode>().Select(tank => tank.Id)];
        var problem = new ScheduleProblem(day._network, [.. groups])
        {
            ReservesM = day._reservesM.Where(reserve => tanks.Contains(reserve.Key)).ToDictionary(),
            MinPressuresM = day._minPressuresM,
            MaxFlowsM3PerS = day._maxFlows,
            PumpLimits = day._pumpLimits,
        };
        return system.Brief.Economics is { } money ? problem.WithPrices(money.Tariff.HourlyPricesPerKWh()) : problem;
    }

    private static string[] PumpsOf(Station station) =>
        [.. station.StartOrder.Select(pump => IdOf(station, pump))];

    private static string IdOf(Station station, int pump) => $"{station.Name}.P{pump + 1}";

    // The search keeps each pump above its minimum flow, and so never runs one that the others shut in.
    private static IEnumerable<PumpGroup> GroupsOf(Station station) =>
        from index in Enumerable.Range(0, station.Groups.Count)
        where station.Groups[index].Duty > 0
        let pumps = station.PumpsOf(index).Select(pump => IdOf(station, pump))
        select new PumpGroup([.. pumps], station.Groups[index].Duty);

    /// <summary>The end of a pump's curve, or the flow that would overload its motor.</summary>
    private static double GreatestFlowM3PerS(PumpSet pumps)
    {
        const int Steps = 200;
        PumpCurve curve = pumps.Curve;
        return Enumerable.Range(0, Steps + 1)
            .Select(step => curve.BestFlowM3PerS + (curve.MaxFlowM3PerS - curve.BestFlowM3PerS) * step / Steps)
            .TakeWhile(flow => curve.PowerW(flow) <= (pumps.MotorPowerW ?? double.MaxValue))
            .LastOrDefault(curve.MaxFlowM3PerS);
    }

    private void AddTank(Tank tank)
    {
        if (tank.Aquifer is { } aquifer)
        {
            _maxFlows[$"{tank.Name}.drawdown"] = aquifer.YieldM3PerS;
            return;
        }

        if (tank.IsOutfall)
        {
            return;
        }

        _reservesM[tank.Name] = StationDuty.FireDepthM(tank);
        if (tank.Pattern is { } hourly)
        {
            double[] factors = [.. hourly.Shares.Select(share => Hours * share)];
            NodeDemand demand =
                new(tank.OutflowM3PerS, DayPatterns.ByClock($"{tank.Name}.day", factors, _network.Times));
            NetworkNode Patterned(NetworkNode node) =>
                node is JunctionNode outlet && node.Id == $"{tank.Name}.outflow"
                    ? outlet with { Demands = [demand] }
                    : node;
            _network = _network with { Nodes = [.. _network.Nodes.Select(Patterned)] };
        }
    }

    private void AddStation(Station station, StationDuty duty)
    {
        Tank suction = _system.Tank(station.SuctionTank);
        if (suction.Aquifer is { } aquifer)
        {
            double coveredM = station.AxisM + aquifer.MinSubmergenceM - suction.FloorM;
            _minPressuresM[suction.Name] = Math.Max(coveredM, _minPressuresM.GetValueOrDefault(suction.Name));
        }
        else if (suction.Supply is null)
        {
            double stopM = StationDuty.FireDepthM(suction) + duty.SuctionStopM;
            _reservesM[suction.Name] = Math.Max(stopM, _reservesM[suction.Name]);
        }

        double vapourM = station.AxisM + _system.Water.VapourGaugeHeadM(station.AxisM);
        _pumpLimits.AddRange(
            from pump in Enumerable.Range(0, station.Pumps.Count)
            let set = station.GroupOf(pump).Pumps
            select new PumpLimits(IdOf(station, pump), set.Curve, set.MinFlowM3PerS, vapourM, set.NpshMarginM));
        double speed = duty.SetFlowM3PerS is { } flow ? SpeedFor(station, flow) : 1;
        LimitFlows(station, duty.MaxFlowM3PerS ?? suction.Aquifer?.YieldM3PerS);
        AddPresentControl(station, duty, speed);
    }

    private void AddPresentControl(Station station, StationDuty duty, double speed)
    {
        IReadOnlyList<int>[] stages = station.HasUnlikePumps
            ? [.. PumpSets.Of(_system, station).Stages.Select(set => set.Pumps)]
            : [.. Enumerable.Range(1, station.Pumps.Duty).Select(count => station.StartOrder.Take(count).ToArray())];
        foreach (int pump in station.DutyPumps)
        {
            string id = IdOf(station, pump);
            int first = Array.FindIndex(stages, stage => stage.Contains(pump));
            int last = Array.FindLastIndex(stages, stage => stage.Contains(pump));
            LinkAction start = speed < 1 ? new(id, LinkStatus.Active, speed) : new(id, LinkStatus.Open);
            (List<Rule> rules, bool runs) = first < 0
                ? ([], false)
                : duty.Control(_system, station, speed < 1 ? 0 : first, start);

            // A pump that a later stage does without gives way to the one that this stage brings in.
            foreach (int relief in first < 0 ? [] : stages.Skip(last + 1).SelectMany(stage => stage).Except(stages[last]))
            {
                var relieved =
                    new Premise(RuleVariable.Status, IdOf(station, relief), Relation.NotEqual, (int)LinkStatus.Closed);
                rules.Add(
                    new Rule($"{id}.relief{relief + 1}", [relieved], [new(id, LinkStatus.Closed)], [], Priority: 2));
            }

            _network = WithPumps([id], runs ? 1 : 0, speed) with { Rules = [.. _network.Rules, .. rules] };
        }
    }

    /// <summary>A controller with a valve or a drive eases a flow that is too great. Here a valve does that.</summary>
    private void LimitFlows(Station station, double? mostM3PerS)
    {
        foreach ((int index, LikePumps group) in station.Groups.Index().Where(item => item.Item.CanEaseFlow))
        {
            double greatest = GreatestFlowM3PerS(group.Pumps);
            string[] own = [.. station.PumpsOf(index).Select(pump => IdOf(station, pump))];
            if (FlowM3PerS([.. own.Union(PumpsOf(station))], running: 1, speed: 1) > NearGreatest * greatest)
            {
                Array.ForEach(own,
                    pump => AddLimiter($"{pump}.limit", station, link => link.Id == pump, greatest, LinkStatus.Active));
            }
        }

        if (mostM3PerS is { } most)
        {
            bool Delivers(NetworkLink link) =>
                link.To == station.Name && link.Id.StartsWith($"{station.Name}.P", StringComparison.Ordinal);
            string id = $"{station.Name}.limit";
            AddLimiter(id, station, Delivers, most, station.CanEaseFlow ? LinkStatus.Active : LinkStatus.Open);
            _maxFlows[id] = most;
        }
    }

    /// <summary>Puts a flow control valve after some links that end at one node.</summary>
    private void AddLimiter(
        string id, Station station, Func<NetworkLink, bool> isBefore, double most, LinkStatus status)
    {
        string end = _network.Links.First(isBefore).To;
        var valve = new ValveLink(id, id, end, LimiterBoreM, ValveFunction.FlowControl, most) { Status = status };
        _network = _network with
        {
            Nodes = [.. _network.Nodes, new JunctionNode(id, station.AxisM)],
            Links = [.. _network.Links.Select(link => isBefore(link) ? link with { To = id } : link), valve],
        };
    }

    /// <summary>The speed at which all duty pumps give a flow, at the levels of the start.</summary>
    private double SpeedFor(Station station, double flowM3PerS)
    {
        const int Halvings = 16;
        (double low, double high) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double speed = (low + high) / 2;
            (low, high) = FlowM3PerS(PumpsOf(station), station.Pumps.Duty, speed) < flowM3PerS
                ? (speed, high)
                : (low, speed);
        }

        return high;
    }

    private double FlowM3PerS(string[] pumps, int running, double speed)
    {
        NetworkResult steady = NetworkSolver.Steady(WithPumps(pumps, running, speed));
        return pumps.Sum(pump => steady.States[0].FlowM3PerS[steady.LinkIndex(pump)]);
    }

    /// <summary>The network with the first so many of some pumps running, and the rest of them stopped.</summary>
    private Network WithPumps(string[] pumps, int running, double speed)
    {
        NetworkLink Set(NetworkLink link) =>
            link is PumpLink pump && Array.IndexOf(pumps, pump.Id) is >= 0 and int place
                ? pump with { Closed = place >= running, Speed = speed }
                : link;
        return _network with { Links = [.. _network.Links.Select(Set)] };
    }
}
