using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using PumpController.Design.Systems;
using static PumpController.Design.Catalogue.Unit;

namespace PumpController.Design.Studies;

/// <summary>Runs the EPANET network that a system names, and holds it to the design's rules.</summary>
internal sealed class NetworkChapter
{
    private const int MostRows = 150;
    private const int MostChecks = 20;

    private readonly Sheet _sheet;
    private readonly NetworkResult _result;
    private readonly Network _network;

    private NetworkChapter(Sheet sheet, NetworkResult result) => (_sheet, _result, _network) = (sheet, result, result.Network);

    private NetworkState First => _result.States[0];

    public static void Write(Sheet sheet, WaterSystem system)
    {
        if (system.ImportedNetwork is null)
        {
            return;
        }

        sheet.Chapter("Network", "Réseau");
        NetworkResult result =
            NetworkSolver.Run(SystemNetwork.Of(system), withQuality: false, cancellation: sheet.Cancellation);
        foreach (NetworkWarning warning in result.Warnings.OrderBy(warning => !warning.IsFailure).Take(MostChecks))
        {
            sheet.Check(warning.IsFailure || warning.Kind == WarningKind.TankEmpty ? Verdict.Fail : Verdict.Warn, "network", warning.Element,
                $"A{warning.Message[1..]}.", $"À {NetworkWarning.Clock(warning.TimeS)} : {InFrench(warning.Kind)}.");
        }

        if (result.States.Count > 0)
        {
            (int nodes, int links, int instants) = (result.Network.Nodes.Count, result.Network.Links.Count, result.States.Count);
            sheet.Note(
                $"Its {nodes} nodes and {links} links are solved by the gradient method, at {instants} instant(s). Its transients are not run here.",
                $"Ses {nodes} nœuds et {links} arcs sont résolus par la méthode du gradient, à {instants} instant(s), sans les transitoires.");
            var chapter = new NetworkChapter(sheet, result);
            chapter.Pressures();
            chapter.Velocities();
            chapter.Pumps();
            chapter.Tanks();
        }
    }

    private static string InFrench(WarningKind kind) => kind switch
    {
        WarningKind.NotConverged => "le calcul n’a pas convergé",
        WarningKind.Disconnected => "ce nœud n’est relié à aucune source",
        WarningKind.Starved or WarningKind.DemandReduced => "la demande de ce nœud n’est pas satisfaite",
        WarningKind.NegativePressure or WarningKind.Suction => "la pression de ce nœud est négative",
        WarningKind.PumpCannotLift => "cette pompe n’atteint pas la hauteur demandée",
        WarningKind.PumpBeyondCurve => "cette pompe tourne au-delà de sa courbe",
        WarningKind.FlowNotReached => "cette vanne est grande ouverte sans atteindre son débit de consigne",
        WarningKind.PressureNotReached => "cette vanne est fermée, faute de pression à l’amont",
        WarningKind.TankEmpty => "ce réservoir est vide",
        _ => "ce réservoir déborde",
    };

    private void Pressures()
    {
        var nodes = _network.Nodes.Index().Where(item => item.Item is JunctionNode).Select(item => (
            Node: (JunctionNode)item.Item, LowM: _result.States.Min(state => state.HeadM[item.Index]) - item.Item.ElevationM,
            HighM: _result.States.Max(state => state.HeadM[item.Index]) - item.Item.ElevationM)).OrderByDescending(item => item.HighM).ToArray();
        if (nodes.Length == 0)
        {
            return;
        }

        (Water water, DesignRules rules) = (_sheet.System.Water, _sheet.Rules);
        Profile();
        _sheet.Table("network_nodes", $"Pressures, highest first ({Math.Min(MostRows, nodes.Length)} of {nodes.Length} junctions)",
            $"Pressions décroissantes ({Math.Min(MostRows, nodes.Length)} nœuds sur {nodes.Length})",
            [
                Sheet.Column("name", "Junction", "Nœud"), Sheet.Column("level", "Level", "Cote", M), Sheet.Column("pressure_min", "Lowest", "Minimale", Head),
                Sheet.Column("pressure_max", "Highest", "Maximale", Head),
            ],
            nodes.Take(MostRows).Select(item => (object?[])[item.Node.Id, item.Node.ElevationM, item.LowM, item.HighM]));

        // The highest is shown even when it passes.
        bool IsShown(double highM, int rank) => rules.MaxPressurePa is { } limitPa && (rank == 0 || water.PressurePa(highM) > limitPa);
        foreach (var item in nodes.Where((item, rank) => IsShown(item.HighM, rank)).Take(MostChecks))
        {
            (double bar, double limitBar) = (water.PressurePa(item.HighM) / 1e5, rules.MaxPressurePa!.Value / 1e5);
            _sheet.Check(Sheet.FailUnless(bar <= limitBar), "max_pressure", item.Node.Id,
                $"The pressure reaches {item.HighM:0.0} m, or {bar:0.0} bar; the limit is {limitBar:0.#} bar.",
                $"La pression atteint {item.HighM:0.0} m, soit {bar:0.0} bar ; la limite est de {limitBar:0.#} bar.",
                Phrase.Of("Reduce the pressure upstream, or fit equipment of a higher class.",
                    "Réduire la pression à l’amont, ou poser des équipements d’une classe supérieure."));
        }

        foreach (var item in nodes.Where(item => item.Node.Demands.Any(demand => demand.BaseM3PerS > 0)).OrderBy(item => item.LowM)
            .Where((item, i) => i == 0 || item.LowM < rules.MinPressureM).Take(MostChecks))
        {
            MainChapter.CheckPressure(_sheet, item.Node.Id, item.LowM);
        }
    }

    // The longest way that the water travels, followed back from each node along the largest inflow.
    private List<(NetworkNode Node, double BackM)> LongestRoute()
    {
        Dictionary<string, NetworkLink> feed = _network.Links.Zip(First.FlowM3PerS).Where(item => Math.Abs(item.Second) > 1e-6)
            .GroupBy(item => item.Second > 0 ? item.First.To : item.First.From)
            .ToDictionary(arriving => arriving.Key, arriving => arriving.MaxBy(item => Math.Abs(item.Second)).First);
        List<(NetworkNode Node, double BackM)> Back(NetworkNode end)
        {
            List<(NetworkNode Node, double BackM)> route = [(end, 0)];
            for (HashSet<string> seen = []; seen.Add(route[^1].Node.Id) && feed.TryGetValue(route[^1].Node.Id, out NetworkLink? link);)
            {
                NetworkNode above = _network.Nodes[_result.NodeIndex(link.To == route[^1].Node.Id ? link.From : link.To)];
                route.Add((above, route[^1].BackM + ((link as PipeLink)?.LengthM ?? 0)));
            }

            return route;
        }

        return _network.Nodes.Select(Back).MaxBy(route => route[^1].BackM)!;
    }

    private void Profile()
    {
        List<(NetworkNode Node, double BackM)> route = LongestRoute();
        IEnumerable<(double, double)> Along(Func<NetworkNode, double> level) =>
            Enumerable.Reverse(route).Select(step => (route[^1].BackM - step.BackM, level(step.Node)));
        _sheet.Add(new FigureEntry(
            new($"Long profile from {route[^1].Node.Id} to {route[0].Node.Id}, the longest route",
                $"Profil en long de {route[^1].Node.Id} à {route[0].Node.Id}, le plus long trajet"),
            ProfileChapter.Chainage, ProfileChapter.Level,
            [
                Sheet.Curve(CurveRole.Ground, "Nodes", "Nœuds", Along(node => node.ElevationM)),
                Sheet.Curve(CurveRole.First, "Grade line", "Ligne piézométrique", Along(node => First.HeadM[_result.NodeIndex(node.Id)])),
                Sheet.Curve(CurveRole.Limit, "Highest allowed", "Maximum admis",
                    _sheet.Rules.MaxPressurePa is { } limitPa ? Along(node => node.ElevationM + _sheet.System.Water.HeadM(limitPa)) : []),
            ]));
    }

    private void Velocities()
    {
        // Stubs and links between the cells of a tank say nothing about the design.
        (double slowest, double fastest) = (_sheet.Rules.MinVelocityMPerS, _sheet.Rules.MaxVelocityMPerS);
        var pipes = _network.Links.Index().Where(item => item.Item is PipeLink { LengthM: > 10 })
            .Select(item => (Pipe: (PipeLink)item.Item, Flow: _result.States.Max(state => Math.Abs(state.FlowM3PerS[item.Index]))))
            .Select(item => (item.Pipe, item.Flow, Velocity: PipeFlow.VelocityMPerS(item.Flow, item.Pipe.BoreM)))
            .OrderByDescending(item => item.Velocity).ToArray();
        if (pipes.Length == 0)
        {
            return;
        }

        _sheet.Table("network_pipes", $"Pipes over 10 m, fastest first ({Math.Min(MostRows, pipes.Length)} of {pipes.Length})",
            $"Conduites de plus de 10 m, par vitesse décroissante ({Math.Min(MostRows, pipes.Length)} sur {pipes.Length})",
            [
                Sheet.Column("name", "Pipe", "Conduite"), Sheet.Column("from", "From", "De"), Sheet.Column("to", "To", "À"),
                Sheet.Column("length", "Length", "Longueur", M), Sheet.Column("bore", "Bore", "Diamètre", Mm), Sheet.Column("flow", "Flow", "Débit", LPerS),
                Sheet.Column("velocity", "Velocity", "Vitesse", MPerS),
            ],
            pipes.Take(MostRows)
                .Select(item => (object?[])[item.Pipe.Id, item.Pipe.From, item.Pipe.To, item.Pipe.LengthM, item.Pipe.BoreM, item.Flow, item.Velocity]));
        var shares = Tally.Distribution([.. pipes.Select(item => item.Velocity)], slowest, fastest);
        (double slow, double fast, string id, double top) = (100 * shares.Below, 100 * shares.Above, pipes[0].Pipe.Id, pipes[0].Velocity);
        _sheet.Check(Sheet.WarnUnless(shares.Within == 1), "velocity", _sheet.System.Name,
            $"{slow:0} % of the pipes never reach {slowest} m/s, and {fast:0} % exceed {fastest} m/s. The fastest is {id}, at {top:0.00} m/s.",
            $"{slow:0} % des conduites n’atteignent pas {slowest} m/s, et {fast:0} % dépassent {fastest} m/s. La plus rapide est {id}, à {top:0.00} m/s.",
            Phrase.Of("Enlarge the fast pipes, and plan to flush the slow ones.", "Agrandir les conduites rapides, et prévoir de purger les lentes."));
    }

    private void Pumps() => _sheet.Table("network_pumps", "Pumps at the start of the run", "Pompes au début du calcul",
        [
            Sheet.Column("name", "Pump", "Pompe"), Sheet.Column("flow", "Flow", "Débit", LPerS), Sheet.Column("head", "Head", "HMT", Head),
            Sheet.Column("power", "Peak power", "Puissance maximale", KW), Sheet.Column("energy", "Energy", "Énergie", KWhPerM3),
        ],
        from used in _result.Energy
        let link = _network.Links[_result.LinkIndex(used.Pump)]
        select (object?[])
        [
            link.Id, First.FlowM3PerS[_result.LinkIndex(link.Id)], First.HeadM[_result.NodeIndex(link.To)] - First.HeadM[_result.NodeIndex(link.From)],
            used.PeakPowerW, used.VolumeM3 > 0 ? used.EnergyKWh / used.VolumeM3 : null,
        ]);

    // A single instant hides a tank that is running down. Over a longer run the solver itself tells of one that empties.
    private void Tanks()
    {
        foreach (TankNode tank in _network.Times.DurationS == 0 ? _network.Nodes.OfType<TankNode>() : [])
        {
            double[] arriving = [.. _network.Links.Zip(First.FlowM3PerS, (link, flow) => link.To == tank.Id ? flow : link.From == tank.Id ? -flow : 0)];
            (double inM3PerS, double outM3PerS) = (arriving.Where(flow => flow > 0).Sum(), -arriving.Where(flow => flow < 0).Sum());
            if (Math.Min(inM3PerS, outM3PerS) > 1e-4)
            {
                double VolumeM3(double levelM) => tank.VolumeCurve?.Points.At(levelM) ?? Physics.CircleAreaM2(tank.DiameterM) * levelM;
                StorageChapter.CheckBalance(_sheet, tank.Id, inM3PerS, outM3PerS, VolumeM3(tank.LevelM) - VolumeM3(tank.MinLevelM));
            }
        }
    }
}
