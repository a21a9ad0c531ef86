using System.Runtime.CompilerServices;
using PumpController.Design.Numerics;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>The water in one tank.</summary>
internal sealed class TankState
{
    private readonly double _areaM2;
    private readonly Polyline? _volumeAtLevel, _levelAtVolume;

    public TankState(int node, TankNode tank)
    {
        (Node, Tank, _areaM2, _volumeAtLevel) = (node, tank, Physics.CircleAreaM2(tank.DiameterM), tank.VolumeCurve?.Points);
        _levelAtVolume = _volumeAtLevel is null ? null : new Polyline(_volumeAtLevel.Y.Zip(_volumeAtLevel.X));
        MinVolumeM3 = _volumeAtLevel?.At(tank.MinLevelM) ?? (tank.MinVolumeM3 > 0 ? tank.MinVolumeM3 : _areaM2 * tank.MinLevelM);
        (MaxVolumeM3, VolumeM3) = (VolumeAtM3(tank.MaxLevelM), VolumeAtM3(tank.LevelM));
    }

    public int Node { get; }

    public TankNode Tank { get; }

    public double MinVolumeM3 { get; }

    public double MaxVolumeM3 { get; }

    public double VolumeM3 { get; set; }

    /// <summary>What it has given beyond its contents since that was last reported.</summary>
    public double OverdrawnM3 { get; set; }

    public double LevelM => _levelAtVolume?.At(VolumeM3) ?? Tank.MinLevelM + (VolumeM3 - MinVolumeM3) / _areaM2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double VolumeAtM3(double levelM) => _volumeAtLevel?.At(levelM) ?? MinVolumeM3 + (levelM - Tank.MinLevelM) * _areaM2;
}

/// <summary>Sets the heads of tanks and reservoirs as time passes.</summary>
internal sealed class TankLevels
{
    private readonly Grid _grid;
    private readonly Dictionary<int, TankState> _byNode = [];

    public TankLevels(Grid grid)
    {
        _grid = grid;
        foreach (int node in grid.FixedNodes)
        {
            if (grid.Nodes[node] is TankNode tank)
            {
                Publish(_byNode[node] = new TankState(node, tank));
            }
        }

        Tanks = [.. _byNode.Values];
    }

    public TankState[] Tanks { get; }

    public TankState? At(int node) => _byNode.GetValueOrDefault(node);

    /// <summary>The whole seconds until something happens, if that is within the step; else the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sooner(long stepS, double untilS) => untilS >= 0.5 && untilS + 0.5 < stepS ? (long)(untilS + 0.5) : stepS;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetReservoirs(long period)
    {
        foreach (int node in _grid.FixedNodes)
        {
            if (_grid.Nodes[node] is ReservoirNode { HeadPattern: { } pattern })
            {
                _grid.HeadM[node] = _grid.ElevationM[node] * pattern.At(period);
            }
        }
    }

    /// <summary>Ends a step where the first tank fills or empties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Shorten(long stepS)
    {
        foreach (TankState tank in Tanks)
        {
            double inflow = _grid.Outflow[tank.Node];
            if (Math.Abs(inflow) > Grid.TrickleM3PerS)
            {
                stepS = Sooner(stepS, ((inflow > 0 ? tank.MaxVolumeM3 : tank.MinVolumeM3) - tank.VolumeM3) / inflow);
            }
        }

        return stepS;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(long stepS)
    {
        foreach (TankState tank in Tanks)
        {
            double inflow = _grid.Outflow[tank.Node];
            if (Math.Abs(inflow) > Grid.TrickleM3PerS)
            {
                // Steps are whole seconds, so a tank within a second of a limit has reached it.
                double volumeM3 = tank.VolumeM3 + inflow * stepS;
                tank.OverdrawnM3 += Math.Max(0, tank.MinVolumeM3 - volumeM3 + inflow);

                // EPANET lets a tank that rounding leaves just above empty supply one more step. That is followed, and reported, where other
                // sources take over afterwards, so that the two agree. A district's only source stops on time.
                bool empty = volumeM3 - inflow <= tank.MinVolumeM3 || (volumeM3 + inflow <= tank.MinVolumeM3 && IsOnlySource(tank.Node));
                tank.VolumeM3 = volumeM3 + inflow >= tank.MaxVolumeM3 ? tank.MaxVolumeM3 : empty ? tank.MinVolumeM3 : volumeM3;
                Publish(tank);
            }
        }
    }

    /// <summary>Puts a tank back to what it held at another time.</summary>
    public void Restore(TankState tank, double volumeM3)
    {
        tank.VolumeM3 = volumeM3;
        Publish(tank);
    }

    private bool IsOnlySource(int tank)
    {
        HashSet<int> seen = [tank];
        for (var open = new Queue<int>(seen); open.TryDequeue(out int node);)
        {
            foreach (int link in _grid.LinksAt(node))
            {
                int other = _grid.Across(link, node);
                bool mayOpen = _grid.Modes[link] != Mode.Closed || _grid.Links[link] is PipeLink { HasCheckValve: true } or ValveLink;
                if (mayOpen && !_grid.IsEmpty[other] && seen.Add(other))
                {
                    if (_grid.IsFixed[other])
                    {
                        return false;
                    }

                    open.Enqueue(other);
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Publish(TankState tank)
    {
        _grid.HeadM[tank.Node] = tank.Tank.ElevationM + tank.LevelM;
        _grid.IsFull[tank.Node] = tank.VolumeM3 >= tank.MaxVolumeM3 && !tank.Tank.CanOverflow;
        _grid.IsEmpty[tank.Node] = tank.VolumeM3 <= tank.MinVolumeM3;
    }
}
