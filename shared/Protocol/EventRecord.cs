namespace PumpController.Protocol;

/// <summary>What a journal entry records. Numbers are stored and sent, so they never change.</summary>
public enum EventKind
{
    /// <summary>The controller started. Value: the hash of its settings.</summary>
    Booted = 1,

    /// <summary>A fault or alarm came. Value: 1 if it is the first cause.</summary>
    FaultRaised = 2,

    /// <summary>A fault or alarm went.</summary>
    FaultCleared = 3,

    /// <summary>A pump entered a step, for a reason. Value: the PumpStep.</summary>
    StepChanged = 4,

    /// <summary>A wanted pump may not start, for a reason.</summary>
    StartRefused = 5,

    /// <summary>A sensor went bad. Value: its Channel.</summary>
    SensorFailed = 6,

    /// <summary>A sensor is good again. Value: its Channel.</summary>
    SensorRestored = 7,

    /// <summary>Value: the CommandKind.</summary>
    CommandAccepted = 8,

    /// <summary>Value: the CommandKind, or 0 if it could not be read.</summary>
    CommandRefused = 9,

    /// <summary>Value: their hash.</summary>
    SettingsApplied = 10,

    /// <summary>Value: the id of the setting at fault, or 0.</summary>
    SettingsRefused = 11,

    /// <summary>A scan came late. Value: the time since the one before, in ms.</summary>
    ScanOverrun = 12,

    /// <summary>The controller opened the line contactor.</summary>
    LineOpened = 13,

    /// <summary>The panel's reset button was pressed.</summary>
    PanelReset = 14,

    /// <summary>Value: 1 when it starts, 0 when it stops.</summary>
    CompressorChanged = 15,

    /// <summary>Value: 1 when the inlet valve begins to open, 0 to close.</summary>
    InletChanged = 16,

    /// <summary>Value: 1 when slow filling begins, 0 when the main is full.</summary>
    FillingChanged = 17,

    /// <summary>Value: 1 when commissioning mode begins, 0 when it ends.</summary>
    CommissioningChanged = 18,

    /// <summary>A valve under test reached its limit switch. Value: its travel time in ms, negative when it shut.</summary>
    ValveTimed = 19,

    /// <summary>A spill has ended. Value: how long it lasted, in s.</summary>
    SpillTimed = 20,

    /// <summary>Follows that. Value: the volume spilt, in L, as estimated from the last known inflow.</summary>
    SpillEstimated = 21,

    /// <summary>A spare contact became active. Value: its point.</summary>
    ContactActive = 22,

    /// <summary>It is back to normal. Value: its point.</summary>
    ContactNormal = 23,

    /// <summary>Value: the id of the plan that the station has begun to follow, or 0 for its own levels.</summary>
    PlanChanged = 24,
}

/// <summary>One journal entry. <see cref="BootId"/> and <see cref="Sequence"/> together identify it for ever.</summary>
public sealed class EventRecord
{
    /// <summary>A random number drawn at each boot.</summary>
    public int BootId;

    /// <summary>Counts from 1 within a boot.</summary>
    public int Sequence;

    /// <summary>The wall clock, or 0 if the station did not know it.</summary>
    public long UtcMs;

    public long UptimeMs;
    public EventKind Kind;
    public Reason Reason;

    /// <summary>The pump's index from 0, or -1 for the station.</summary>
    public int Pump;

    public int Value;

    public void CopyTo(EventRecord other)
    {
        other.BootId = BootId;
        other.Sequence = Sequence;
        other.UtcMs = UtcMs;
        other.UptimeMs = UptimeMs;
        other.Kind = Kind;
        other.Reason = Reason;
        other.Pump = Pump;
        other.Value = Value;
    }
}
