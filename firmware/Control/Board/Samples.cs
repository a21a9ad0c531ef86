using System;
using PumpController.Protocol;

namespace PumpController.Control.Board;

/// <summary>The newest loop currents, on their way from the converters to the scan. An old one is no sample at all.</summary>
public sealed class Samples
{
    /// <summary>A sample may be this much later than its period allows, which rides through a write to flash.</summary>
    public const int GraceMs = 1000;

    internal const int SlowPeriodMs = 5 * Limits.ScanMs;

    private readonly int[] _microA = new int[Channel.Count];
    private readonly int[] _numbers = new int[Channel.Count];
    private readonly int[] _lifeMs = new int[Channel.Count];
    private readonly long[] _takenMs = new long[Channel.Count];
    private readonly long[] _staleMs = new long[Channel.Count];
    private long _oldestMs;

    public Samples()
    {
        for (int channel = 0; channel < Channel.Count; channel++)
        {
            _lifeMs[channel] = PeriodMs(channel) + GraceMs;
        }
    }

    /// <summary>How often a channel is worth converting.</summary>
    public static int PeriodMs(int channel) => channel switch
    {
        Channel.SuctionHead or Channel.MainHead or Channel.Flow => Limits.ScanMs,
        >= Channel.PumpHead when (channel - Channel.ValvePosition) % Channel.PerPump == 0 => Limits.ScanMs,
        _ => SlowPeriodMs,
    };

    public void Put(int channel, int microA, long takenMs)
    {
        lock (_microA)
        {
            if (channel is >= Channel.SuctionHead and <= Channel.Flow)
            {
                NoteAge(channel, takenMs);
            }

            _microA[channel] = microA;
            _numbers[channel]++;
            _takenMs[channel] = takenMs;
            _staleMs[channel] = takenMs + _lifeMs[channel];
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

            Array.Copy(_numbers, inputs.SampleNumbers, Channel.Count);
            inputs.MainHeadAgeMs = AgeMs(Channel.MainHead, nowMs);
            inputs.FlowAgeMs = AgeMs(Channel.Flow, nowMs);
        }
    }

    /// <summary>The greatest age that a sample of suction head, main head or flow has reached since the last call.</summary>
    internal long TakeOldestMs(long nowMs)
    {
        lock (_microA)
        {
            for (int channel = Channel.SuctionHead; channel <= Channel.Flow; channel++)
            {
                NoteAge(channel, nowMs);
            }

            long oldestMs = _oldestMs;
            _oldestMs = 0;
            return oldestMs;
        }
    }

    private void NoteAge(int channel, long nowMs)
    {
        if (nowMs - _takenMs[channel] > _oldestMs && _staleMs[channel] != 0)
        {
            _oldestMs = nowMs - _takenMs[channel];
        }
    }

    private int AgeMs(int channel, long nowMs) => nowMs < _staleMs[channel] && nowMs > _takenMs[channel] ? (int)(nowMs - _takenMs[channel]) : 0;
}
