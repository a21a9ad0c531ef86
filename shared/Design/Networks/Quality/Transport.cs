using System.Runtime.CompilerServices;
using PumpController.Design.Networks.Hydraulics;

namespace PumpController.Design.Networks.Quality;

/// <summary>Carries parcels of water through the pipes and mixes them at the nodes, from upstream to downstream (Rossman and Boulos, 1996).</summary>
internal sealed class Transport
{
    /// <summary>A flow too small to have a direction: 0.005 US gallons a minute.</summary>
    private const double StagnantM3PerS = 3.1545e-7;

    private readonly Grid _grid;
    private readonly QualityOptions _options;
    private readonly Reactions _reactions;
    private readonly Parcels[] _water;
    private readonly TankWater?[] _tanks;
    private readonly double[] _quality, _flow, _transferMPerS;
    private readonly int[] _direction, _order;
    private readonly int _traced;
    private readonly bool _reacts;
    private bool _sorted;

    public Transport(Grid grid, TankLevels tanks)
    {
        (_grid, _options) = (grid, grid.Network.Quality);
        _reactions = new Reactions(_options, grid.Options.ViscosityM2PerS);
        _traced = _options.Kind == QualityKind.Trace ? grid.Index.NodeIndex[_options.TraceNode!] : -1;
        _quality = [.. grid.Nodes.Select((node, i) => _traced < 0 ? node.InitialQuality : i == _traced ? 100 : 0)];
        _tanks = [.. grid.Nodes.Select((_, i) => tanks.At(i) is { } tank ? new TankWater(tank, _quality[i], _options.Tolerance) : null)];
        _water = [.. grid.Links.Select(_ => new Parcels())];
        (_flow, _transferMPerS, _direction, _order) = (new double[_water.Length], new double[_water.Length], new int[_water.Length], new int[_quality.Length]);
        for (int k = 0; k < _water.Length; k++)
        {
            // As in EPANET, water passes a pipe with a check valve without delay, as it does a pump or a valve.
            if (grid.Links[k] is PipeLink { HasCheckValve: false } pipe)
            {
                _water[k].Add(Physics.CircleAreaM2(pipe.BoreM) * pipe.LengthM, _quality[grid.To[k]]);
            }
        }

        bool hasRates = grid.Links.OfType<PipeLink>().Any(pipe => pipe.BulkRatePerS != 0 || pipe.WallRate != 0)
            || tanks.Tanks.Any(tank => tank.Tank.BulkRatePerS != 0);
        _reacts = _options.Kind == QualityKind.Age || (_options.Kind == QualityKind.Chemical && hasRates);
    }

    /// <summary>Adopts the flows of the step just solved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeFlows()
    {
        for (int k = 0; k < _water.Length; k++)
        {
            _flow[k] = _grid.IsShut(k) ? 0 : Math.Abs(_grid.Flow[k]);
            int direction = _flow[k] < StagnantM3PerS ? 0 : Math.Sign(_grid.Flow[k]);
            if (direction * _direction[k] < 0)
            {
                _water[k].All.Reverse();
            }

            _sorted &= direction == _direction[k];
            _direction[k] = direction;
            if (_options.Kind == QualityKind.Chemical && _grid.Links[k] is PipeLink { WallRate: not 0 } pipe)
            {
                _transferMPerS[k] = _reactions.TransferMPerS(pipe, _flow[k]);
            }
        }

        if (!_sorted)
        {
            SortDownstream();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(long period, long stepS, CancellationToken cancellation)
    {
        long qualityStepS = _grid.Network.Times.SubStepS(_grid.Network.Times.QualityStepS);
        for (long leftS = stepS; leftS > 0; leftS -= qualityStepS)
        {
            cancellation.ThrowIfCancellationRequested();
            long partS = Math.Min(leftS, qualityStepS);
            if (_reacts)
            {
                React(partS);
            }

            foreach (int node in _order)
            {
                PassThrough(node, period, partS);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> nodes, Span<double> links)
    {
        _quality.CopyTo(nodes);
        for (int k = 0; k < links.Length; k++)
        {
            (double volumeM3, double mass) = (0, 0);
            foreach (Parcel parcel in _water[k].All)
            {
                (volumeM3, mass) = (volumeM3 + parcel.VolumeM3, mass + parcel.VolumeM3 * parcel.Quality);
            }

            links[k] = volumeM3 > 0 ? mass / volumeM3 : (_quality[_grid.From[k]] + _quality[_grid.To[k]]) / 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Downstream(int link) => _direction[link] < 0 ? _grid.From[link] : _grid.To[link];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void React(long stepS)
    {
        for (int k = 0; k < _water.Length; k++)
        {
            if (_grid.Links[k] is PipeLink { HasCheckValve: false } pipe)
            {
                _reactions.InPipe(_water[k].All, pipe, _transferMPerS[k], stepS);
            }
        }

        foreach (int node in _grid.FixedNodes)
        {
            if (_tanks[node] is { } tank)
            {
                _reactions.InTank(tank.Parcels.All, tank.Tank, stepS);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassThrough(int node, long period, long stepS)
    {
        (double inM3, double mass, double outM3) = (0, 0, 0);
        foreach (int link in _grid.LinksAt(node))
        {
            if (Downstream(link) == node)
            {
                (double drawnM3, double drawnMass) = _water[link].Draw(_flow[link] * stepS);
                (inM3, mass) = (inM3 + drawnM3, mass + drawnMass);
            }
            else
            {
                outM3 += _flow[link] * stepS;
            }
        }

        if (!_grid.IsFixed[node])
        {
            double drawnM3 = _grid.Outflow[node] * stepS;
            (inM3, outM3) = drawnM3 < 0 ? (inM3 - drawnM3, outM3) : (inM3, outM3 + drawnM3);
            _quality[node] = inM3 > 0 ? mass / inM3 : _reacts ? StillQuality(node) : _quality[node];
        }
        else if (_tanks[node] is { } tank)
        {
            _quality[node] = tank.Exchange(inM3, mass, outM3);
        }

        double leaving = node == _traced ? _quality[node] = 100
            : _options.Kind == QualityKind.Chemical && _grid.Nodes[node].Source is { } source && outM3 > StagnantM3PerS * stepS
                ? Dose(node, source, period, outM3 / stepS)
            : _quality[node];
        foreach (int link in _grid.LinksAt(node))
        {
            if (Downstream(link) != node && _flow[link] > 0)
            {
                Release(_water[link], _flow[link] * stepS, leaving);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(Parcels water, double volumeM3, double quality)
    {
        if (!water.IsEmpty && Math.Abs(water.Newest.Quality - quality) < _options.Tolerance)
        {
            ref Parcel last = ref water.Newest;
            last = new Parcel(last.VolumeM3 + volumeM3, (last.Quality * last.VolumeM3 + quality * volumeM3) / (last.VolumeM3 + volumeM3));
        }
        else
        {
            water.Add(volumeM3, quality);
        }
    }

    /// <summary>The quality of what leaves a node with a source. A tank's own water is not dosed.</summary>
    private double Dose(int node, QualitySource source, long period, double outflowM3PerS)
    {
        double strength = source.Strength * (source.Pattern?.At(period) ?? 1);
        double added = source.Kind switch
        {
            SourceKind.Concentration when !_grid.IsFixed[node] => strength * Math.Max(0, -_grid.Outflow[node]) / outflowM3PerS,
            SourceKind.Mass => strength / (1000 * outflowM3PerS),
            SourceKind.SetPoint => Math.Max(0, strength - _quality[node]),
            _ => strength,
        };
        return _tanks[node] is not null || added == 0 ? _quality[node] + added
            : _quality[node] = _grid.IsFixed[node] && source.Kind != SourceKind.SetPoint ? added : _quality[node] + added;
    }

    /// <summary>A junction that no water reaches has the mean quality of the water that stands beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double StillQuality(int node)
    {
        (double sum, int count) = (0, 0);
        foreach (int link in _grid.LinksAt(node))
        {
            if (!_water[link].IsEmpty)
            {
                (sum, count) = (sum + (Downstream(link) == node ? _water[link].Oldest : _water[link].Newest).Quality, count + 1);
            }
        }

        return count > 0 ? sum / count : 0;
    }

    /// <summary>
    /// Orders the nodes so that each follows all that feed it. Where a pump drives water round a loop, the loop is entered from a node
    /// already placed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortDownstream()
    {
        int[] feeds = new int[_order.Length];
        for (int k = 0; k < _water.Length; k++)
        {
            feeds[Downstream(k)] += Math.Abs(_direction[k]);
        }

        Stack<int> ready = new(Enumerable.Range(0, _order.Length).Where(node => feeds[node] == 0));
        for (int placed = 0; placed < _order.Length; placed++)
        {
            int node = _order[placed] = ready.Count > 0 ? ready.Pop() : EnterLoop(placed, feeds);
            feeds[node] = 0;
            foreach (int link in _grid.LinksAt(node))
            {
                if (_direction[link] != 0 && Downstream(link) is var next && next != node && --feeds[next] == 0)
                {
                    ready.Push(next);
                }
            }
        }

        _sorted = true;
    }

    private int EnterLoop(int placed, int[] feeds)
    {
        for (int i = placed - 1; i >= 0; i--)
        {
            foreach (int link in _grid.LinksAt(_order[i]))
            {
                if (_grid.Across(link, _order[i]) is var other && feeds[other] > 0)
                {
                    return other;
                }
            }
        }

        return Array.FindIndex(feeds, count => count > 0);
    }
}
