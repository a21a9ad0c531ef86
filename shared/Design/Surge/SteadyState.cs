using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>The flows and heads that a system settles to, with its valves open and its tanks at their levels.</summary>
public sealed partial class SteadyState
{
    private const double CheckValveSlope = 1e12;

    private readonly Dictionary<string, double> _headM = [];
    private readonly Dictionary<string, double> _mainM3PerS = [];
    private readonly Dictionary<string, double> _stationM3PerS = [];
    private readonly Dictionary<string, double[]> _pumpM3PerS = [];
    private Dictionary<string, double> _bypassM3PerS = [];

    private SteadyState()
    {
    }

    private delegate double Loss(double flowM3PerS);

    /// <summary>With every station's duty pumps running.</summary>
    public static SteadyState AtDuty(WaterSystem system) => Solve(system, station => station.Pumps.Duty);

    /// <summary>With so many pumps running at each station, at a fraction of rated speed. A borehole settles at its drawdown.</summary>
    /// <remarks>Unlike pumps run in their <see cref="Station.StartOrder"/>.</remarks>
    public static SteadyState Solve(WaterSystem system, Func<Station, int> pumpsRunning, double speed = 1)
    {
        int Count(Station station) =>
            (int)Require.InRange(pumpsRunning(station), 0, station.Pumps.Count, "the number of pumps running");
        return Of(system, station => [.. station.StartOrder.Take(Count(station))], speed);
    }

    /// <summary>With these pumps running at each station, counted from 0, at a fraction of rated speed.</summary>
    public static SteadyState Of(WaterSystem system, Func<Station, IReadOnlyList<int>> pumpsRunning, double speed = 1)
    {
        Require.NotNegative(speed, "pump speed");
        Require.That(!system.JoinsImportedNetwork, "the mains join an EPANET network at a junction, so only the whole network can be solved");
        if (system.Stations.Any(station => station.Holds is not null))
        {
            return OfClosedZones(system, pumpsRunning, speed);
        }

        Pumping[] stations = [.. system.Stations.Select(station =>
            new Pumping(station, speed > 0 ? pumpsRunning(station) : [], speed, system.Water))];
        Branch[] mains = [.. system.Mains.Select(main => BranchOf(main, system.Water))];
        Branch[] bypasses = [.. system.Stations.Where(station => station.Bypass is not null).Select(station => BypassOf(station, system.Water))];
        var state = new SteadyState();
        Junction[] inlets = [.. stations.Select(station => station.Inlet).OfType<Junction>()];
        void Settle() => state.Balance(
            system with { Junctions = [.. system.Junctions, .. inlets] },
            [.. mains, .. stations.SelectMany(station => station.Branches), .. bypasses]);
        Settle();
        if (StopBackflowFromOutfalls(system, mains))
        {
            Settle();
        }

        state._bypassM3PerS = bypasses.ToDictionary(branch => branch.To, branch => Math.Max(0, branch.FlowM3PerS));
        foreach ((Main main, Branch branch) in system.Mains.Zip(mains))
        {
            state._mainM3PerS[main.Name] = Math.Abs(branch.FlowM3PerS) < 1e-8 * branch.ScaleM3PerS ? 0 : branch.FlowM3PerS;
        }

        foreach ((Station station, Pumping pumping) in system.Stations.Zip(stations))
        {
            state._stationM3PerS[station.Name] = pumping.FlowM3PerS;
            state._pumpM3PerS[station.Name] = [.. Enumerable.Range(0, station.Pumps.Count).Select(pumping.FlowOf)];
        }

        return state;
    }

    /// <summary>The flow in a main, positive along its chainage.</summary>
    public double MainFlowM3PerS(string name) => Find(_mainM3PerS, name, "main");

    /// <summary>The head above datum at a tank, a junction or a station's delivery header.</summary>
    public double HeadM(string placeName) => Find(_headM, placeName, "tank, junction or station");

    /// <summary>The flow of all of a station's pumps together.</summary>
    public double StationFlowM3PerS(string name) => Find(_stationM3PerS, name, "station");

    /// <summary>The flow of one of a station's pumps, counted from 0.</summary>
    public double PumpFlowM3PerS(string station, int pump) => Find(_pumpM3PerS, station, "station")[pump];

    internal double BypassFlowM3PerS(string stationName) => _bypassM3PerS[stationName];

    internal static T Find<T>(IReadOnlyDictionary<string, T> named, string name, string kind) =>
        named.TryGetValue(name, out T? found) ? found : throw new DesignException($"there is no {kind} '{name}'");

    // Says whether any main drew water from an outfall, and has been given a check valve for that.
    private static bool StopBackflowFromOutfalls(WaterSystem system, Branch[] mains)
    {
        bool any = false;
        foreach ((int i, Main main) in system.Mains.Index())
        {
            bool runsBack = mains[i].FlowM3PerS < -1e-6 * main.AreaM2;
            if (runsBack && system.Tanks.Any(tank => tank.IsOutfall && tank.Name == main.To))
            {
                double LossM(double flow) => flow < 0 ? CheckValveSlope * flow : main.HeadLossM(flow, system.Water);
                (mains[i], any) = (new Branch(main.From, main.To, main.AreaM2, LossM), true);
            }
        }

        return any;
    }

    private static Branch BranchOf(Main main, Water water)
    {
        Require.Positive(main.BoreM, $"the bore of main '{main.Name}'");
        var valve = new LossLaw(0, ValveCharacteristic.Resistance(main.Valve, 1));
        return new Branch(main.From, main.To, main.AreaM2, flow => main.HeadLossM(flow, water) + valve.LossM(flow));
    }

    private static Branch BypassOf(Station station, Water water)
    {
        var law = new LossLaw(Throttle.LeastSlope, Throttle.ResistanceOf(station.Bypass!, water));
        return new Branch(station.SuctionTank, station.Name, Physics.CircleAreaM2(station.Bypass!.BoreM), flow =>
            flow < 0 ? CheckValveSlope * flow : law.LossM(flow));
    }

    // Newton's method on flows and heads together (Todini and Pilati's gradient method).
    private void Balance(WaterSystem system, Branch[] branches)
    {
        Tank[] boreholes = [.. system.Tanks.Where(tank => tank.Aquifer is not null)];
        string[] unknowns = [.. boreholes.Select(tank => tank.Name), .. system.Junctions.Select(junction => junction.Name),
            .. system.Stations.Select(station => station.Name)];
        Dictionary<string, int> numbers = unknowns.Index().ToDictionary(item => item.Item, item => item.Index);
        (int From, int To)[] ends = [.. branches.Select(branch => (numbers.GetValueOrDefault(branch.From, -1), numbers.GetValueOrDefault(branch.To, -1)))];
        var matrix = new Skyline(unknowns.Length, ends);
        Require.That(system.Tanks.Count > 0, "a system needs a tank");
        foreach (string name in system.Tanks.Select(tank => tank.Name).Concat(unknowns))
        {
            _headM[name] = (system.Tanks.FirstOrDefault(tank => tank.Name == name) ?? system.Tanks[0]).SurfaceM;
        }

        // One slot more, which swallows what is added for a known head.
        double[] moves = new double[unknowns.Length + 1];
        for (int round = 0; round < 2000; round++)
        {
            matrix.Clear();
            Array.Clear(moves);
            foreach ((int i, Tank borehole) in boreholes.Index())
            {
                moves[i + 1] = borehole.Aquifer!.InflowM3PerS(_headM[borehole.Name]);
                matrix.Couple(i, -1, borehole.Aquifer.InflowM3PerS(borehole.Aquifer.StaticLevelM - 1));
            }

            foreach (Junction junction in system.Junctions)
            {
                moves[numbers[junction.Name] + 1] = -junction.DemandM3PerS;
            }

            foreach ((Branch branch, (int from, int to)) in branches.Zip(ends))
            {
                branch.Linearise(HeadM(branch.From) - HeadM(branch.To));
                matrix.Couple(from, to, branch.Conductance);
                moves[from + 1] -= branch.NextM3PerS;
                moves[to + 1] += branch.NextM3PerS;
            }

            matrix.Solve(moves.AsSpan(1));
            moves[0] = 0;
            foreach ((int i, string name) in unknowns.Index())
            {
                _headM[name] += Require.Finite(moves[i + 1], $"the steady head at '{name}'");
            }

            // Shorter steps break a cycle between the straight pieces of a pump curve.
            double share = round < 30 ? 1 : round < 200 ? 0.5 : 0.1;
            bool settled = true;
            foreach ((Branch branch, (int from, int to)) in branches.Zip(ends))
            {
                settled &= branch.Move(moves[from + 1] - moves[to + 1], share);
            }

            if (settled)
            {
                return;
            }
        }

        throw new DesignException("the steady flow does not settle: check the pump curves, and that every junction is joined to a tank");
    }

    private sealed class Branch(string from, string to, double scaleM3PerS, Loss lossM)
    {
        public string From { get; } = from;

        public string To { get; } = to;

        public double ScaleM3PerS { get; } = scaleM3PerS;

        public double LeastSlope { get; init; } = 1e-6;

        public double FlowM3PerS { get; private set; } = scaleM3PerS;

        public double Conductance { get; private set; }

        public double NextM3PerS { get; private set; }

        private double UnbalancedM { get; set; }

        public void Linearise(double dropM)
        {
            double nudgeM3PerS = Math.CopySign(1e-7 * ScaleM3PerS, FlowM3PerS);
            double hereM = lossM(FlowM3PerS);
            UnbalancedM = dropM - hereM;
            Conductance = 1 / Math.Max(LeastSlope, (lossM(FlowM3PerS + nudgeM3PerS) - hereM) / nudgeM3PerS);
            NextM3PerS = FlowM3PerS + Conductance * UnbalancedM;
        }

        /// <summary>Takes the new flow, and tells whether it has settled.</summary>
        public bool Move(double dropChangeM, double share)
        {
            double excessM = UnbalancedM + dropChangeM;
            FlowM3PerS += share * Conductance * excessM;
            return Math.Abs(excessM) < 1e-9 && Math.Abs(Conductance * excessM) < 1e-6 * ScaleM3PerS;
        }
    }
}
