using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Surge.Engine;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>Runs an event on a system that has an imported network, from its solution at one time.</summary>
internal static class NetworkStudy
{
    private const int MaxTracedPlaces = 6;

    public static SurgeResult Run(WaterSystem system, SurgeEvent surgeEvent, SurgeOptions options)
    {
        // With no summits to cut it at, each main stays one pipe. The grid is given its real profile.
        Network network = SystemNetwork.Of(
            system with { Mains = [.. system.Mains.Select(main => main with { Profile = new Polyline([(0, main.Profile.Y[^1])]) })] });
        NetworkResult duty = Steady(network, "the network", options.NetworkTimeS);
        var plant = new NetworkPlant(system, duty, duty, options);
        NetworkPump[] pumps = surgeEvent is SurgeEvent.Trip or SurgeEvent.Start
            ? options.Chosen(plant.Pumps.Where(pump => pump.DutySpeed > 0), pump => pump.Id, "running pump") : [];
        Require.That(pumps.Length > 0 || surgeEvent is not (SurgeEvent.Trip or SurgeEvent.Start), NoPumpRuns(plant, options));
        if (surgeEvent == SurgeEvent.Start)
        {
            HashSet<string> ids = [.. pumps.Select(pump => pump.Id)];
            NetworkResult stopped = Steady(
                Stopped(network, ids, options.NetworkTimeS), "the network with those pumps stopped", options.NetworkTimeS);
            plant = new NetworkPlant(system, stopped, duty, options);
            pumps = [.. plant.Pumps.Where(pump => ids.Contains(pump.Id))];
        }

        var recorder = new Recorder(plant.Grid, system.Water);
        List<string> places = [.. options.Watch, .. pumps.Select(pump => network.Links[duty.LinkIndex(pump.Id)].To).Distinct().Take(MaxTracedPlaces)];
        Act[] acts = surgeEvent switch
        {
            SurgeEvent.Trip => [.. pumps.Select(pump => Act.Trip([pump.Unit], options))],
            SurgeEvent.Start => [.. pumps.Select(pump => Act.Start([pump.Unit], pump.Set, pump.DutySpeed, options, () => pump.Unit.ValveResistance = 0))],
            SurgeEvent.Close => Close(plant, duty, options, recorder, places),
            SurgeEvent.Burst => [Burst(plant, network, options, places)],
            _ => [],
        };
        Watch(recorder, plant, pumps, (options with { At = places }).Chosen(places.Count > 0 ? network.Nodes : [], node => node.Id, "node"));
        WatchSlams(recorder, plant, pumps, system, duty);
        NetworkAssumptions.Note(recorder, plant, pumps, network);
        return recorder.Run(acts, SettlingS(plant, network), plant.Grid.Step, options);
    }

    public static NetworkResult Steady(Network network, string what, long timeS = 0)
    {
        Network upTo = network with { Times = network.Times with { DurationS = timeS, ReportStartS = timeS } };
        NetworkResult result = NetworkSolver.Run(upTo.WithAccuracy(1e-8), withQuality: false);
        if (result.Warnings.Any(warning => warning.Kind == WarningKind.NotConverged))
        {
            result = NetworkSolver.Run(upTo.WithAccuracy(1e-5), withQuality: false);
        }

        NetworkWarning? fault = result.Warnings.FirstOrDefault(warning =>
            (warning.LastTimeS == timeS || !result.Completed)
            && warning.Kind is WarningKind.NotConverged or WarningKind.Disconnected or WarningKind.Starved);
        Require.That(fault is null && result.States.Count > 0, $"{what} has no steady state to start from: {fault?.Message}");
        return result;
    }

    private static string NoPumpRuns(NetworkPlant plant, SurgeOptions options) => plant.Pumps.Count == 0
        ? "this network has no pump to trip or start"
        : $"no pump runs in this network at {NetworkWarning.Clock(options.NetworkTimeS)}: "
            + $"choose another hour with --time, or switch pumps on with --running {plant.Pumps[0].Id}";

    // Later in the run, the pumps have had their part in the tanks' levels, so they are stopped only at that time.
    private static Network Stopped(Network network, HashSet<string> pumps, long timeS) => timeS == 0
        ? NeverStarted(network, pumps)
        : network with
        {
            Controls =
            [
                .. network.Controls,
                .. pumps.Select(id => new LinkControl(new LinkAction(id, LinkStatus.Closed), ControlTrigger.Time, timeS)),
            ],
        };

    private static Network NeverStarted(Network network, HashSet<string> pumps) => network with
    {
        Links = [.. network.Links.Select(link => link is PumpLink pump && pumps.Contains(pump.Id) ? pump with { Closed = true, SpeedPattern = null } : link)],
        Controls = [.. network.Controls.Where(control => !pumps.Contains(control.Action.Link))],
        Rules = [],
    };

    private static Act[] Close(NetworkPlant plant, NetworkResult steady, SurgeOptions options, Recorder recorder, List<string> places)
    {
        NetworkValve[] valves = options.Chosen(plant.Valves.Where(valve => valve.InitialResistance < LossLaw.Shut), valve => valve.Id, "open valve");
        Require.That(valves.Length > 0, "this network has no open valve to close");
        foreach (NetworkValve valve in valves.Take(MaxTracedPlaces))
        {
            places.Add(steady.Network.Links[steady.LinkIndex(valve.Id)].From);
            recorder.Trace(valve.Id, Traced.FlowM3PerS, () => valve.Throttle.FlowM3PerS);
        }

        if (Array.Find(valves, valve => valve.IsAssumed) is { } assumed)
        {
            double strokeS = options.StrokeEndS(assumed.Valve.StrokeS);
            recorder.Note(
                $"a valve that is not described, such as {assumed.Id}, closes as a butterfly valve in {strokeS:0.###} s",
                $"une vanne non décrite, comme {assumed.Id}, ferme comme une vanne papillon en {strokeS:0.###} s");
        }

        return Array.ConvertAll(valves, valve => Act.Close(valve.Valve, valve.MoveTo, options));
    }

    private static Act Burst(NetworkPlant plant, Network network, SurgeOptions options, List<string> places)
    {
        Require.That(options.At.Count == 1, "name the one junction that bursts");
        Require.That(options.BurstChainageM is null, "a network bursts at a junction, so it takes no chainage");
        JunctionNode junction = options.Chosen(network.Nodes.OfType<JunctionNode>(), node => node.Id, "junction")[0];
        double areaM2 = options.BurstAreaM2
            ?? plant.Pipes.Where(pipe => pipe.Link.From == junction.Id || pipe.Link.To == junction.Id).DefaultIfEmpty(plant.Pipes[0])
                .Max(pipe => pipe.Pipe.Layout.AreaM2) / 10;
        Outlet hole = plant.Grid.Add(new Outlet(plant.NodeOf(junction.Id), junction.ElevationM));
        places.Add(junction.Id);
        return Act.Burst(share => hole.Coefficient = Outlet.CoefficientOf(share * areaM2), options);
    }

    private static void Watch(Recorder recorder, NetworkPlant plant, NetworkPump[] pumps, NetworkNode[] traced)
    {
        plant.Pipes.ForEach(pipe => recorder.Watch(pipe.Pipe, pipe.Rating.AllowablePressurePa, pipe.Rating.MinPressureM));
        plant.Devices.ForEach(recorder.Watch);
        foreach (NetworkNode place in traced)
        {
            Node node = plant.NodeOf(place.Id);
            recorder.Trace(place.Id, Traced.HeadM, () => node.HeadM);
        }

        foreach (NetworkPump pump in pumps.Take(MaxTracedPlaces))
        {
            recorder.Trace(pump.Id, Traced.FlowM3PerS, () => pump.Unit.FlowM3PerS);
            recorder.Trace(pump.Id, Traced.Speed, () => pump.Unit.Speed);
        }
    }

    // A station's pumps have its valves between them and its vessel.
    private static void WatchSlams(Recorder recorder, NetworkPlant plant, NetworkPump[] pumps, WaterSystem system, NetworkResult duty)
    {
        foreach (NetworkPump pump in pumps)
        {
            (Station? station, LikePumps? group) = SystemNetwork.OwnerOf(system, pump.Id);
            Node header = station is null ? pump.Unit.To : plant.NodeOf(station.Name);
            bool Meets(PipeLink link) => plant.NodeOf(link.From) == header || plant.NodeOf(link.To) == header;
            var pipes = plant.Pipes.FindAll(laid => Meets(laid.Link));
            if (pipes.Count > 0 && header.Links.Any(link => link is Vessel))
            {
                int node = duty.NodeIndex(station?.Name ?? duty.Network.Links[duty.LinkIndex(pump.Id)].To);
                double levelM = station is null ? duty.Network.Nodes[node].ElevationM : system.MainFrom(station).Profile.At(0);
                var site = new SlamSite(
                    pump.Id, SlamSite.BoreOf(group) ?? pipes.Min(laid => laid.Link.BoreM),
                    duty.States[0].HeadM[node] - levelM,
                    pipes.Min(laid => laid.Rating.AllowablePressurePa));
                recorder.WatchSlam(site, [pump.Unit]);
            }
        }
    }

    // Long enough for a wave to cross the network eight times or more, and for the softest vessel or tank to swing twice against the water beyond it.
    private static double SettlingS(NetworkPlant plant, Network network)
    {
        Dictionary<string, PipeLayout> layouts = plant.Pipes.ToDictionary(pipe => pipe.Link.Id, pipe => pipe.Pipe.Layout);
        ILookup<string, (string Other, PipeLayout? Pipe)> neighbours = network.Links
            .SelectMany(link => new[] { (Node: link.From, Other: link.To, link.Id), (Node: link.To, Other: link.From, link.Id) })
            .ToLookup(end => end.Node, end => (end.Other, layouts.GetValueOrDefault(end.Id)));
        var waiting = new PriorityQueue<(string Node, double Inertance), double>();
        (double longestS, double heaviest) = (0, 0);
        HashSet<string> reached = [];
        foreach (NetworkNode source in network.Nodes.Where(node => node is not JunctionNode))
        {
            waiting.Enqueue((source.Id, 0), 0);
            while (waiting.TryDequeue(out (string Node, double Inertance) at, out double travelS))
            {
                if (reached.Add(at.Node))
                {
                    (longestS, heaviest) = (Math.Max(longestS, travelS), travelS > longestS ? at.Inertance : heaviest);
                    waiting.EnqueueRange(
                        neighbours[at.Node].Select(next => ((next.Other, at.Inertance + (next.Pipe?.Inertance ?? 0)), travelS + (next.Pipe?.TravelS ?? 0))));
                }
            }
        }

        return Math.Max(Math.Clamp(60, 8 * longestS, 40 * longestS), 2.5 * plant.Grid.SwingS(heaviest));
    }
}
