using PumpController.Protocol;

namespace PumpController.Control;

/// <summary>All that a scan knows of the world.</summary>
public sealed class StationInputs
{
    /// <summary>Stands for a loop whose converter is missing, or whose last sample is stale.</summary>
    public const int NoSample = -1;

    /// <summary>Loop currents by <see cref="Channel"/>.</summary>
    public readonly int[] LoopsMicroA = new int[Channel.Count];

    /// <summary>Counts each loop's samples, and may wrap. A number that has not changed marks a sample seen before.</summary>
    public readonly int[] SampleNumbers = new int[Channel.Count];

    /// <summary><see cref="PumpContact"/> bits, by pump.</summary>
    public readonly int[] PumpContacts = new int[Limits.MaxPumps];

    /// <summary><see cref="StationContact"/> bits.</summary>
    public int Contacts;

    /// <summary>The flow meter's pulse count, which may wrap.</summary>
    public int FlowPulses;

    /// <summary>The wall clock, or 0 if it is not known. It stamps events and finds tariff windows, and times nothing.</summary>
    public long UtcMs;

    /// <summary>How long before this scan the main's head was sampled.</summary>
    public int MainHeadAgeMs;

    /// <summary>The same for the flow.</summary>
    public int FlowAgeMs;

    /// <summary>What the board has found wrong with itself, as a mask of <see cref="Faults.AllAlarms"/>.</summary>
    internal long BoardAlarms;
}

/// <summary>All that a scan does to the world. All zero is the safe state.</summary>
public sealed class StationOutputs
{
    /// <summary><see cref="PumpRelay"/> bits, by pump.</summary>
    public readonly int[] PumpRelays = new int[Limits.MaxPumps];

    /// <summary>Each drive's speed reference, of <see cref="Limits.FullTravel"/>.</summary>
    public readonly int[] Speeds = new int[Limits.MaxPumps];

    /// <summary><see cref="StationRelay"/> bits.</summary>
    public int Relays;

    /// <summary>Whether the external watchdog is to be fed. It is false only to prove the watchdog, or after a fault in the scan.</summary>
    public bool FeedWatchdog;
}
