using PumpController.Control;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>What can be wrong with a loop.</summary>
public enum LoopFault
{
    None,
    Open,
    Shorted,
    Frozen,
    Noisy,
    Spiking,
    ConverterGone,
}

/// <summary>Turns true values into loop currents, with seeded noise, saturation as NAMUR NE43 has it, and faults.</summary>
public sealed class Transmitters(SensorRanges ranges, int seed)
{
    private readonly double[] _microAPerUnit = [.. ranges.Low.Zip(ranges.High, (low, high) => high == low ? 0 : 16_000 / ((double)high - low))];
    private readonly int[] _last = new int[Channel.Count];
    private uint _noise = unchecked((uint)seed * 2_654_435_761) | 1;

    /// <summary>The fault of each channel.</summary>
    public LoopFault[] Faults { get; } = new LoopFault[Channel.Count];

    /// <summary>How far each channel has drifted, as a share of its span.</summary>
    public double[] Drift { get; } = new double[Channel.Count];

    /// <summary>The input that each transmitter is wired to. Swap two to cross their wires.</summary>
    public int[] Wiring { get; } = [.. Enumerable.Range(0, Channel.Count)];

    /// <summary>The noise reaches this far either way, with a triangular spread.</summary>
    public int NoiseMicroA { get; set; } = 8;

    public bool IsFitted(int channel) => _microAPerUnit[channel] != 0;

    /// <summary>Puts a true value, in the firmware's unit for that channel, on its loop.</summary>
    internal void Send(StationInputs inputs, int channel, double value)
    {
        if (!IsFitted(channel))
        {
            return;
        }

        _noise ^= _noise << 13;
        _noise ^= _noise >> 17;
        _noise ^= _noise << 5;
        double spread = ((_noise & 0xFFF) + (_noise >> 12 & 0xFFF)) / 4095.0 - 1;
        LoopFault fault = Faults[channel];
        double noiseMicroA = spread * (fault == LoopFault.Noisy ? 3000 : NoiseMicroA);
        double microA = 4000.5 + (value - ranges.Low[channel]) * _microAPerUnit[channel] + 16_000 * Drift[channel] + noiseMicroA;
        inputs.LoopsMicroA[Wiring[channel]] = _last[channel] = fault switch
        {
            LoopFault.Open => 0,
            LoopFault.Shorted => 24_000,
            LoopFault.Frozen => _last[channel],
            LoopFault.ConverterGone => StationInputs.NoSample,
            LoopFault.Spiking when _noise >> 24 < 3 && _last[channel] is not (4100 or 19_900) => spread > 0 ? 19_900 : 4100,
            _ => microA < 3800 ? 3800 : microA > 20_500 ? 20_500 : (int)microA,
        };
    }
}
