using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Puts a whole network on the grid, at its steady solution.</summary>
/// <remarks>Every loss is matched to the steady heads and flows, and each junction's outflow to what they leave over, so nothing drifts.</remarks>
internal sealed class NetworkPlant
{
    private const double NoFlowM3PerS = 1e-9;
    private const double AssumedStrokeS = 30;
    private const int CurvePieces = 40;

    private readonly WaterSystem _system;
    private readonly NetworkResult _steady;
    private readonly NetworkState _state;
    private readonly Dictionary<string, Node> _nodes = [];

    /// <param name="duty">The solution with the pumps running, which sets the vessels' air.</param>
    public NetworkPlant(WaterSystem system, NetworkResult steady, NetworkResult duty, SurgeOptions options)
    {
        (_system, _steady, _state) = (system, steady, steady.States[0]);
        Network network = steady.Network;
        foreach ((NetworkNode node, double headM) in network.Nodes.Zip(_state.HeadM))
        {
            _nodes[node.Id] = node is JunctionNode ? new Node(headM, double.NegativeInfinity) : Node.Fixed(headM);
        }

        var pipes = new NetworkPipes(system, steady, duty.States[0], options);
        Grid = new Grid(pipes.ChooseStep());
        foreach (PipeLink link in network.Links.OfType<PipeLink>())
        {
            Pipe pipe = Grid.Lay(pipes.LayoutOf(link), _nodes[link.From], _nodes[link.To], FlowOf(link));
            pipe.End.IsOneWay = link.HasCheckValve;
            pipe.End.ValveResistance = IsShut(link) && !(link.HasCheckValve && DropM(link) <= 0) ? LossLaw.Shut : 0;
            pipe.Unsteady = options.UnsteadyFriction ? new UnsteadyFriction(pipe, system.Water.ViscosityM2PerS, FlowOf(link)) : null;
            Pipes.Add((link, pipe, pipes.RatingOf(link)));
        }

        Pumps = [.. network.Links.OfType<PumpLink>().Select((link, i) => FitPump(link, _state.PumpSpeeds[i], duty, duty.States[0].PumpSpeeds[i]))];
        Valves = [.. network.Links.OfType<ValveLink>().Select(FitValve)];
        FitOutflows(network);
        FitDevices(duty.States[0]);
    }

    public Grid Grid { get; }

    public List<(PipeLink Link, Pipe Pipe, PipeRating Rating)> Pipes { get; } = [];

    public IReadOnlyList<NetworkPump> Pumps { get; }

    public IReadOnlyList<NetworkValve> Valves { get; }

    public List<FittedDevice> Devices { get; } = [];

    public Node NodeOf(string id) => _nodes[id];

    private bool IsShut(NetworkLink link) => _state.Status[_steady.LinkIndex(link.Id)] == LinkStatus.Closed;

    private double FlowOf(NetworkLink link) => IsShut(link) ? 0 : _state.FlowM3PerS[_steady.LinkIndex(link.Id)];

    private double DropM(NetworkLink link) => _nodes[link.From].HeadM - _nodes[link.To].HeadM;

    private LikePumps? GroupOf(NetworkLink link) => SystemNetwork.OwnerOf(_system, link.Id).Group;

    /// <summary>A pump's point in a solution, brought to rated speed, or null if it delivers nothing there.</summary>
    private static PumpPoint? RatedPoint(PumpLink link, NetworkResult solution, double speed)
    {
        NetworkState state = solution.States[0];
        double flowM3PerS = state.FlowM3PerS[solution.LinkIndex(link.Id)];
        double liftM = state.HeadM[solution.NodeIndex(link.To)] - state.HeadM[solution.NodeIndex(link.From)];
        return flowM3PerS > NoFlowM3PerS ? new PumpPoint(flowM3PerS / speed, liftM / (speed * speed)) : null;
    }

    private NetworkPump FitPump(PumpLink link, double speed, NetworkResult duty, double dutySpeed)
    {
        bool running = !IsShut(link) && speed > 0;
        bool onDuty = duty.States[0].Status[duty.LinkIndex(link.Id)] != LinkStatus.Closed && dutySpeed > 0;
        PumpPoint? point = running ? RatedPoint(link, _steady, speed) : onDuty ? RatedPoint(link, duty, dutySpeed) : null;
        PumpSet set = GroupOf(link)?.Pumps
            ?? _system.NetworkEquipment.Pumps.GetValueOrDefault(link.Id, new PumpSet()) with { StatedCurve = CurveOf(link, point) };
        var pump = new FourQuadrantPump(set.Curve);
        var unit = new PumpUnit(_nodes[link.From], _nodes[link.To], pump, pump.RundownS(set.InertiaKgM2, set.SpeedRpm, _system.Water))
        {
            Speed = running ? speed : 0,
            DriveSpeed = running ? speed : null,
            FlowM3PerS = FlowOf(link),
            ValveResistance = running ? 0 : LossLaw.Shut,
            CheckValve = new CheckValve(set.CheckValveClosingS, pump.BestFlowM3PerS, isOpen: FlowOf(link) > 0),
        };
        return new NetworkPump(link.Id, Grid.Add(unit), set, onDuty ? dutySpeed : 0);
    }

    // No real pump keeps a constant power through a transient, so such a one gets the usual parabola through its duty point.
    private PumpCurve CurveOf(PumpLink link, PumpPoint? working)
    {
        var head = new PumpHead(link);
        double EfficiencyAt(double flowM3PerS) => Math.Clamp(link.EfficiencyCurve?.Points.At(flowM3PerS) ?? _steady.Network.Energy.Efficiency, 0.1, 1);
        if (head.IsConstantPower)
        {
            PumpPoint point = working is { HeadM: > 0 } ? working : new(head.DesignFlowM3PerS, head.HeadM(head.DesignFlowM3PerS));
            return new PumpCurve([point with { Efficiency = EfficiencyAt(point.FlowM3PerS) }]);
        }

        // The curve is sampled evenly and at the file's own points. The design and working flows are kept exactly, so that nothing drifts.
        double spacingM3PerS = head.MaxFlowM3PerS / CurvePieces;
        double[] exact = working is null ? [head.DesignFlowM3PerS] : [head.DesignFlowM3PerS, working.FlowM3PerS];
        bool IsClearOfExact(double flow) => flow == 0 || Array.TrueForAll(exact, other => Math.Abs(flow - other) > 0.01 * spacingM3PerS);
        IEnumerable<double> flows = Enumerable.Range(0, CurvePieces + 1).Select(i => i * spacingM3PerS)
            .Concat(link.HeadCurve!.Points.X.Where(flow => flow > 0))
            .Where(IsClearOfExact)
            .Concat(exact)
            .Order()
            .DistinctBy(flow => flow == working?.FlowM3PerS ? -1 : Math.Round(1e6 * flow / spacingM3PerS));
        return new PumpCurve(flows.Select(flow => new PumpPoint(flow, head.HeadM(flow), flow == head.DesignFlowM3PerS ? EfficiencyAt(flow) : null)));
    }

    // A control valve stays at the opening that it had.
    private NetworkValve FitValve(ValveLink link)
    {
        bool isActive = _state.Status[_steady.LinkIndex(link.Id)] == LinkStatus.Active;
        bool holdsPressure = link is { Function: ValveFunction.PressureReducing or ValveFunction.PressureSustaining, Status: LinkStatus.Active };
        double resistance = ResistanceOf(link, isActive);
        Throttle throttle = Grid.Add(new Throttle(_nodes[link.From], _nodes[link.To])
        {
            Resistance = resistance,
            FlowM3PerS = FlowOf(link),
            IsOneWay = holdsPressure && FlowOf(link) >= 0,
        });
        Valve? own =
            _system.Mains.FirstOrDefault(main => link.Id == main.Name + ".valve")?.Valve ?? GroupOf(link)?.Valve;
        bool described = _system.NetworkEquipment.Valves.TryGetValue(link.Id, out (ValveKind Kind, double StrokeS) stated);
        (ValveKind kind, double strokeS) = described ? stated : (ValveKind.Butterfly, AssumedStrokeS);
        Valve valve = own ?? new Valve(kind, link.BoreM, Math.Max(0.1, resistance / ValveCharacteristic.Resistance(1, link.BoreM)), strokeS);
        bool regulates = isActive && link.Function != ValveFunction.Throttle;
        return new NetworkValve(link.Id, throttle, valve, resistance, IsAssumed: own is null && !described, regulates);
    }

    // The steady flow and drop give it where there are any. A valve that holds a head with no flow is shut.
    private double ResistanceOf(ValveLink link, bool isActive)
    {
        (double flowM3PerS, double dropM) = (FlowOf(link), DropM(link));
        if (Math.Abs(flowM3PerS) > NoFlowM3PerS && Math.Abs(dropM) > 1e-6)
        {
            return Math.Max(0, (dropM / flowM3PerS - Throttle.LeastSlope) / Math.Abs(flowM3PerS));
        }

        double loss = isActive && link.Function == ValveFunction.Throttle ? link.Setting : link.MinorLoss;
        return IsShut(link) || Math.Abs(dropM) > 1e-3 ? LossLaw.Shut : ValveCharacteristic.Resistance(loss, link.BoreM);
    }

    // What is drawn at a junction follows the square root of its pressure. An inflow, or a draw with no pressure, is constant.
    private void FitOutflows(Network network)
    {
        foreach (NetworkLink link in network.Links)
        {
            _nodes[link.From].DemandM3PerS -= FlowOf(link);
            _nodes[link.To].DemandM3PerS += FlowOf(link);
        }

        foreach (JunctionNode junction in network.Nodes.OfType<JunctionNode>())
        {
            Node node = _nodes[junction.Id];
            if (node.DemandM3PerS > NoFlowM3PerS && node.HeadM - junction.ElevationM is > 0.01 and double pressureM)
            {
                Grid.Add(new Outlet(node, junction.ElevationM) { Coefficient = node.DemandM3PerS / Math.Sqrt(pressureM) });
                node.DemandM3PerS = 0;
            }
            else if (Math.Abs(_state.OutflowM3PerS[_steady.NodeIndex(junction.Id)]) <= NoFlowM3PerS && node.Ends.Length == 0)
            {
                // Rounding must not go on draining a node that valves may cut off.
                node.DemandM3PerS = 0;
            }
        }
    }

    private void FitDevices(NetworkState duty)
    {
        double DutyHeadM(string id) => duty.HeadM[_steady.NodeIndex(id)];
        FittedDevice AtJunction(string id, SurgeDevice device)
        {
            Require.That(_nodes.TryGetValue(id, out Node? node) && !node.IsFixed, $"a surge device is at '{id}', which is not a junction");
            double impedance = node!.Ends.Select(end => end.Impedance).DefaultIfEmpty(Pipes.Min(pipe => pipe.Pipe.Impedance)).Min();
            return FittedDevice.Fit(
                Grid, device, new DevicePlace(id, node, 0, _steady.Network.Nodes[_steady.NodeIndex(id)].ElevationM, DutyHeadM(id), impedance), _system.Water);
        }

        Devices.AddRange(_system.NetworkEquipment.Devices.Select(fitted => AtJunction(fitted.Junction, fitted.Device)));
        foreach (Station station in _system.Stations)
        {
            if (station.AirVessel is { } vessel)
            {
                Devices.Add(AtJunction(station.Name, new LineVessel(0, vessel)) with { Title = Phrase.Of(station.Name, station.Name) });
            }

            if (station.Bypass is not null)
            {
                Grid.Add(Throttle.Bypass(_nodes[station.SuctionTank], _nodes[station.Name], station.Bypass, _system.Water));
            }
        }

        foreach (Main main in _system.Mains)
        {
            (PipeLink link, Pipe pipe, _) = Pipes.Single(laid => laid.Link.Id == main.Name);
            var dutyLine = new Polyline([(0, DutyHeadM(link.From)), (main.LengthM, DutyHeadM(link.To))]);
            Devices.AddRange(main.Devices.Select(device => FittedDevice.Fit(Grid, device, pipe, dutyLine, _system.Water)));
        }
    }
}

/// <param name="DutySpeed">Its speed in the steady solution, or zero if it is off there.</param>
internal sealed record NetworkPump(string Id, PumpUnit Unit, PumpSet Set, double DutySpeed);

/// <param name="IsAssumed">Whether its shape and stroke are the defaults.</param>
/// <param name="Regulates">Whether it was working to a setting.</param>
internal sealed record NetworkValve(string Id, Throttle Throttle, Valve Valve, double InitialResistance, bool IsAssumed, bool Regulates)
{
    /// <summary>Its opening in the steady state counts as full travel.</summary>
    public void MoveTo(double travel) =>
        Throttle.Resistance = InitialResistance + ValveCharacteristic.Resistance(Valve, travel) - ValveCharacteristic.Resistance(Valve, 1);
}
