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

    /// <summary>It reads 4 mA, with its usual noise.</summary>
    PinnedLow,

    /// <summary>It reads 20 mA, with its usual noise.</summary>
    PinnedHigh,

    /// <summary>It keeps its last reading, give or take two of the converter's counts.</summary>
    Stuck,

    /// <summary>Its tapping is blocked, so it follows the truth with a lag of minutes.</summary>
    Blocked,
}

/// <summary>Turns true values into loop currents, with seeded noise, saturation as NAMUR NE43 has it, and faults.</summary>
public sealed class Transmitters(SensorRanges ranges, int seed)
{
    private const double ZeroMicroA = 4000;
    private const double SpanMicroA = 16_000;
    private const double CountMicroA = 1.25;
    private const double BlockedLagMs = 300_000;

    private readonly Loop[] _loops =
        [.. ranges.Low.Zip(ranges.High, (low, high) =>
            new Loop(low, high == low ? 0 : SpanMicroA / ((double)high - low)))];
    private uint _noise = unchecked((uint)seed * 2_654_435_761) | 1;
    private bool _inCounts;

    /// <summary>The fault of each channel.</summary>
    public LoopFault[] Faults { get; } = new LoopFault[Channel.Count];

    /// <summary>How far each channel has drifted, as a share of its span.</summary>
    public double[] Drift { get; } = new double[Channel.Count];

    /// <summary>The input that each transmitter is wired to. Swap two to cross their wires.</summary>
    public int[] Wiring { get; } = [.. Enumerable.Range(0, Channel.Count)];

    /// <summary>The noise reaches this far either way, with a triangular spread.</summary>
    public int NoiseMicroA { get; set; } = 8;

    /// <summary>What each sound transmitter is out by at 4 mA, as a share of its span.</summary>
    internal double[] ZeroError { get; } = new double[Channel.Count];

    /// <summary>What it is out by at 20 mA, on top of that.</summary>
    internal double[] SpanError { get; } = new double[Channel.Count];

    public bool IsFitted(int channel) => _loops[channel].MicroAPerUnit != 0;

    /// <summary>From now on the loops reach the scan as a board gives them: in counts, late, and held.</summary>
    internal void SampleAsBoard(int pumps)
    {
        var random = new Random(seed);
        _inCounts = true;
        foreach ((int channel, Loop loop) in _loops.Index())
        {
            loop.PeriodMs = PeriodMs(channel, pumps);
            loop.PhaseMs = random.Next(loop.PeriodMs);
        }
    }

    /// <summary>How long before this scan a channel was sampled. A sample is new if that is less than a scan.</summary>
    internal int AgeMs(int channel) => _loops[channel].AgeMs;

    /// <summary>What a channel last measured, in the firmware's unit.</summary>
    internal double TrueValue(int channel) => _loops[channel].Value;

    /// <summary>What its last sample says, in the same unit.</summary>
    internal double ShownValue(int channel) =>
        _loops[channel].Low + (_loops[channel].SampleMicroA - ZeroMicroA) / _loops[channel].MicroAPerUnit;

    /// <summary>What a current on a channel stands for, or null for a failure current.</summary>
    internal double? ValueOf(int channel, int microA) => IsFitted(channel) && microA is > 3600 and < 21_000
        ? _loops[channel].Low + (microA - ZeroMicroA) / _loops[channel].MicroAPerUnit
        : null;

    /// <summary>Puts a true value, in the firmware's unit for that channel, on its loop. Call it once a scan.</summary>
    internal void Send(StationInputs inputs, int channel, double value)
    {
        Loop loop = _loops[channel];
        if (loop.MicroAPerUnit == 0)
        {
            return;
        }

        loop.PhaseMs += Limits.ScanMs;
        loop.AgeMs += Limits.ScanMs;
        if (!loop.Begun)
        {
            loop.PhaseMs %= loop.PeriodMs;
            (loop.Begun, loop.AgeMs) = (true, 0);
            loop.SampleMicroA = Sample(channel, value);
        }
        else if (loop.PhaseMs >= loop.PeriodMs)
        {
            loop.AgeMs = loop.PhaseMs -= loop.PeriodMs;
            loop.SampleMicroA = Sample(channel, value + (loop.Value - value) * loop.AgeMs / Limits.ScanMs);
        }

        loop.Value = value;
        inputs.LoopsMicroA[Wiring[channel]] = loop.SampleMicroA;
        inputs.SampleNumbers[Wiring[channel]] = _inCounts ? loop.Samples : 0;
    }

    private static int PeriodMs(int channel, int pumps) =>
        channel is not (Channel.SuctionHead or Channel.MainHead or Channel.Flow) ? 500 : pumps <= 3 ? 100 : 200;

    private int Sample(int channel, double value)
    {
        (Loop loop, LoopFault fault) = (_loops[channel], Faults[channel]);
        loop.Samples++;
        _noise ^= _noise << 13;
        _noise ^= _noise >> 17;
        _noise ^= _noise << 5;
        double spread = ((_noise & 0xFFF) + (_noise >> 12 & 0xFFF)) / 4095.0 - 1;
        double liveMicroA = ZeroMicroA + (value - loop.Low) * loop.MicroAPerUnit * (1 + SpanError[channel])
            + SpanMicroA * (Drift[channel] + ZeroError[channel]);
        double heldMicroA = loop.SensedMicroA ?? liveMicroA;
        double sensedMicroA = fault switch
        {
            LoopFault.PinnedLow => ZeroMicroA,
            LoopFault.PinnedHigh => ZeroMicroA + SpanMicroA,
            LoopFault.Stuck => heldMicroA,
            LoopFault.Blocked => double.Lerp(heldMicroA, liveMicroA, loop.PeriodMs / BlockedLagMs),
            _ => liveMicroA,
        };
        loop.SensedMicroA = sensedMicroA;
        double noiseMicroA = fault == LoopFault.Noisy ? 3000 : fault == LoopFault.Stuck ? 2 * CountMicroA : NoiseMicroA;
        return fault switch
        {
            LoopFault.Open => 0,
            LoopFault.Shorted => 24_000,
            LoopFault.Frozen => loop.SampleMicroA,
            LoopFault.ConverterGone => StationInputs.NoSample,
            LoopFault.Spiking when _noise >> 24 < 3 && loop.SampleMicroA is not (4100 or 19_900) =>
                spread > 0 ? 19_900 : 4100,
            _ => Converted(sensedMicroA + spread * noiseMicroA),
        };
    }

    private int Converted(double microA)
    {
        microA = microA < 3800 ? 3800 : microA > 20_500 ? 20_500 : microA;
        return _inCounts ? (5 * (int)(microA / CountMicroA + 0.5) + 2) / 4 : (int)(microA + 0.5);
    }

    private sealed class Loop(int low, double microAPerUnit)
    {
        public int Low => low;

        public double MicroAPerUnit => microAPerUnit;

        public bool Begun { get; set; }

        public int PeriodMs { get; set; } = Limits.ScanMs;

        /// <summary>How far it is through its period.</summary>
        public int PhaseMs { get; set; }

        public int AgeMs { get; set; }

        public double Value { get; set; }

        /// <summary>The current before noise, which a stuck or blocked transmitter remembers.</summary>
        public double? SensedMicroA { get; set; }

        public int SampleMicroA { get; set; }

        public int Samples { get; set; }
    }
}
