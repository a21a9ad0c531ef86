namespace PumpController.Protocol;

/// <summary>What a board's own figures must stay within, for the settings and the bench to hold for it.</summary>
public static class BoardLimits
{
    /// <summary>The soonest that the valve gate cuts, with its timer at the low end of its tolerance.</summary>
    public const int FeedGapMs = 320;

    /// <summary>Room for the garbage of a long valve stroke, a full queue of messages and a recording.</summary>
    public const int FreeHeapBytes = 2_000_000;

    private const int SmallStationPumps = 3;

    /// <summary>A scan must fit in the period at which the pressures and the flow are to be sampled.</summary>
    public static int ScanMs(int pumpCount) => pumpCount <= SmallStationPumps ? Limits.ScanMs : 2 * Limits.ScanMs;

    /// <summary>That period, and a late scan on top of it.</summary>
    public static int SampleAgeMs(int pumpCount) => ScanMs(pumpCount) + Limits.ScanMs;
}
