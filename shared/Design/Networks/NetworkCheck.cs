using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks;

/// <summary>Something that makes a network impossible to solve.</summary>
/// <param name="Subject">The node, link, control, rule or options at fault.</param>
public sealed record NetworkFault(object Subject, string Cause, string Fix);

/// <summary>Finds what makes a network impossible to solve.</summary>
public sealed class NetworkCheck
{
    /// <summary>The most node and link results that a run may hold, over all its report times.</summary>
    public const long MaxResults = 200_000_000;

    /// <summary>The most steps of any kind in a run.</summary>
    public const long MaxSteps = 10_000_000;

    private readonly Network _network;
    private readonly List<NetworkFault> _faults = [];

    internal NetworkCheck(Network network)
    {
        _network = network;
        NodeIndex = new(network.Nodes.Count);
        LinkIndex = new(network.Links.Count);
        From = new int[network.Links.Count];
        To = new int[network.Links.Count];
        CheckNodes();
        CheckLinks();
        CheckControls();
        CheckOptions();
    }

    internal Dictionary<string, int> NodeIndex { get; }

    internal Dictionary<string, int> LinkIndex { get; }

    internal int[] From { get; }

    internal int[] To { get; }

    /// <summary>Whether any pipe follows Colebrook's law. It is noted here because each pass over a large network's links is slow.</summary>
    internal bool HasColebrookPipes { get; private set; }

    internal bool HasLeaks { get; private set; }

    internal IReadOnlyList<NetworkFault> Faults => _faults;

    /// <summary>Every fault of a network.</summary>
    public static IReadOnlyList<NetworkFault> FaultsOf(Network network) => new NetworkCheck(network).Faults;

    /// <summary>The junctions of a faultless network that no link, open or closed, joins to a tank or reservoir.</summary>
    public static IEnumerable<NetworkNode> IslandsOf(Network network)
    {
        var grid = new Hydraulics.Grid(network, new NetworkCheck(network));
        bool[] reached = [.. grid.IsFixed];
        for (var open = new Stack<int>(grid.FixedNodes); open.TryPop(out int node);)
        {
            foreach (int link in grid.LinksAt(node))
            {
                if (grid.Across(link, node) is var other && !reached[other])
                {
                    reached[other] = true;
                    open.Push(other);
                }
            }
        }

        return network.Nodes.Where((_, i) => !reached[i]);
    }

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static bool IsNotNegative(double value) => value >= 0 && double.IsFinite(value);

    private void Add(object subject, string cause, string fix) => _faults.Add(new NetworkFault(subject, cause, fix));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckNodes()
    {
        bool hasSource = false;
        for (int i = 0; i < _network.Nodes.Count; i++)
        {
            NetworkNode node = _network.Nodes[i];
            hasSource |= node is not JunctionNode;
            if (!NodeIndex.TryAdd(node.Id, i))
            {
                Add(node, $"there are two nodes named '{node.Id}'", "rename one");
            }

            if (!double.IsFinite(node.ElevationM))
            {
                Add(node, $"node '{node.Id}' has no finite elevation", "give it one");
            }

            if (node is TankNode tank)
            {
                CheckTank(tank);
            }
        }

        if (!hasSource)
        {
            Add(_network, "the network has no tank and no reservoir", "add one, so that some head is known");
        }
    }

    private void CheckTank(TankNode tank)
    {
        if (!(tank.MinLevelM <= tank.LevelM && tank.LevelM <= tank.MaxLevelM))
        {
            Add(tank, $"the level of tank '{tank.Id}' is not between its lowest and its highest", "give the initial, lowest and highest levels in that order");
        }

        if (tank.VolumeCurve?.Points is not { X: var levels, Y: var volumes })
        {
            if (!IsPositive(tank.DiameterM))
            {
                Add(tank, $"tank '{tank.Id}' has no diameter", "give it one above zero, or a volume curve");
            }
        }
        else if (levels.Count < 2 || levels[0] > tank.MinLevelM + 1e-6 || levels[^1] < tank.MaxLevelM - 1e-6)
        {
            Add(tank, $"the volume curve of tank '{tank.Id}' does not cover its levels", "extend the curve from the lowest level to the highest");
        }
        else if (volumes.Zip(volumes.Skip(1)).Any(pair => pair.Second <= pair.First))
        {
            Add(tank, $"the volume of tank '{tank.Id}' does not rise with its level", $"correct curve '{tank.VolumeCurve.Id}'");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckLinks()
    {
        Dictionary<int, string> heldBy = [];
        for (int k = 0; k < _network.Links.Count; k++)
        {
            NetworkLink link = _network.Links[k];
            if (!LinkIndex.TryAdd(link.Id, k))
            {
                Add(link, $"there are two links named '{link.Id}'", "rename one");
            }

            (From[k], To[k]) = (Find(NodeIndex, link.From, link, "node"), Find(NodeIndex, link.To, link, "node"));
            if (link.From == link.To)
            {
                Add(link, $"link '{link.Id}' starts and ends at node '{link.To}'", "correct one end");
            }

            switch (link)
            {
                case PipeLink pipe:
                    CheckPipe(pipe);
                    break;
                case PumpLink pump:
                    CheckPump(pump);
                    break;
                case ValveLink valve:
                    CheckValve(valve, valve.Function == ValveFunction.PressureReducing
                        ? To[k]
                        : valve.Function == ValveFunction.PressureSustaining ? From[k] : -1, heldBy);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckPipe(PipeLink pipe)
    {
        HasColebrookPipes |= pipe.FollowsColebrook;
        HasLeaks |= pipe.LeakAreaM2PerM > 0 || pipe.LeakGrowthM2PerM2 > 0;
        bool absolute = pipe.FollowsColebrook || _network.Options.Friction == HeadLossFormula.DarcyWeisbach;
        if (!(IsPositive(pipe.LengthM) && IsPositive(pipe.BoreM) && IsNotNegative(pipe.MinorLoss) && IsNotNegative(pipe.FittingsFraction)))
        {
            Add(pipe, $"pipe '{pipe.Id}' has an impossible size or loss", "give it a length and a bore above zero, and losses of zero or more");
        }
        else if (absolute ? !IsNotNegative(pipe.Roughness) : !IsPositive(pipe.Roughness))
        {
            Add(pipe, $"pipe '{pipe.Id}' has an impossible roughness", "give it one above zero");
        }
    }

    private void CheckPump(PumpLink pump)
    {
        try
        {
            _ = new PumpHead(pump);
            Require.NotNegative(pump.Speed, "its speed");
            Require.That(pump.SpeedPattern?.Factors.All(IsNotNegative) ?? true, "its speed pattern goes below zero");
        }
        catch (DesignException error)
        {
            Add(pump, $"pump '{pump.Id}' cannot work: {error.Message}", "correct its curve, power or speed");
        }
    }

    private void CheckValve(ValveLink valve, int heldNode, Dictionary<int, string> heldBy)
    {
        if (!(IsPositive(valve.BoreM) && IsNotNegative(valve.MinorLoss)
            && (valve.Function <= ValveFunction.PressureBreaking ? double.IsFinite(valve.Setting) : IsNotNegative(valve.Setting))))
        {
            Add(valve, $"valve '{valve.Id}' has an impossible bore, loss or setting", "give it a bore above zero, and a loss and a setting of zero or more");
        }

        if (valve.Function == ValveFunction.General && valve.Curve is not { Points.X.Count: > 1 })
        {
            Add(valve, $"valve '{valve.Id}' has no curve of head loss", "give it one with two points or more");
        }

        if (heldNode >= 0 && _network.Nodes[heldNode] is not JunctionNode)
        {
            Add(valve, $"valve '{valve.Id}' cannot set the pressure in tank or reservoir '{_network.Nodes[heldNode].Id}'",
                "put a junction and a pipe between them");
        }
        else if (heldNode >= 0 && !heldBy.TryAdd(heldNode, valve.Id))
        {
            Add(valve, $"valves '{heldBy[heldNode]}' and '{valve.Id}' both set the pressure at '{_network.Nodes[heldNode].Id}'",
                "put a junction and a pipe between them");
        }
    }

    private void CheckControls()
    {
        foreach (LinkControl control in _network.Controls)
        {
            CheckAction(control.Action, control);
            if (control.Trigger is ControlTrigger.Above or ControlTrigger.Below)
            {
                Find(NodeIndex, control.Node ?? "", control, "node");
            }
        }

        foreach (Rule rule in _network.Rules)
        {
            foreach (Premise premise in rule.Premises.Where(premise =>
                premise.Element is not null || premise.Variable is not (RuleVariable.Demand or RuleVariable.Time or RuleVariable.ClockTime)))
            {
                int index = Find(premise.IsAboutLink ? LinkIndex : NodeIndex, premise.Element ?? "", premise, premise.IsAboutLink ? "link" : "node");
                if (index >= 0 && premise.Variable is RuleVariable.FillTime or RuleVariable.DrainTime && _network.Nodes[index] is not TankNode)
                {
                    Add(premise, $"'{premise.Element}' is not a tank, so it neither fills nor drains", "name a tank");
                }
            }

            foreach (LinkAction action in rule.Then.Concat(rule.Else))
            {
                CheckAction(action, action);
            }
        }
    }

    private void CheckAction(LinkAction action, object subject)
    {
        NetworkLink? link = Find(LinkIndex, action.Link, subject, "link") is >= 0 and int index ? _network.Links[index] : null;
        if (link is PipeLink { HasCheckValve: true })
        {
            Add(subject, $"pipe '{link.Id}' has a check valve, which cannot be controlled", "control a pipe or valve beside it");
        }
        else if (action.Status == LinkStatus.Active && link is PipeLink or ValveLink { Function: ValveFunction.General })
        {
            Add(subject, $"link '{link.Id}' takes no setting", "open or close it");
        }
        else if (!IsNotNegative(action.Setting) && link is not ValveLink { Function: <= ValveFunction.PressureBreaking })
        {
            Add(subject, $"the setting for link '{action.Link}' is below zero", "give one of zero or more");
        }
    }

    private void CheckOptions()
    {
        (HydraulicOptions options, NetworkTimes times) = (_network.Options, _network.Times);
        if (!(IsPositive(options.Accuracy) && IsPositive(options.ViscosityM2PerS) && IsPositive(options.EmitterExponent) && options.Trials > 0))
        {
            Add(options, "accuracy, trials, viscosity and the emitter exponent must be above zero", "correct them");
        }

        if (options.PressureDriven && !(options.RequiredPressureM > options.MinimumPressureM && IsPositive(options.PressureExponent)))
        {
            Add(options, "pressure-driven demand needs a required pressure above the minimum one, and an exponent above zero", "correct them");
        }

        if (_network.Quality.Kind == QualityKind.Trace)
        {
            Find(NodeIndex, _network.Quality.TraceNode ?? "", _network.Quality, "node");
        }

        if (times.LongestStepS <= 0 || (times.DurationS | times.PatternStartS | times.ReportStartS | times.StartClockS) < 0)
        {
            Add(times, "a time is below zero, or a step is not above it", "correct it");
        }
        else if (times.DurationS > NetworkTimes.MaxDurationS || times.DurationS / ShortestStepS() > MaxSteps)
        {
            Add(times, "the run is beyond the limit of ten years and ten million steps", "shorten it, or lengthen its steps");
        }
        else if (times.ReportCount * (_network.Nodes.Count + _network.Links.Count) > MaxResults)
        {
            Add(times, "the run is beyond the limit of 200 million node and link results", "lengthen the report step, or start reporting later");
        }
    }

    private long ShortestStepS()
    {
        NetworkTimes times = _network.Times;
        return Math.Min(
            _network.Rules.Count > 0 ? times.SubStepS(times.RuleStepS) : times.LongestStepS,
            _network.Quality.Kind != QualityKind.None ? times.SubStepS(times.QualityStepS) : times.LongestStepS);
    }

    private int Find(Dictionary<string, int> index, string id, object subject, string kind)
    {
        if (index.TryGetValue(id, out int found))
        {
            return found;
        }

        Add(subject, $"there is no {kind} '{id}'", "define it, or correct the name");
        return -1;
    }
}
