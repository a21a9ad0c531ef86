using System;
using PumpController.Protocol.Sparkplug;

namespace PumpController.Control.Link;

/// <summary>What one payload on the command topic writes, by metric.</summary>
internal sealed class HostMessage
{
    /// <summary>How many metrics it writes.</summary>
    public int Count;

    /// <summary>The encoded settings that it carries, or null.</summary>
    public byte[]? Settings;

    /// <summary>The encoded plan that it carries, or null.</summary>
    public byte[]? Plan;

    private readonly PayloadReader _reader = new();
    private readonly long[] _values = new long[Metrics.Count];
    private readonly bool[] _written = new bool[Metrics.Count];

    /// <summary>
    /// False if the payload is damaged or empty, or writes something twice, with the wrong type, or that cannot be
    /// written.
    /// </summary>
    public bool Read(byte[] payload)
    {
        Array.Clear(_written, 0, _written.Length);
        Count = 0;
        Settings = Plan = null;
        bool readable = _reader.Open(payload);
        while (_reader.Next())
        {
            int metric = Identify();
            if (metric < 0 || _written[metric] || !IsOfType(Metrics.Types[metric]))
            {
                readable = false;
                continue;
            }

            Count++;
            _written[metric] = true;
            _values[metric] = _reader.Value;
            Settings = metric == Metrics.Settings ? _reader.CopyBytes() : Settings;
            Plan = metric == Metrics.Plan ? _reader.CopyBytes() : Plan;
        }

        return readable && Count > 0;
    }

    public bool Has(int metric) => _written[metric];

    /// <summary>What it writes to the metric, or 0.</summary>
    public long Value(int metric) => _written[metric] ? _values[metric] : 0;

    private bool IsOfType(int type) => type == DataType.Bytes
        ? _reader.BytesLength >= 0
        : _reader.IsNumber && (type != DataType.Integer32 || _reader.Value is >= int.MinValue and <= int.MaxValue);

    private int Identify()
    {
        if (_reader.NameLength == 0)
        {
            long alias = _reader.Alias;
            return alias is > Metrics.Rebirth and < Metrics.Count && Metrics.Writable[(int)alias] ? (int)alias : -1;
        }

        for (int metric = 0; metric < Metrics.Count; metric++)
        {
            if (Metrics.Writable[metric] && _reader.NameIs(Metrics.Names[metric]))
            {
                return metric;
            }
        }

        return -1;
    }
}
