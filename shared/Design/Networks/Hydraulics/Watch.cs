using System.Runtime.CompilerServices;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Looks over each solved step, notes what is wrong, and takes away the demands that no water can reach.</summary>
/// <remarks>
/// A demand behind a closed link would draw its water through that link, at a head of minus a million metres, and drain the tanks before it.
/// So the step is solved again without it, and the junction is reported.
/// </remarks>
internal sealed class Watch(Grid grid, Switchgear links, Outlets outlets, TankLevels tanks, Balance balance)
{
    /// <summary>Less suction than this is rounding.</summary>
    private const double SuctionToleranceM = 0.001;

    /// <summary>Only an inflow with nowhere to go reaches this pressure.</summary>
    private const double TrappedPressureM = 5000;

    private readonly Sighting?[]?[] _byKind = new Sighting?[]?[(int)WarningKind.TankOverflows + 1];
    private readonly List<Sighting> _sightings = [];
    private readonly Supply[] _supply = new Supply[grid.Nodes.Length];
    private readonly int[] _queue = new int[grid.Nodes.Length];
    private readonly Supply[] _passes = new Supply[links.All.Length];
    private bool _traced;
    private bool _allSupplied;
    private long _timeS;

    private enum Supply : byte
    {
        None,

        /// <summary>Only through valves that set their own flow.</summary>
        Throttled,
        Free,
    }

    /// <summary>Tells whether the step's solution stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Review(long timeS, bool converged, CancellationToken cancellation)
    {
        _timeS = timeS;
        if (grid.Options.PressureDriven || HasOddPressure())
        {
            TraceSupply();
            converged &= _allSupplied || CutUnsupplied(cancellation);
            NotePressures();
        }

        if (!converged)
        {
            (int link, double change) = balance.LeastSettled();
            Note(WarningKind.NotConverged, link, change, isLink: true);
        }

        NoteEquipment();
        return converged;
    }

    public NetworkWarning[] Warnings() =>
        [.. _sightings.Select(seen => new NetworkWarning(seen.Kind, seen.Element, seen.FirstS, seen.LastS, seen.Steps, seen.Worst))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasOddPressure()
    {
        double[] heads = grid.HeadM, elevations = grid.ElevationM;
        for (int i = 0; i < heads.Length; i++)
        {
            if (heads[i] - elevations[i] is < -SuctionToleranceM or > TrappedPressureM)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Finds how each node is joined to a known head. The answer holds until a link opens or shuts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceSupply()
    {
        for (int d = 0; d < _passes.Length; d++)
        {
            Supply passes = Passes(links.All[d].Link);
            _traced &= passes == _passes[d];
            _passes[d] = passes;
        }

        if (_traced)
        {
            return;
        }

        int count = 0;
        for (int i = 0; i < _supply.Length; i++)
        {
            bool source = grid.IsFixed[i] || (grid.Options.EmitterBackflow && grid.Nodes[i] is JunctionNode { EmitterM3PerS: > 0 });
            _supply[i] = source ? Supply.Free : Supply.None;
            _queue[count] = i;
            count += source ? 1 : 0;
        }

        for (Supply grade = Supply.Free; grade > Supply.None; grade--)
        {
            for (int next = 0; next < count; next++)
            {
                foreach (int link in grid.LinksAt(_queue[next]))
                {
                    int other = grid.Across(link, _queue[next]);
                    if (_supply[other] == Supply.None && Passes(link) >= grade)
                    {
                        (_supply[other], _queue[count++]) = (grade, other);
                    }
                }
            }

            _allSupplied = grade == Supply.Free ? count == _supply.Length : _allSupplied;
        }

        _traced = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Supply Passes(int link) => grid.IsShut(link) ? Supply.None
        : grid.Modes[link] == Mode.Active && grid.Links[link] is ValveLink { Function: ValveFunction.FlowControl or ValveFunction.PressureSustaining }
            ? Supply.Throttled
        : Supply.Free;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CutUnsupplied(CancellationToken cancellation)
    {
        bool cut = false;
        for (int i = 0; i < _supply.Length; i++)
        {
            if (_supply[i] == Supply.None && outlets.Demand[i] != 0)
            {
                Note(WarningKind.Disconnected, i, Math.Abs(outlets.Demand[i]));
                cut |= outlets.Fixed[i] != 0;
                outlets.Withdraw(i);
            }
            else if (_supply[i] == Supply.Throttled && outlets.Fixed[i] > 0 && grid.HeadM[i] < grid.ElevationM[i])
            {
                outlets.Ration(i);
                cut = true;
            }
        }

        if (!cut)
        {
            return true;
        }

        // What is cut off and has lost its water stands at atmospheric pressure.
        List<int> drained = [];
        for (int i = 0; i < _supply.Length; i++)
        {
            if (_supply[i] != Supply.Free && grid.HeadM[i] < grid.ElevationM[i])
            {
                drained.AddRange(_supply[i] == Supply.None ? [i] : []);
                grid.HeadM[i] = grid.ElevationM[i];
            }
        }

        foreach (int link in drained.SelectMany(node => grid.LinksAt(node).ToArray()).Where(link => grid.Links[link] is PipeLink))
        {
            balance.Idle(link);
        }

        bool converged = balance.SolveWithStatusesHeld(Math.Max(grid.Options.Trials, 200), cancellation);
        foreach (int node in drained)
        {
            grid.HeadM[node] = grid.ElevationM[node];
        }

        return converged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NotePressures()
    {
        for (int i = 0; i < _supply.Length; i++)
        {
            double suctionM = grid.ElevationM[i] - grid.HeadM[i];
            if (suctionM > SuctionToleranceM && !grid.IsFixed[i] && _supply[i] != Supply.None)
            {
                Note(outlets.Demand[i] > 0 ? WarningKind.NegativePressure : WarningKind.Suction, i, suctionM);
            }
        }

        foreach ((int node, double flow) in outlets.DependOnPressure ? outlets.Shortfalls() : [])
        {
            if (_supply[node] != Supply.None)
            {
                Note(grid.Options.PressureDriven ? WarningKind.DemandReduced : WarningKind.Starved, node, flow);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteEquipment()
    {
        foreach (PumpDevice pump in links.Pumps)
        {
            if (pump.Mode == Mode.Stalled || (!pump.IsShut && pump.Setting > 0 && pump.Flow < Grid.TrickleM3PerS))
            {
                Note(WarningKind.PumpCannotLift, pump.Link, -grid.DropM(pump.Link), isLink: true);
            }
            else if (!pump.IsShut && pump.Setting > 0 && pump.Flow > pump.Setting * pump.Head.MaxFlowM3PerS * grid.FlowScale)
            {
                Note(WarningKind.PumpBeyondCurve, pump.Link, pump.Flow, isLink: true);
            }
        }

        foreach (ValveDevice valve in links.Valves)
        {
            if (valve.Mode == Mode.Short)
            {
                Note(WarningKind.FlowNotReached, valve.Link, valve.Setting - valve.Flow, isLink: true);
            }
            else if (valve is { Function: ValveFunction.PressureSustaining, Mode: Mode.Closed } && grid.HeadM[valve.HeldNode] < valve.HeldHeadM)
            {
                Note(WarningKind.PressureNotReached, valve.Link, valve.HeldHeadM - grid.HeadM[valve.HeldNode], isLink: true);
            }
        }

        foreach (TankState tank in tanks.Tanks)
        {
            if (tank.OverdrawnM3 > 0)
            {
                Note(WarningKind.TankOverdrawn, tank.Node, tank.OverdrawnM3);
                tank.OverdrawnM3 = 0;
            }

            if (grid.Outflow[tank.Node] <= 0 && tank.VolumeM3 + grid.Outflow[tank.Node] <= tank.MinVolumeM3)
            {
                Note(WarningKind.TankEmpty, tank.Node, 0);
            }
            else if (tank.Tank.CanOverflow && tank.VolumeM3 >= tank.MaxVolumeM3 && grid.Outflow[tank.Node] > Grid.TrickleM3PerS)
            {
                Note(WarningKind.TankOverflows, tank.Node, grid.Outflow[tank.Node]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(WarningKind kind, int index, double size, bool isLink = false)
    {
        ref Sighting? seen = ref (_byKind[(int)kind] ??= new Sighting?[isLink ? grid.Links.Length : grid.Nodes.Length])[index];
        if (seen is null)
        {
            _sightings.Add(seen = new Sighting(kind, isLink ? grid.Links[index].Id : grid.Nodes[index].Id, _timeS));
        }

        (seen.LastS, seen.Steps, seen.Worst) = (_timeS, seen.Steps + 1, Math.Max(seen.Worst, size));
    }

    private sealed record Sighting(WarningKind Kind, string Element, long FirstS)
    {
        public long LastS { get; set; }

        public int Steps { get; set; }

        public double Worst { get; set; }
    }
}
