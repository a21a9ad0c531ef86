using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Studies;
using PumpController.Design.Systems;

namespace PumpController.Design.Networks;

/// <summary>Turns a system into a network, with the duty pumps running and every valve open.</summary>
/// <remarks>
/// Tanks, junctions, stations' headers and mains keep their names. What is added is named after its owner: pump 1 of station SP is SP.P1.
/// A main is one pipe, or several where its profile has summits, so that the pressure there is checked; the first has the main's name.
/// </remarks>
public sealed class SystemNetwork
{
    private readonly OrderedDictionary<string, NetworkNode> _nodes = [];
    private readonly List<NetworkLink> _links;
    private readonly HashSet<string> _outfalls = [];

    private SystemNetwork(Network basis)
    {
        _links = [.. basis.Links];
        foreach (NetworkNode node in basis.Nodes)
        {
            Add(node);
        }
    }

    /// <summary>
    /// The system's own elements, joined to the network that it imports, if any. Without one the run is steady, or a
    /// day if a demand has a pattern.
    /// </summary>
    public static Network Of(WaterSystem system)
    {
        Network basis = system.ImportedNetwork ?? new Network
        {
            Options = new HydraulicOptions { Friction = HeadLossFormula.DarcyWeisbach, ViscosityM2PerS = system.Water.ViscosityM2PerS, Accuracy = 1e-7 },
        };
        var built = new SystemNetwork(basis);
        foreach (Junction junction in system.Junctions)
        {
            var node = new JunctionNode(junction.Name, junction.LevelM) { Demands = junction.DemandM3PerS == 0 ? [] : [new NodeDemand(junction.DemandM3PerS)] };
            built._nodes[node.Id] = built._nodes.GetValueOrDefault(node.Id) switch
            {
                JunctionNode imported => imported with { Demands = [.. imported.Demands, .. node.Demands] },
                var other => other ?? node,
            };
        }

        system.Tanks.ToList().ForEach(built.AddTank);
        system.Stations.ToList().ForEach(built.AddStation);
        system.Mains.ToList().ForEach(built.AddMain);
        return HeldZones.Regulated(
            system, basis with { Title = system.Name, Nodes = [.. built._nodes.Values], Links = built._links });
    }

    /// <summary>The result of a system's network, with a failure for each station that cannot start all its duty pumps.</summary>
    public static NetworkResult Reviewed(WaterSystem system, NetworkResult result) => result.WithWarnings(
        from station in system.Stations
        let start = PumpStart.FirstBlocked(system, station)
        where start is not null
        select new NetworkWarning(
            WarningKind.PumpCannotStart, $"{station.Name}.P{start.Pump + 1}", 0, 0, 1, start.HeadM));

    /// <summary>
    /// The station and the group whose pump a link is, or is the riser or the valve of. Null for any other.
    /// </summary>
    internal static (Station? Station, LikePumps? Group) OwnerOf(WaterSystem system, string linkId) => (
        from station in system.Stations
        from pump in Enumerable.Range(0, station.Pumps.Count)
        where $"{linkId}.".StartsWith($"{station.Name}.P{pump + 1}.", StringComparison.Ordinal)
        select ((Station?)station, (LikePumps?)station.GroupOf(pump))).FirstOrDefault();

    private static PipeLink Pipe(string id, string from, string to, Pipework pipe) =>
        new(id, from, to, Math.Max(pipe.LengthM, 1e-6), pipe.BoreM, pipe.RoughnessM) { MinorLoss = pipe.Loss, FollowsColebrook = true };

    private static ValveLink Throttle(string id, string from, string to, Valve valve) =>
        new(id, from, to, valve.BoreM, ValveFunction.Throttle, valve.LossOpen) { MinorLoss = valve.LossOpen };

    private static NetworkCurve HeadCurve(string id, PumpCurve curve)
    {
        List<(double X, double Y)> points = [.. curve.Head.X.Zip(curve.Head.Y)];

        // Three points would be taken for a power law, so a fourth goes on the line between two of them.
        points.InsertRange(1, points.Count == 3 ? [(points[1].X / 2, curve.HeadM(points[1].X / 2))] : []);
        return new NetworkCurve(id, new Polyline(points));
    }

    private string Add(NetworkNode node)
    {
        Require.That(_nodes.TryAdd(node.Id, node), $"the name '{node.Id}' is used for two nodes of the network");
        return node.Id;
    }

    private void AddTank(Tank tank)
    {
        if (tank.Supply is not null)
        {
            _nodes.TryAdd(tank.Name, new ReservoirNode(tank.Name, tank.SurfaceM));
            return;
        }

        if (tank.IsOutfall)
        {
            _outfalls.Add(Add(new ReservoirNode(tank.Name, tank.SurfaceM)));
            return;
        }

        if (tank.Aquifer is { } aquifer)
        {
            // A borehole holds too little water to matter, so its level is wherever the drawdown puts it.
            string ground = Add(new ReservoirNode($"{tank.Name}.aquifer", aquifer.StaticLevelM));
            var drawdown = new Polyline([(0, 0), (aquifer.YieldM3PerS, aquifer.StaticLevelM - aquifer.DynamicLevelM)]);
            _nodes.TryAdd(tank.Name, new JunctionNode(tank.Name, tank.FloorM));
            string id = $"{tank.Name}.drawdown";
            _links.Add(new ValveLink(id, ground, tank.Name, 0.3, ValveFunction.General, 0) { Curve = new NetworkCurve(id, drawdown) });
            return;
        }

        double diameterM = Math.Sqrt(4 * tank.AreaM2 / Math.PI);
        _nodes.TryAdd(tank.Name, new TankNode(tank.Name, tank.FloorM, tank.LevelM, 0, tank.DepthM, diameterM) { CanOverflow = true });
        foreach ((string name, double demand) in new[] { ("inflow", -tank.InflowM3PerS), ("outflow", tank.OutflowM3PerS) }.Where(item => item.Item2 != 0))
        {
            string outside = Add(new JunctionNode($"{tank.Name}.{name}", tank.FloorM - 1) { Demands = [new NodeDemand(demand)] });
            var stub = new Pipework(Math.Max(0.1, Math.Sqrt(Math.Abs(demand)) * 2), 1, 0);
            _links.Add(demand < 0 ? Pipe(outside, outside, tank.Name, stub) : Pipe(outside, tank.Name, outside, stub));
        }
    }

    private void AddStation(Station station)
    {
        string Point(string name) => Add(new JunctionNode($"{station.Name}.{name}", station.AxisM));
        _nodes.TryAdd(station.Name, new JunctionNode(station.Name, station.AxisM));
        string inlet = station.SuctionTank;
        if (station.Suction is { } suction)
        {
            _links.Add(Pipe($"{station.Name}.suction", station.SuctionTank, inlet = Point("inlet"), suction));
        }

        foreach ((int index, LikePumps group) in station.Groups.Index())
        {
            IReadOnlyList<int> pumps = station.PumpsOf(index);
            string model = station.HasUnlikePumps ? $"{station.Name}.P{pumps[0] + 1}" : station.Name;
            PumpCurve curve = group.Pumps.Curve;
            NetworkCurve head = HeadCurve($"{model}.head", curve);
            var efficiency = new NetworkCurve(
                $"{model}.efficiency",
                new Polyline(Enumerable.Range(1, 20).Select(i => curve.MaxFlowM3PerS * i / 20).Select(flow => (flow, curve.Efficiency(flow)))));
            foreach ((int place, int number) in pumps.Select(pump => pump + 1).Index())
            {
                string id = $"{station.Name}.P{number}";
                string valveInlet = group.Valve is null ? station.Name : Point($"P{number}.valve");
                string outlet = group.Riser is null ? valveInlet : Point($"P{number}.outlet");
                _links.Add(new PumpLink(id, inlet, outlet) { HeadCurve = head, EfficiencyCurve = efficiency, Closed = place >= group.Duty });
                _links.AddRange(group.Riser is { } riser ? [Pipe($"{id}.riser", outlet, valveInlet, riser)] : []);
                _links.AddRange(
                    group.Valve is { } valve ? [Throttle($"{id}.valve", valveInlet, station.Name, valve)] : []);
            }
        }
    }

    private void AddMain(Main main)
    {
        string end = main.Valve is null ? main.To : Add(new JunctionNode($"{main.Name}.valve", main.Profile.At(main.LengthM)));
        (IReadOnlyList<double> chainages, IReadOnlyList<double> levels) = (main.Profile.X, main.Profile.Y);
        double[] cuts =
        [
            .. chainages.Where((at, i) =>
                i > 0 && i < chainages.Count - 1 && at > 0 && at < main.LengthM && levels[i] > levels[i - 1] && levels[i] >= levels[i + 1]),
            main.LengthM,
        ];
        string from = main.From;
        for (int i = 0; i < cuts.Length; i++)
        {
            string to = i == cuts.Length - 1 ? end : Add(new JunctionNode($"{main.Name}.summit{i + 1}", main.Profile.At(cuts[i])));
            var pipe = new Pipework(main.BoreM, cuts[i] - (i == 0 ? 0 : cuts[i - 1]), 0, main.RoughnessM);
            _links.Add(Pipe(i == 0 ? main.Name : $"{main.Name}.{i + 1}", from, to, pipe) with
            {
                FittingsFraction = main.FittingsFraction,
                OwnHazenWilliams = main.HazenWilliams,
                HasCheckValve = to == end && _outfalls.Contains(main.To),
            });
            from = to;
        }

        _links.AddRange(main.Valve is { } valve ? [Throttle($"{main.Name}.valve", end, main.To, valve)] : []);
    }
}
