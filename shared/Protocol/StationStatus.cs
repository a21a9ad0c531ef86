namespace PumpController.Protocol;

/// <summary>What a station shows of itself at one moment.</summary>
public sealed class StationStatus
{
    /// <summary>Filtered measurements by <see cref="Channel"/>. The flow is the pulse meter's where that is the one in use.</summary>
    public readonly int[] Values = new int[Channel.Count];

    /// <summary>Their <see cref="Quality"/>, by channel.</summary>
    public readonly int[] Qualities = new int[Channel.Count];

    /// <summary>The loop currents as they came, by channel, or -1 where the converter gave none.</summary>
    public readonly int[] LoopsMicroA = new int[Channel.Count];

    /// <summary>The first <see cref="PumpCount"/> are in use.</summary>
    public readonly PumpStatus[] Pumps = new PumpStatus[Limits.MaxPumps];

    public readonly PanelStatus Panel = new();

    public int PumpCount;
    public long UptimeMs;

    /// <summary>The checksum of the settings in force, or 0 with none.</summary>
    public int SettingsHash;

    /// <summary>The checksum of settings that wait for the pumps to rest, or 0.</summary>
    public int PendingSettingsHash;

    /// <summary><see cref="StationContact"/> bits.</summary>
    public int Contacts;

    /// <summary><see cref="StationRelay"/> bits.</summary>
    public int Relays;

    /// <summary>The station's active faults and alarms, as a <see cref="Faults"/> mask.</summary>
    public long Faults;

    /// <summary>The fault, of station or pump, that came first of those since all was last well.</summary>
    public Reason FirstCause;

    /// <summary>Why the flow is held below what the pumps could give, if it is.</summary>
    public Reason Limit;

    public int PumpsWanted;

    /// <summary>The NPSH available less the NPSH required: at the present flow, or at rest at the flow after a start.</summary>
    public int NpshMarginMm;

    public int NpshAvailableMm;
    public bool NpshKnown;

    /// <summary>The surge band at the present far level, above datum.</summary>
    public int BandLowMm;

    public int BandHighMm;

    /// <summary>The longest that the surge lock-out can still last.</summary>
    public int LockoutLeftMs;

    public bool Commissioning;
    public long VolumeL;
    public int EventsDropped;

    /// <summary>
    /// The longest time from a scan's first sample to its outputs. This and the next two figures are of the present or
    /// last run of the pumps, and before the first, since boot. Each is 0 where it is not measured.
    /// </summary>
    public int LongestScanMs;

    /// <summary>The longest that the watchdog and the valve gate went unfed.</summary>
    public int LongestFeedGapMs;

    /// <summary>The greatest age that a sample of suction head, main head or flow reached.</summary>
    public int OldestSampleMs;

    /// <summary>The managed heap that was free after the last collection.</summary>
    public int FreeHeapBytes;

    /// <summary>What enters a wet well, found from its level; -1 where that is not known.</summary>
    public int InflowMlPerS = -1;

    /// <summary>
    /// The <see cref="DayPlan.Id"/> of the plan that it follows; 0 for none, and -1 if it takes none.
    /// </summary>
    public int PlanId = -1;

    public StationStatus()
    {
        for (int i = 0; i < Pumps.Length; i++)
        {
            Pumps[i] = new PumpStatus();
        }
    }
}

/// <summary>What a station shows of one pump.</summary>
public sealed class PumpStatus
{
    public PumpStep Step;
    public PumpMode Mode;

    /// <summary>Why it runs, stops or does not start.</summary>
    public Reason Reason;

    /// <summary>Its active faults and alarms, as a <see cref="Faults"/> mask.</summary>
    public long Faults;

    /// <summary><see cref="PumpContact"/> bits.</summary>
    public int Contacts;

    /// <summary><see cref="PumpRelay"/> bits.</summary>
    public int Relays;

    /// <summary>The speed asked of it; 1000 whenever a fixed-speed motor is on.</summary>
    public int SpeedPermille;

    /// <summary>Its valve's travel as the controller reckons it; 1000 without a valve.</summary>
    public int ValvePermille;

    /// <summary>Its estimated share of the station's flow.</summary>
    public int FlowMlPerS;

    /// <summary>What it passes when it runs alone, found from a wet well's level; -1 where that is not known.</summary>
    public int CapacityMlPerS = -1;

    public int RunS;
    public int Starts;
}
