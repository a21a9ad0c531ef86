using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PumpController.Design.Networks.Elimination;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>What leaves the junctions: demands, and the flows that depend on pressure (emitters, leaks and pressure-driven demand).</summary>
internal sealed class Outlets
{
    /// <summary>How closely a leak or a pressure-driven demand must agree with its pressure.</summary>
    public const double ToleranceM3PerS = 1e-4 * NetworkUnits.CubicFootM3;

    private readonly Grid _grid;
    private readonly TimePattern[] _patterns;
    private readonly double[] _factors;
    private readonly List<(int Node, int Pattern, double Flow)> _categories;
    private readonly int _permanent;
    private Outlet[] _outlets = [];
    private int _count;
    private long _period = -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outlets(Grid grid)
    {
        (_grid, Demand) = (grid, new double[grid.Nodes.Length]);
        Dictionary<object, int> patterns = new(ReferenceEqualityComparer.Instance);
        _categories = new(grid.Nodes.Length);
        (int patternIndex, TimePattern? pattern) = (0, null);
        for (int i = 0; i < grid.Nodes.Length; i++)
        {
            if (grid.Nodes[i] is not JunctionNode junction)
            {
                continue;
            }

            for (int d = 0; d < junction.Demands.Count; d++)
            {
                NodeDemand demand = junction.Demands[d];
                if (!ReferenceEquals(demand.Pattern, pattern))
                {
                    pattern = demand.Pattern;
                    patternIndex = pattern is null ? 0 : patterns.TryAdd(pattern, patterns.Count + 1) ? patterns.Count : patterns[pattern];
                }

                if (demand.BaseM3PerS != 0)
                {
                    _categories.Add((i, patternIndex, demand.BaseM3PerS * grid.Options.DemandMultiplier * grid.FlowScale));
                }
            }

            if (junction.EmitterM3PerS > 0)
            {
                Add(new Outlet(
                    i, Kind.Emitter, junction.EmitterM3PerS * grid.FlowScale, grid.ElevationM[i], 1, grid.Options.EmitterExponent, NetworkUnits.CubicFootM3));
            }

            if (grid.Index.HasLeaks)
            {
                AddLeaks(i);
            }
        }

        _patterns = [new TimePattern("", [1]), .. patterns.Keys.Cast<TimePattern>()];
        (_factors, _permanent) = (new double[_patterns.Length], _count);
    }

    private enum Kind
    {
        Emitter,
        Leak,
        Demand,
    }

    /// <summary>What each junction asks for in this period.</summary>
    public double[] Demand { get; }

    /// <summary>The sum of all demands that draw water.</summary>
    public double SystemDemand { get; private set; }

    /// <summary>The outflow of each junction that does not depend on pressure.</summary>
    public double[] Fixed { get; private set; } = [];

    public bool DependOnPressure => _count > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetDemands(long period)
    {
        double[] demand = Demand, factors = _factors;
        if (period != _period)
        {
            for (int p = 0; p < factors.Length; p++)
            {
                factors[p] = _patterns[p].At(period);
            }

            Array.Clear(demand);
            double drawn = 0;
            foreach ((int node, int pattern, double flow) in CollectionsMarshal.AsSpan(_categories))
            {
                double now = flow * factors[pattern];
                demand[node] += now;
                drawn += now + Math.Abs(now);
            }

            (_period, SystemDemand) = (period, drawn / 2);
        }

        (Fixed, _count) = (demand, _permanent);
        HydraulicOptions options = _grid.Options;
        for (int i = 0; options.PressureDriven && i < demand.Length; i++)
        {
            if (demand[i] > 0)
            {
                Withdraw(i);
                Add(new Outlet(i, Kind.Demand, demand[i], _grid.ElevationM[i] + options.MinimumPressureM,
                    options.RequiredPressureM - options.MinimumPressureM, options.PressureExponent, demand[i]));
            }
        }
    }

    /// <summary>Takes a junction's demand away for this step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Withdraw(int node)
    {
        Fixed = Fixed == Demand ? (double[])Demand.Clone() : Fixed;
        Fixed[node] = 0;
    }

    /// <summary>For this step, lets a junction draw only what reaches it. It has all that it asks for from a metre of pressure.</summary>
    public void Ration(int node)
    {
        Withdraw(node);
        Add(new Outlet(node, Kind.Demand, Demand[node], _grid.ElevationM[node], 1, 0.5, Demand[node]));
    }

    /// <summary>Brings the junctions' total outflows up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Total()
    {
        Array.Copy(Fixed, _grid.Outflow, Fixed.Length);
        foreach (ref Outlet outlet in _outlets.AsSpan(0, _count))
        {
            _grid.Outflow[outlet.Node] += outlet.Flow;
        }
    }

    /// <summary>Adds each outlet to the linear system, as a link to the open air.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise(EliminationPlan plan, StarMesh mesh)
    {
        foreach (ref Outlet outlet in _outlets.AsSpan(0, _count))
        {
            double relative = Math.Abs(outlet.Flow) / outlet.RatedFlow;
            double secant =
                outlet.RatedHeadM / outlet.RatedFlow * (outlet.Exponent == 0.5 ? relative : Math.Pow(Math.Max(relative, 1e-30), 1 / outlet.Exponent - 1));
            double gradient = secant / outlet.Exponent;
            if (outlet.Kind == Kind.Emitter && gradient < _grid.Options.MinGradientSPerM2)
            {
                gradient = secant = _grid.Options.MinGradientSPerM2 * outlet.Exponent;
            }

            double lossM = secant * outlet.Flow;
            if (outlet.Kind != Kind.Emitter || !_grid.Options.EmitterBackflow)
            {
                lossM -= BarrierM(-outlet.Flow, ref gradient);
            }

            if (outlet.Kind == Kind.Demand)
            {
                lossM += BarrierM(outlet.Flow - outlet.RatedFlow, ref gradient);
            }

            int column = plan.ColumnOf[outlet.Node];
            outlet.Conductance = 1 / Math.Max(gradient, 1e-12);
            outlet.Change = (_grid.HeadM[outlet.Node] - outlet.BaseHeadM - lossM) * outlet.Conductance;
            mesh.Conductances[plan.Start[column]] += outlet.Conductance;
            mesh.Values[column] -= outlet.Flow + outlet.Change;
        }
    }

    /// <summary>Moves the outlets' flows to the new heads, and adds them to the measures of convergence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(EliminationPlan plan, StarMesh mesh, double relaxation, ref double flows, ref double changes, ref double largest)
    {
        foreach (ref Outlet outlet in _outlets.AsSpan(0, _count))
        {
            double change = relaxation * (outlet.Change + outlet.Conductance * mesh.Values[plan.ColumnOf[outlet.Node]]);

            // A demand that jumped from one limit to the other would jump back.
            change = outlet.Kind == Kind.Demand ? Math.Clamp(change, -0.4 * outlet.RatedFlow, 0.4 * outlet.RatedFlow) : change;
            outlet.Flow += change;
            flows += Math.Abs(outlet.Flow);
            changes += Math.Abs(change);
            largest = Math.Max(largest, Math.Abs(change));
        }
    }

    /// <summary>Whether every leak and demand is what its pressure gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AgreeWithPressures()
    {
        foreach (ref Outlet outlet in _outlets.AsSpan(0, _count))
        {
            double pressureM = _grid.HeadM[outlet.Node] - outlet.BaseHeadM;
            double relative = Math.Clamp(pressureM / outlet.RatedHeadM, 0, outlet.Kind == Kind.Demand ? 1 : double.MaxValue);
            if (outlet.Kind != Kind.Emitter
                && Math.Abs(outlet.RatedFlow * (relative == 1 ? 1 : Math.Pow(relative, outlet.Exponent)) - outlet.Flow) > ToleranceM3PerS)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The junctions that get less than they ask for, and by how much.</summary>
    public IEnumerable<(int Node, double Flow)> Shortfalls() => _outlets.Take(_count)
        .Where(outlet => outlet.Kind == Kind.Demand && outlet.Flow < outlet.RatedFlow - ToleranceM3PerS)
        .Select(outlet => (outlet.Node, outlet.RatedFlow - outlet.Flow));

    /// <summary>A smooth wall of head loss against any flow beyond a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BarrierM(double excessFlow, ref double gradient)
    {
        const double Steepness = 1e9 * Grid.GradientUnit, RoundingM = 1e-3 * NetworkUnits.FootM;
        double wallM = Steepness * excessFlow, roundedM = Math.Sqrt(wallM * wallM + RoundingM * RoundingM);
        gradient += Steepness / 2 * (1 + wallM / roundedM);
        return (wallM + roundedM) / 2;
    }

    /// <summary>Leaks are orifices whose area grows with pressure (FAVAD). A pipe's leaks are shared among the junctions at its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLeaks(int node)
    {
        // 0.6·√(2g), with g = 32.2 ft/s².
        const double Orifice = 2.658285744;
        (double areaM2, double growthM) = (0, 0);
        foreach (int link in _grid.LinksAt(node))
        {
            if (_grid.Links[link] is PipeLink pipe)
            {
                double lengthM = _grid.IsFixed[_grid.Across(link, node)] ? pipe.LengthM : pipe.LengthM / 2;
                (areaM2, growthM) = (areaM2 + pipe.LeakAreaM2PerM * lengthM, growthM + pipe.LeakGrowthM2PerM2 * lengthM);
            }
        }

        if (areaM2 > 0)
        {
            Add(new Outlet(node, Kind.Leak, Orifice * areaM2, _grid.ElevationM[node], 1, 0.5, 0.001 * NetworkUnits.CubicFootM3));
        }

        if (growthM > 0)
        {
            Add(new Outlet(node, Kind.Leak, Orifice * growthM, _grid.ElevationM[node], 1, 1.5, 0.001 * NetworkUnits.CubicFootM3));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Outlet outlet)
    {
        if (_count == _outlets.Length)
        {
            Array.Resize(ref _outlets, 2 * _count + 16);
        }

        _outlets[_count++] = outlet;
    }

    /// <summary>Flow = rated flow × ((head - base head) / rated head) ^ exponent.</summary>
    private record struct Outlet(int Node, Kind Kind, double RatedFlow, double BaseHeadM, double RatedHeadM, double Exponent, double Flow)
    {
        public double Conductance { get; set; }

        public double Change { get; set; }
    }
}
