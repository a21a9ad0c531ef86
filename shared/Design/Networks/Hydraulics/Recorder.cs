using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PumpController.Design.Networks.Quality;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Keeps the state at each report time.</summary>
/// <remarks>
/// On a long run, fresh memory for the results costs more time than the solution does. So only the first state is kept whole, and later
/// ones to seven digits (heads as their change since the first), in slices of a few large arrays that the garbage collector never moves.
/// </remarks>
internal sealed class Recorder(Grid grid, Switchgear links, Transport? quality)
{
    private const int BlockValues = 1 << 20;

    private readonly double[] _speeds = new double[links.Pumps.Length], _flows = new double[grid.Links.Length];
    private readonly double[] _nodeQuality = new double[quality is null ? 0 : grid.Nodes.Length];
    private readonly double[] _linkQuality = new double[quality is null ? 0 : grid.Links.Length];
    private double[]? _firstHeadsM;
    private float[] _block = [];
    private int _used;
    private Mode[] _lastModes = [];
    private LinkStatus[] _statuses = [];

    public List<NetworkState> States { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(long timeS)
    {
        quality?.CopyTo(_nodeQuality, _linkQuality);
        Array.Copy(grid.Flow, _flows, _flows.Length);
        foreach (Device device in links.All)
        {
            _flows[device.Link] = device.IsShut ? 0 : device.Flow;
        }

        for (int p = 0; p < _speeds.Length; p++)
        {
            _speeds[p] = links.Pumps[p].IsShut ? 0 : links.Pumps[p].Setting;
        }

        if (!MemoryMarshal.AsBytes<Mode>(grid.Modes).SequenceEqual(MemoryMarshal.AsBytes<Mode>(_lastModes)))
        {
            (_lastModes, _statuses) = ((Mode[])grid.Modes.Clone(), new LinkStatus[_flows.Length]);
            for (int k = 0; k < _statuses.Length; k++)
            {
                _statuses[k] = grid.StatusOf(k);
            }
        }

        int size = 2 * grid.Nodes.Length + _flows.Length + _speeds.Length + _nodeQuality.Length + _linkQuality.Length;
        if (States.Count > 0 && _used + size > _block.Length)
        {
            long states = Math.Min(grid.Network.Times.ReportCount - States.Count, BlockValues / size + 1);
            (_block, _used) = (GC.AllocateUninitializedArray<float>((int)states * size), 0);
        }

        _firstHeadsM ??= [.. grid.HeadM];
        double unscale = 1 / grid.FlowScale;
        States.Add(new NetworkState(
            timeS, Keep(grid.HeadM, 1, _firstHeadsM), Keep(grid.Outflow, unscale), Keep(_flows, unscale),
            _statuses, Keep(_speeds, 1), Keep(_nodeQuality, 1), Keep(_linkQuality, 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IReadOnlyList<double> Keep(double[] values, double factor, double[]? origin = null)
    {
        if (values.Length == 0)
        {
            return values;
        }

        if (States.Count == 0)
        {
            double[] whole = new double[values.Length];
            for (int j = 0; j < whole.Length; j++)
            {
                whole[j] = values[j] * factor;
            }

            return whole;
        }

        (int i, int width) = (0, Vector<double>.Count);
        for (; i + 2 * width <= values.Length; i += 2 * width)
        {
            Vector<double> low = new Vector<double>(values, i) * factor, high = new Vector<double>(values, i + width) * factor;
            (origin is null ? Vector.Narrow(low, high) : Vector.Narrow(low - new Vector<double>(origin, i), high - new Vector<double>(origin, i + width)))
                .CopyTo(_block, _used + i);
        }

        for (; i < values.Length; i++)
        {
            _block[_used + i] = (float)(values[i] * factor - (origin?[i] ?? 0));
        }

        _used += values.Length;
        return new Packed(_block, _used - values.Length, values.Length, origin);
    }

    private sealed class Packed(float[] block, int start, int count, double[]? origin) : IReadOnlyList<double>
    {
        public int Count => count;

        public double this[int index] => block.AsSpan(start, count)[index] + (origin?[index] ?? 0);

        public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
