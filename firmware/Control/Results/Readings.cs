using PumpController.Protocol;

namespace PumpController.Control.Results;

/// <summary>What each instrument and contact says, and whether its signal is sound. Sensing writes it.</summary>
internal sealed class Readings
{
    /// <summary>The analogue inputs by <see cref="Channel"/>.</summary>
    public readonly Reading[] Loops;

    public readonly Reading SuctionLevel;
    public readonly Reading SuctionHead;
    public readonly Reading MainHead;
    public readonly Reading FlowLoop;
    public readonly Reading VesselAir;
    public readonly PumpReadings[] Pumps;

    /// <summary>The flow from the loop meter, or else from the pulse meter.</summary>
    public readonly Reading Flow = new();

    /// <summary>The far tank's level, from its probe or as the host relays it.</summary>
    public Reading FarLevel;

    /// <summary>Whether <see cref="Flow"/> comes from pulses, which count a reverse flow as a forward one.</summary>
    public bool FlowByPulses;

    /// <summary>The volume that the meter counted in this scan.</summary>
    public long VolumeMl;

    /// <summary><see cref="StationContact"/> bits.</summary>
    public int Contacts;

    /// <summary>Whether the next station can take water, or there is no interlock with it.</summary>
    public bool DownstreamReady;

    /// <summary>Whether its permission is relayed, and has stopped coming.</summary>
    public bool DownstreamUnheard;

    public bool AnyStarterClosed;
    public bool AnyFailed;

    /// <summary>Whether the converters have had time, since the boot, to sample every channel.</summary>
    public bool Settled;

    public Readings(Reading[] loops, int pumpCount)
    {
        Loops = loops;
        SuctionLevel = loops[Channel.SuctionLevel];
        SuctionHead = loops[Channel.SuctionHead];
        MainHead = loops[Channel.MainHead];
        FlowLoop = loops[Channel.Flow];
        FarLevel = loops[Channel.FarLevel];
        VesselAir = loops[Channel.VesselAir];
        Pumps = new PumpReadings[pumpCount];
        for (int i = 0; i < pumpCount; i++)
        {
            Pumps[i] = new PumpReadings(loops, i);
        }
    }
}

/// <summary>The instruments and contacts of one pump.</summary>
internal sealed class PumpReadings
{
    public readonly Reading Head;
    public readonly Reading Current;
    public readonly Reading ValvePosition;

    /// <summary><see cref="PumpContact"/> bits.</summary>
    public int Contacts;

    public PumpReadings(Reading[] loops, int index)
    {
        int offset = index * Channel.PerPump;
        Head = loops[Channel.PumpHead + offset];
        Current = loops[Channel.MotorCurrent + offset];
        ValvePosition = loops[Channel.ValvePosition + offset];
    }
}

/// <summary>One measurement, in the unit of its <see cref="Channel"/>.</summary>
internal class Reading
{
    public bool Fitted;
    public Quality Quality;

    /// <summary>Whether the value may keep a pump going. A start needs <see cref="Quality.Good"/>.</summary>
    public bool Usable;

    /// <summary>Whether the signal is sound, even if the other instruments have contradicted its value.</summary>
    public bool Live;

    /// <summary>The filtered value. A steady change reaches it one sample late.</summary>
    public int Value;

    /// <summary>The latest sample, with no filter.</summary>
    public int Latest;

    /// <summary>Counts the samples that have gone into the value.</summary>
    public int Samples;

    /// <summary>How far the value of a sound transmitter may be out.</summary>
    public int Error;

    /// <summary>How long the signal has been exactly the same.</summary>
    public int UnchangedMs;
}
