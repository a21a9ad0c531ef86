using System.Runtime.CompilerServices;
using PumpController.Design.Networks;
using PumpController.Design.Networks.Hydraulics;
using static PumpController.Design.Scheduling.ScheduleProblem;

namespace PumpController.Design.Scheduling;

/// <summary>Holds each step of a day against the limits, and sums how far it breaks them.</summary>
/// <remarks>
/// That sum, the violation, is zero for a day that keeps every limit. Otherwise it grows with the size and length of
/// each breach, so that a search can work its way towards zero. One is about an hour at a limit.
/// </remarks>
internal sealed class LimitJudge
{
    // Margins, so that a day that keeps the limits here keeps them in another solver too.
    private const double LevelMarginM = 0.001, EndMarginM = 0.0002, PressureMarginM = 0.001;

    /// <summary>A valve that holds a flow at its limit is right to this share.</summary>
    private const double FlowTolerance = 1e-3;

    /// <summary>A tank that ends this near to where it began has not moved, and needs no margin.</summary>
    private const double StillM = 1e-9;

    /// <summary>The violation of the slightest breach.</summary>
    private const double Slightest = 0.01;

    /// <summary>A shortfall of head counts for no more beyond this.</summary>
    private const double GravestShortfallM = 10;

    /// <summary>An hour without water counts as this many at another limit.</summary>
    private const double DryWeight = 4;

    /// <summary>Ending a whole tank too low counts as this many hours at a limit.</summary>
    private const double EndWeight = 4;

    private readonly Grid _grid;
    private readonly Outlets _outlets;
    private readonly double _marginShare;
    private readonly TankLimits[] _tanks;
    private readonly (int Node, double HeadM)[] _leastHeads;
    private readonly (int Link, double FlowM3PerS)[] _mostFlows;
    private readonly (PumpDevice Pump, PumpLimits? Limits)[] _pumps;

    public LimitJudge(
        ScheduleProblem problem, Grid grid, Switchgear links, TankLevels tanks, Outlets outlets, double marginShare)
    {
        (_grid, _outlets, _marginShare) = (grid, outlets, marginShare);
        _tanks = Array.ConvertAll(tanks.Tanks, tank => new TankLimits(tank, problem));
        _mostFlows = [.. problem.MaxFlowsM3PerS.Select(most => (grid.Index.LinkIndex[most.Key], most.Value))];
        _pumps = [.. problem.Groups.SelectMany(group => group.Pumps).Union(problem.PumpLimits.Select(l => l.Pump))
            .Select(id => ((PumpDevice)links.Find(id)!, problem.PumpLimits.FirstOrDefault(l => l.Pump == id)))];

        // Where demand follows pressure, the cheapest day would otherwise be one that starves the consumers.
        double consumerM =
            Math.Max(problem.MinConsumerPressureM, grid.Options.PressureDriven ? grid.Options.RequiredPressureM : 0);
        List<(int, double)> leastHeads = [];
        foreach ((int i, NetworkNode node) in grid.Nodes.Index())
        {
            bool named = problem.MinPressuresM.TryGetValue(node.Id, out double leastM);
            if (named || (node is JunctionNode junction && junction.Demands.Any(demand => demand.BaseM3PerS > 0)))
            {
                leastM = named ? leastM : consumerM;
                leastHeads.Add((i, node.ElevationM + leastM + (leastM > 0 ? marginShare : -1) * PressureMarginM));
            }
        }

        _leastHeads = [.. leastHeads];
    }

    public double Violation { get; set; }

    /// <summary>A kind of limit that is not counted.</summary>
    public LimitKind? Waived { get; set; }

    /// <summary>If set, each breach is added to it.</summary>
    public List<Breach>? Log { get; set; }

    public void NoteUnsolved(long timeS, int link) =>
        Note(LimitKind.Convergence, _grid.Links[link].Id, timeS, 0, DryWeight);

    /// <summary>Judges a solution that will hold for a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LookAtFlows(long timeS, long stepS)
    {
        double hours = (double)stepS / OneHourS;
        foreach ((int node, double leastM) in _leastHeads)
        {
            if (leastM - _grid.HeadM[node] is > 0 and double shortM)
            {
                Note(LimitKind.Pressure, _grid.Nodes[node].Id, timeS, shortM, hours * HeadShare(shortM));
            }
        }

        foreach ((int link, double most) in _mostFlows)
        {
            if (Math.Abs(_grid.Flow[link]) / _grid.FlowScale - most is var excess && excess > FlowTolerance * most)
            {
                Note(LimitKind.Yield, _grid.Links[link].Id, timeS, excess, hours);
            }
        }

        foreach ((PumpDevice pump, PumpLimits? limits) in _pumps)
        {
            if (pump.Setting > 0)
            {
                LookAtPump(pump, limits, timeS, hours);
            }
        }

        foreach (TankLimits tank in _tanks)
        {
            tank.HoursAtLevel = hours;
            tank.LevelBeforeM = tank.State.LevelM;
        }

        if (!_grid.Options.PressureDriven && _outlets.Fixed != _outlets.Demand)
        {
            LookAtSupply(timeS, hours);
        }
    }

    /// <summary>Judges the levels at the end of a step. They change evenly within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LookAtTanks(long timeS)
    {
        double marginM = _marginShare * LevelMarginM;
        foreach (TankLimits limits in _tanks)
        {
            TankNode tank = limits.State.Tank;
            (double levelM, double hours) = (limits.State.LevelM, limits.HoursAtLevel);
            if (levelM <= tank.MinLevelM + marginM)
            {
                bool stayed = limits.LevelBeforeM <= tank.MinLevelM + marginM;
                Note(LimitKind.TankBottom, tank.Id, timeS, 0, stayed ? DryWeight * hours : 0);
            }
            else if (levelM >= tank.MaxLevelM - marginM && !limits.MayFill)
            {
                bool stayed = limits.LevelBeforeM >= tank.MaxLevelM - marginM;
                Note(LimitKind.TankTop, tank.Id, timeS, 0, stayed ? hours : 0);
            }

            if (limits.ReserveM > tank.MinLevelM && limits.ReserveM + marginM - levelM is > 0 and double shortM)
            {
                Note(LimitKind.Reserve, tank.Id, timeS, shortM, DryWeight * hours * shortM / limits.RangeM);
            }
        }
    }

    public void LookAtEndLevels()
    {
        foreach (TankLimits limits in _tanks)
        {
            double shortM = limits.EndM - limits.State.LevelM;
            if (shortM > -_marginShare * EndMarginM && Math.Abs(shortM) > StillM)
            {
                shortM = Math.Max(shortM, 0);
                Note(LimitKind.EndLevel, limits.State.Tank.Id, OneDayS, shortM, EndWeight * shortM / limits.RangeM);
            }
        }
    }

    private static double HeadShare(double shortM) => Math.Min(shortM / GravestShortfallM, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAtPump(PumpDevice pump, PumpLimits? limits, long timeS, double hours)
    {
        (double flow, double speed) = (pump.IsShut ? 0 : pump.Flow / _grid.FlowScale, pump.Setting);
        double shortfall = Math.Max(speed * (limits?.MinFlowM3PerS ?? 0), Grid.TrickleM3PerS) - flow;

        // EPANET stops a pump that fills a full tank or drains an empty one. The tank's own limit tells of that.
        if (shortfall > 0 && pump.Mode != Mode.Blocked)
        {
            Note(LimitKind.LeastFlow, pump.Pump.Id, timeS, shortfall, hours);
        }

        if (limits is null || shortfall > 0)
        {
            return;
        }

        if (flow - speed * limits.Curve.MaxFlowM3PerS is var excess && excess > FlowTolerance * flow)
        {
            Note(LimitKind.CurveEnd, pump.Pump.Id, timeS, excess, hours);
        }

        double availableM = _grid.HeadM[_grid.From[pump.Link]] - limits.VapourHeadM;
        double requiredM = limits.Curve.HasNpsh ? limits.Curve.NpshRequiredM(flow, speed) : 0;
        if (requiredM + limits.NpshMarginM - availableM is > 0 and double shortM)
        {
            Note(LimitKind.Npsh, pump.Pump.Id, timeS, shortM, hours * (1 + HeadShare(shortM)));
        }
    }

    private void LookAtSupply(long timeS, double hours)
    {
        for (int i = 0; i < _grid.Nodes.Length; i++)
        {
            if (_outlets.Fixed[i] != _outlets.Demand[i])
            {
                Note(LimitKind.Supply, _grid.Nodes[i].Id, timeS, Math.Abs(_outlets.Demand[i]), DryWeight * hours);
            }
        }
    }

    private void Note(LimitKind kind, string element, long timeS, double amount, double violation)
    {
        Violation += kind == Waived ? 0 : Slightest + violation;
        Log?.Add(new Breach(kind, element, timeS, amount));
    }

    private sealed class TankLimits
    {
        public TankLimits(TankState state, ScheduleProblem problem)
        {
            TankNode tank = state.Tank;
            double reserveM = problem.ReservesM.GetValueOrDefault(tank.Id, tank.MinLevelM);
            (State, MayFill) = (state, problem.TanksMayFill);
            RangeM = Math.Max(tank.MaxLevelM - tank.MinLevelM, LevelMarginM);
            ReserveM = Math.Min(reserveM, tank.LevelM - 2 * LevelMarginM);
            EndM = problem.EndLevelsM.GetValueOrDefault(tank.Id, Math.Max(tank.LevelM, reserveM));
        }

        public TankState State { get; }

        public bool MayFill { get; }

        public double RangeM { get; }

        public double ReserveM { get; }

        public double EndM { get; }

        public double LevelBeforeM { get; set; }

        public double HoursAtLevel { get; set; }
    }
}
