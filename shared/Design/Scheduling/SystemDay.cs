using PumpController.Design.Networks;
using PumpController.Design.Pumps;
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
        var day = new SystemDay(system, startHour);
        foreach (Tank tank in system.Tanks)
        {
            day.AddTank(tank);
        }

        foreach (Station station in system.Stations)
        {
            day.AddStation(station, duties?.GetValueOrDefault(station.Name) ?? new StationDuty());
        }

        IEnumerable<PumpGroup> groups = system.Stations
            .Select(station => new PumpGroup(PumpsOf(station), station.Pumps.Duty))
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
        [.. Enumerable.Range(1, station.Pumps.Count).Select(number => $"{station.Name}.P{number}")];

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
        else
        {
            double stopM = StationDuty.FireDepthM(suction) + duty.SuctionStopM;
            _reservesM[suction.Name] = Math.Max(stopM, _reservesM[suction.Name]);
        }

        PumpSet set = station.Pumps;
        double vapourM = station.AxisM + _system.Water.VapourGaugeHeadM(station.AxisM);
        _pumpLimits.AddRange(
            PumpsOf(station).Select(pump =>
                new PumpLimits(pump, set.Curve, set.MinFlowM3PerS, vapourM, set.NpshMarginM)));
        double speed = duty.SetFlowM3PerS is { } flow ? SpeedFor(station, flow) : 1;
        LimitFlows(station, duty.MaxFlowM3PerS ?? suction.Aquifer?.YieldM3PerS);
        foreach ((int stage, string pump) in PumpsOf(station).Take(set.Duty).Index())
        {
            LinkAction start = speed < 1 ? new(pump, LinkStatus.Active, speed) : new(pump, LinkStatus.Open);
            (List<Rule> rules, bool runs) = duty.Control(_system, station, speed < 1 ? 0 : stage, start);
            _network = WithPumps([pump], runs ? 1 : 0, speed) with { Rules = [.. _network.Rules, .. rules] };
        }
    }

    /// <summary>A controller with a valve or a drive eases a flow that is too great. Here a valve does that.</summary>
    private void LimitFlows(Station station, double? mostM3PerS)
    {
        double greatest = GreatestFlowM3PerS(station.Pumps);
        if (station.CanEaseFlow && FlowM3PerS(station, running: 1, speed: 1) > NearGreatest * greatest)
        {
            foreach (string pump in PumpsOf(station))
            {
                AddLimiter($"{pump}.limit", station, link => link.Id == pump, greatest, LinkStatus.Active);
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
            (low, high) = FlowM3PerS(station, station.Pumps.Duty, speed) < flowM3PerS ? (speed, high) : (low, speed);
        }

        return high;
    }

    private double FlowM3PerS(Station station, int running, double speed)
    {
        NetworkResult steady = NetworkSolver.Steady(WithPumps(PumpsOf(station), running, speed));
        return PumpsOf(station).Sum(pump => steady.States[0].FlowM3PerS[steady.LinkIndex(pump)]);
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
