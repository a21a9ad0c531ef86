using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PumpController.Design.Networks.Quality;

namespace PumpController.Design.Networks.Hydraulics;

/// <summary>Keeps the state at each report time. States are slices of a few large arrays, which the garbage collector never moves.</summary>
internal sealed class Recorder(Grid grid, Switchgear links, Transport? quality)
{
    private const int BlockValues = 1 << 20;

    private double[] _block = [];
    private int _used;
    private Mode[] _lastModes = [];
    private LinkStatus[] _statuses = [];

    public List<NetworkState> States { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(long timeS)
    {
        int nodes = grid.Nodes.Length, count = grid.Links.Length;
        int size = 2 * nodes + count + links.Pumps.Length + (quality is null ? 0 : nodes + count);
        if (_used + size > _block.Length)
        {
            long states = Math.Min(grid.Network.Times.ReportCount - States.Count, BlockValues / size + 1);
            (_block, _used) = (GC.AllocateUninitializedArray<double>((int)states * size), 0);
        }

        ArraySegment<double> heads = Take(nodes), outflows = Take(nodes), flows = Take(count), speeds = Take(links.Pumps.Length);
        ArraySegment<double> nodeQuality = Take(quality is null ? 0 : nodes), linkQuality = Take(quality is null ? 0 : count);
        grid.HeadM.AsSpan().CopyTo(heads);
        Unscale(grid.Outflow, outflows);
        Unscale(grid.Flow, flows);
        quality?.CopyTo(nodeQuality, linkQuality);
        for (int p = 0; p < speeds.Count; p++)
        {
            speeds[p] = links.Pumps[p].IsShut ? 0 : links.Pumps[p].Setting;
        }

        foreach (Device device in links.All)
        {
            flows[device.Link] = device.IsShut ? 0 : flows[device.Link];
        }

        if (!MemoryMarshal.AsBytes<Mode>(grid.Modes).SequenceEqual(MemoryMarshal.AsBytes<Mode>(_lastModes)))
        {
            (_lastModes, _statuses) = ((Mode[])grid.Modes.Clone(), new LinkStatus[count]);
            for (int k = 0; k < count; k++)
            {
                _statuses[k] = grid.StatusOf(k);
            }
        }

        States.Add(new NetworkState(timeS, heads, outflows, flows, _statuses, speeds, nodeQuality, linkQuality));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ArraySegment<double> Take(int count) => new(_block, (_used += count) - count, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unscale(ReadOnlySpan<double> flows, Span<double> into)
    {
        (double factor, int i) = (1 / grid.FlowScale, 0);
        for (; i + Vector<double>.Count <= into.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(flows[i..]) * factor).CopyTo(into[i..]);
        }

        for (; i < into.Length; i++)
        {
            into[i] = flows[i] * factor;
        }
    }
}
