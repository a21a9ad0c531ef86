using System.Runtime.CompilerServices;
using PumpController.Design.Networks.Elimination;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Finds the heads, flows and statuses of one instant by Newton's method, starting from those of the instant before.</summary>
/// <remarks>
/// The unknowns are the changes of head, not the heads, so rounding errors shrink with the step and links of almost no resistance settle too.
/// </remarks>
internal sealed unsafe class Balance
{
    /// <summary>The iterations spent changing one status at a time, after changing them all at once has failed.</summary>
    private const int CarefulTrials = 300;

    private readonly Grid _grid;
    private readonly Switchgear _links;
    private readonly Outlets _outlets;
    private readonly Controls _controls;
    private readonly PipeLosses _pipes;
    private readonly EliminationPlan _plan;
    private readonly StarMesh _mesh;
    private readonly double[] _conductances, _trialFlows, _valveFlows;
    private readonly List<(int Link, double Flow)> _idlePipes = [];
    private double _largestOutletChange;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Balance(Grid grid, Switchgear links, Outlets outlets, Controls controls)
    {
        (_grid, _links, _outlets, _controls) = (grid, links, outlets, controls);
        (_pipes, _plan) = (new PipeLosses(grid), new EliminationPlan(grid));
        _mesh = new StarMesh(_plan);
        (_conductances, _trialFlows, _valveFlows) = (new double[grid.Flow.Length], new double[grid.Flow.Length], new double[links.PressureValves.Length]);
    }

    public long Iterations { get; private set; }

    /// <summary>Iterates until flows and statuses both stand still, and tells whether they did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(CancellationToken cancellation)
    {
        HydraulicOptions options = _grid.Options;
        foreach ((int link, double flow) in _idlePipes)
        {
            _grid.Flow[link] = flow;
        }

        _idlePipes.Clear();
        double relaxation = 1;
        for (int trial = 1, nextReview = options.CheckFrequency; trial <= options.Trials; trial++)
        {
            double error = Iterate(relaxation, cancellation);
            bool damped = options.DampLimit > 0 && error <= options.DampLimit;
            relaxation = damped ? 0.6 : 1;
            bool changed = (damped || options.DampLimit <= 0) && _links.ReviewPressureValves(onlyOne: false);
            if (HasConverged(error))
            {
                if (!(changed | _links.ReviewLinks(onlyOne: false) | _controls.ApplyPressureSwitches()))
                {
                    return Finish(true);
                }

                nextReview = trial + options.CheckFrequency;
            }
            else if (trial == nextReview && trial <= options.MaxCheck)
            {
                _links.ReviewLinks(onlyOne: false);
                nextReview += options.CheckFrequency;
            }
        }

        // Valves that all switch at once can chase one another for ever. A user who allows few trials is not given many more.
        for (int trial = 0; trial < Math.Min(CarefulTrials, 4 * (options.Trials - 5)); trial++)
        {
            if (HasConverged(Iterate(1, cancellation))
                && !(_links.ReviewPressureValves(onlyOne: true) || _links.ReviewLinks(onlyOne: true) || _controls.ApplyPressureSwitches()))
            {
                return Finish(true);
            }
        }

        SolveWithStatusesHeld(options.ExtraTrials ?? 0, cancellation);
        return false;
    }

    /// <summary>
    /// Leaves a drained pipe out for the rest of this step. The next starts from its present flow, since zero is the worst guess for
    /// Newton's method.
    /// </summary>
    public void Idle(int pipe) => _idlePipes.Add((pipe, _grid.Flow[pipe]));

    public bool SolveWithStatusesHeld(int trials, CancellationToken cancellation)
    {
        bool converged = false;
        for (int trial = 0; trial < trials && !converged; trial++)
        {
            converged = HasConverged(Iterate(1, cancellation));
        }

        return Finish(converged);
    }

    /// <summary>The link whose flow changed most in the last iteration.</summary>
    public (int Link, double Change) LeastSettled()
    {
        int worst = 0;
        for (int k = 1; k < _grid.Links.Length; k++)
        {
            worst = _trialFlows[k] > _trialFlows[worst] ? k : worst;
        }

        return (worst, _trialFlows[worst]);
    }

    /// <summary>One Newton step. Returns the sum of the changes of flow over the sum of the flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate(double relaxation, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Iterations++;
        _pipes.Linearise(_conductances, _trialFlows);
        _links.Linearise(_conductances, _trialFlows);
        foreach ((int link, _) in _idlePipes)
        {
            (_conductances[link], _trialFlows[link]) = (Grid.ClosedConductance, 0);
        }

        LoadDemands();
        HoldPressures();
        LoadLinks();
        _outlets.Linearise(_plan, _mesh);
        _mesh.Solve(_conductances);
        OverrideFlows(relaxation);
        (double flows, double changes) = Update(relaxation);
        _largestOutletChange = 0;
        _outlets.Update(_plan, _mesh, relaxation, ref flows, ref changes, ref _largestOutletChange);
        Require.That(double.IsFinite(flows), "the network's flows are beyond any number: check its sizes, demands and units");
        return flows > _grid.Options.Accuracy * NetworkUnits.CubicFootM3 ? changes / flows : changes / NetworkUnits.CubicFootM3;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadDemands()
    {
        fixed (double* surplus = _mesh.Values, demand = _outlets.Fixed)
        fixed (int* column = _plan.ColumnOf)
        {
            for (nint i = 0, count = _grid.Nodes.Length; i < count; i++)
            {
                surplus[column[i]] = -demand[i];
            }
        }
    }

    /// <summary>An active pressure valve pins the head on one side, and passes to the other what balanced that junction in the last iteration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HoldPressures()
    {
        if (_outlets.DependOnPressure && _valveFlows.Length > 0)
        {
            _outlets.Total();
        }

        for (int v = 0; v < _valveFlows.Length; v++)
        {
            if (_links.PressureValves[v] is not { IsHolding: true, HeldNode: var node } valve)
            {
                continue;
            }

            double surplus = -(_outlets.DependOnPressure ? _grid.Outflow : _outlets.Fixed)[node];
            foreach (int link in _grid.LinksAt(node))
            {
                surplus += link == valve.Link ? 0 : _grid.InflowBy(link, node);
            }

            bool sustains = valve.Function == ValveFunction.PressureSustaining;
            _valveFlows[v] = sustains ? surplus : -surplus;
            (_conductances[valve.Link], _trialFlows[valve.Link]) = (sustains ? Grid.ClosedConductance : 0, Math.Max(_valveFlows[v], 0));
            _mesh.Conductances[_plan.Start[_plan.ColumnOf[node]]] += Grid.RigidConductance;
            _mesh.Values[_plan.ColumnOf[node]] += Grid.RigidConductance * (valve.HeldHeadM - _grid.HeadM[node]);
        }
    }

    /// <summary>Turns each tangent's intercept into its flow at the present heads, and adds that to the junctions' surpluses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadLinks()
    {
        fixed (double* conductance = _conductances, trial = _trialFlows, head = _grid.HeadM, surplus = _mesh.Values)
        fixed (int* from = _grid.From, to = _grid.To, fromColumn = _plan.FromColumns, toColumn = _plan.ToColumns)
        {
            for (nint k = 0, count = _grid.Links.Length; k < count; k++)
            {
                double flow = trial[k] + conductance[k] * (head[from[k]] - head[to[k]]);
                trial[k] = flow;
                surplus[fromColumn[k]] -= flow;
                surplus[toColumn[k]] += flow;
            }
        }
    }

    /// <summary>Sets the new flows that do not follow from the heads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OverrideFlows(double relaxation)
    {
        for (int v = 0; v < _valveFlows.Length; v++)
        {
            if (_links.PressureValves[v] is { IsHolding: true, Link: var link })
            {
                (_conductances[link], _trialFlows[link]) = (0, _valveFlows[v]);
            }
        }

        // A constant-power pump has no head at negative flow, so a step that would go there halves the flow instead.
        foreach (PumpDevice pump in _links.Pumps)
        {
            int k = pump.Link;
            double riseM = _mesh.Values[_plan.FromColumns[k]] - _mesh.Values[_plan.ToColumns[k]];
            if (pump.Head.IsConstantPower && relaxation * (pump.Flow - _trialFlows[k] - _conductances[k] * riseM) > pump.Flow)
            {
                (_conductances[k], _trialFlows[k]) = (0, pump.Flow * (1 - 0.5 / relaxation));
            }
        }
    }

    /// <summary>Moves heads and flows, and leaves the size of each flow's change in place of its trial flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Flows, double Changes) Update(double relaxation)
    {
        double flows = 0, changes = 0;
        fixed (double* conductance = _conductances, trial = _trialFlows, head = _grid.HeadM, rise = _mesh.Values, flow = _grid.Flow)
        fixed (int* from = _plan.FromColumns, to = _plan.ToColumns, column = _plan.ColumnOf)
        {
            for (nint k = 0, count = _grid.Links.Length; k < count; k++)
            {
                double change = relaxation * (trial[k] - flow[k] + conductance[k] * (rise[from[k]] - rise[to[k]]));
                flows += Math.Abs(flow[k] += change);
                changes += trial[k] = Math.Abs(change);
            }

            for (nint i = 0, count = _grid.Nodes.Length; i < count; i++)
            {
                head[i] += rise[column[i]];
            }
        }

        return (flows, changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasConverged(double error) => error <= _grid.Options.Accuracy
        && (_grid.Options.FlowChangeM3PerS <= 0 || Math.Max(LeastSettled().Change, _largestOutletChange) <= _grid.Options.FlowChangeM3PerS)
        && (_grid.Options.HeadErrorM <= 0 || _idlePipes.Count > 0 || LargestHeadErrorM() <= _grid.Options.HeadErrorM)
        && _outlets.AgreeWithPressures();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestHeadErrorM()
    {
        double[] intercepts = new double[_trialFlows.Length];
        _pipes.Linearise(_conductances, intercepts);
        _links.Linearise(_conductances, intercepts);
        double largestM = 0;
        for (int k = 0; k < _grid.Links.Length; k++)
        {
            bool regulates = _grid.Modes[k] == Mode.Active
                && _grid.Links[k] is ValveLink { Function: < ValveFunction.PressureBreaking or ValveFunction.FlowControl };
            if (!_grid.IsShut(k) && !regulates)
            {
                largestM = Math.Max(largestM, Math.Abs(_grid.DropM(k) - (_grid.Flow[k] - intercepts[k]) / _conductances[k]));
            }
        }

        return largestM;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Finish(bool converged)
    {
        _outlets.Total();
        foreach (int node in _grid.FixedNodes)
        {
            foreach (int link in _grid.LinksAt(node))
            {
                _grid.Outflow[node] += _grid.IsShut(link) ? 0 : _grid.InflowBy(link, node);
            }
        }

        return converged;
    }
}
