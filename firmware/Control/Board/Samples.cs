using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>The newest loop currents, on their way from the converters' threads to the scan. An old one is no sample at all.</summary>
public sealed class Samples
{
    /// <summary>A sample may be this much later than its period allows, which rides through a write to flash.</summary>
    public const int GraceMs = 1000;

    private readonly int[] _microA = new int[Channel.Count];
    private readonly long[] _takenMs = new long[Channel.Count];
    private readonly long[] _staleMs = new long[Channel.Count];

    /// <summary>How often a channel is worth converting. Each conversion keeps the one interpreter busy for up to 10 ms.</summary>
    public static int PeriodMs(int channel) => channel switch
    {
        Channel.SuctionHead or Channel.MainHead or Channel.Flow => Limits.ScanMs,
        >= Channel.PumpHead when (channel - Channel.ValvePosition) % Channel.PerPump == 0 => Limits.ScanMs,
        _ => 5 * Limits.ScanMs,
    };

    public void Put(int channel, int microA, long takenMs)
    {
        lock (_microA)
        {
            _microA[channel] = microA;
            _takenMs[channel] = takenMs;
            _staleMs[channel] = takenMs + PeriodMs(channel) + GraceMs;
        }
    }

    public void CopyTo(StationInputs inputs, long nowMs)
    {
        lock (_microA)
        {
            int[] loops = inputs.LoopsMicroA;
            for (int channel = 0; channel < Channel.Count; channel++)
            {
                loops[channel] = nowMs < _staleMs[channel] ? _microA[channel] : StationInputs.NoSample;
            }

            inputs.MainHeadAgeMs = AgeMs(Channel.MainHead, nowMs);
            inputs.FlowAgeMs = AgeMs(Channel.Flow, nowMs);
        }
    }

    private int AgeMs(int channel, long nowMs) => nowMs < _staleMs[channel] && nowMs > _takenMs[channel] ? (int)(nowMs - _takenMs[channel]) : 0;
}
