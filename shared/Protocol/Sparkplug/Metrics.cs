namespace PumpController.Protocol.Sparkplug;

/// <summary>
/// The one list of a station's metrics. A metric's number is its alias, and never changes: a new one takes the number
/// after the last, whatever its kind.
/// </summary>
public static class Metrics
{
    public const int BirthDeathSequence = 0;
    public const int Rebirth = 1;

    /// <summary>Drawn at each boot. What the host sends must quote it, so nothing from before a reset is obeyed.</summary>
    public const int Token = 2;

    /// <summary>Rises with each command. A birth gives the last one taken.</summary>
    public const int CommandNumber = 3;

    /// <summary>On the <see cref="LinkClock"/>.</summary>
    public const int CommandExpires = 4;

    public const int CommandKind = 5;
    public const int CommandPump = 6;
    public const int CommandValue = 7;
    public const int Settings = 8;
    public const int RelayKind = 9;
    public const int RelayValue = 10;

    /// <summary>On the <see cref="LinkClock"/>, so that time spent on the way counts towards the age.</summary>
    public const int RelayMeasured = 11;

    /// <summary>UTC less the <see cref="LinkClock"/>.</summary>
    public const int ClockOffset = 12;

    /// <summary>The <see cref="JournalCodec.Identity"/> of the last event that the host has made durable.</summary>
    public const int EventStored = 13;

    public const int RecordingStored = 14;

    /// <summary>Milliseconds since the link started. No clock step moves it.</summary>
    public const int LinkClock = 15;

    public const int AnswerNumber = 16;
    public const int AnswerReason = 17;
    public const int Event = 18;
    public const int Recording = 19;
    public const int Firmware = 20;

    /// <summary>The end of the first run of <see cref="Writable"/> metrics.</summary>
    public const int FirstReadOnly = LinkClock;

    /// <summary>The first metric that is <see cref="InStatus"/>.</summary>
    public const int FirstStatus = 21;

    public const int PumpCount = FirstStatus;
    public const int UptimeMs = FirstStatus + 1;
    public const int SettingsHash = FirstStatus + 2;
    public const int PendingSettingsHash = FirstStatus + 3;
    public const int Contacts = FirstStatus + 4;
    public const int Relays = FirstStatus + 5;
    public const int Faults = FirstStatus + 6;
    public const int FirstCause = FirstStatus + 7;
    public const int Limit = FirstStatus + 8;
    public const int PumpsWanted = FirstStatus + 9;
    public const int NpshMarginMm = FirstStatus + 10;
    public const int NpshAvailableMm = FirstStatus + 11;
    public const int BandLowMm = FirstStatus + 12;
    public const int BandHighMm = FirstStatus + 13;
    public const int LockoutLeftMs = FirstStatus + 14;
    public const int Commissioning = FirstStatus + 15;
    public const int VolumeL = FirstStatus + 16;
    public const int EventsDropped = FirstStatus + 17;

    /// <summary>Add a channel below <see cref="Channel.FirstLater"/>. <see cref="OfChannel"/> has all.</summary>
    public const int FirstChannel = FirstStatus + 18;

    /// <summary>Their raw loop currents. <see cref="OfLoop"/> has all.</summary>
    public const int FirstLoop = FirstChannel + Channel.FirstLater;

    /// <summary>The first pump's metrics start here. Add <see cref="PerPump"/> for each further pump.</summary>
    public const int FirstPump = FirstLoop + Channel.FirstLater;

    public const int PumpStep = FirstPump;
    public const int PumpMode = FirstPump + 1;
    public const int PumpReason = FirstPump + 2;
    public const int PumpFaults = FirstPump + 3;
    public const int PumpContacts = FirstPump + 4;
    public const int PumpRelays = FirstPump + 5;
    public const int PumpSpeedPermille = FirstPump + 6;
    public const int PumpValvePermille = FirstPump + 7;
    public const int PumpFlowMlPerS = FirstPump + 8;
    public const int PumpRunS = FirstPump + 9;
    public const int PumpStarts = FirstPump + 10;
    public const int PerPump = 11;

    /// <summary>What the board measures of itself starts here, after the last pump's metrics.</summary>
    public const int FirstBoard = FirstPump + PerPump * Limits.MaxPumps;

    public const int LongestScanMs = FirstBoard;
    public const int LongestFeedGapMs = FirstBoard + 1;
    public const int OldestSampleMs = FirstBoard + 2;
    public const int FreeHeapBytes = FirstBoard + 3;

    /// <summary>The HMAC-SHA256 of all that precedes it in the payload, whose last bytes it must be.</summary>
    public const int Signature = FreeHeapBytes + 1;

    /// <summary>The <see cref="HmacSha256.KeyId"/> of the station's key, or null if it has none.</summary>
    public const int KeyId = Signature + 1;

    /// <summary>The messages refused since boot as not signed, repeated or expired.</summary>
    public const int Refused = KeyId + 1;

    public const int InflowMlPerS = Refused + 1;

    /// <summary>The first pump's capacity. Each further pump's takes the next number.</summary>
    public const int PumpCapacityMlPerS = InflowMlPerS + 1;

    /// <summary>
    /// This and the panel's other metrics are declared only by a station whose settings have use for them.
    /// </summary>
    public const int ActiveContacts = PumpCapacityMlPerS + Limits.MaxPumps;

    public const int EmergencyLeftMs = ActiveContacts + 1;

    /// <summary>Add a <see cref="BusValue"/>.</summary>
    public const int FirstBusValue = EmergencyLeftMs + 1;

    /// <summary>Their ages.</summary>
    public const int FirstBusAge = FirstBusValue + BusValue.Count;

    public const int LastOfPanel = FirstBusAge + BusValue.Count - 1;

    /// <summary>An encoded <see cref="DayPlan"/>. It is sent as a command is.</summary>
    public const int Plan = LastOfPanel + 1;

    public const int PlanId = Plan + 1;

    public const int Count = PlanId + 1;

    /// <summary>As a dead band: the metric is sent only with the heartbeat.</summary>
    public const int Slow = int.MaxValue;

    /// <summary>As a dead band: 1/256 of the value last sent, and 20 more.</summary>
    public const int Proportional = -1;

    public static readonly string[] Names = new string[Count];

    /// <summary>Each metric's <see cref="DataType"/>.</summary>
    public static readonly int[] Types = new int[Count];

    /// <summary>A change of no more than this waits for the heartbeat.</summary>
    public static readonly int[] DeadBands = new int[Count];

    /// <summary>How many pumps a station must have for the metric to exist.</summary>
    public static readonly int[] PumpsNeeded = new int[Count];

    /// <summary>Whether a host may write the metric.</summary>
    public static readonly bool[] Writable = new bool[Count];

    /// <summary>Whether the metric mirrors <see cref="StationStatus"/>. The others are the link's own.</summary>
    public static readonly bool[] InStatus = new bool[Count];

    /// <summary>Whether the metric is a raw loop current.</summary>
    public static readonly bool[] IsLoop = new bool[Count];

    /// <summary>The metric of each <see cref="Channel"/>'s value.</summary>
    public static readonly int[] OfChannel = new int[Channel.Count];

    /// <summary>The metric of each <see cref="Channel"/>'s loop current.</summary>
    public static readonly int[] OfLoop = new int[Channel.Count];

    static Metrics()
    {
        DefineLink(BirthDeathSequence, "bdSeq", DataType.Integer64);
        DefineWritable(Rebirth, "Node Control/Rebirth", DataType.Boolean);
        DefineWritable(Token, "Command/Token", DataType.Integer64);
        DefineWritable(CommandNumber, "Command/Number", DataType.Integer64);
        DefineWritable(CommandExpires, "Command/Expires_ms", DataType.Integer64);
        DefineWritable(CommandKind, "Command/Kind", DataType.Integer32);
        DefineWritable(CommandPump, "Command/Pump", DataType.Integer32);
        DefineWritable(CommandValue, "Command/Value", DataType.Integer32);
        DefineWritable(Settings, "Command/Settings", DataType.Bytes);
        DefineWritable(Plan, "Command/Plan", DataType.Bytes);
        DefineWritable(RelayKind, "Relay/Kind", DataType.Integer32);
        DefineWritable(RelayValue, "Relay/Value", DataType.Integer32);
        DefineWritable(RelayMeasured, "Relay/Measured_ms", DataType.Integer64);
        DefineWritable(ClockOffset, "Link/Clock Offset_ms", DataType.Integer64);
        DefineWritable(EventStored, "Journal/Event Stored", DataType.Integer64);
        DefineWritable(RecordingStored, "Journal/Recording Stored", DataType.Integer64);
        DefineLink(LinkClock, "Link/Clock_ms", DataType.Integer64);
        DefineLink(AnswerNumber, "Answer/Number", DataType.Integer64);
        DefineLink(AnswerReason, "Answer/Reason", DataType.Integer32);
        DefineLink(Event, "Journal/Event", DataType.Bytes);
        DefineLink(Recording, "Journal/Recording", DataType.Bytes);
        DefineLink(Firmware, "Properties/Firmware", DataType.Text);
        DefineWritable(Signature, "Command/Signature", DataType.Bytes);
        DefineLink(KeyId, "Link/Key Id", DataType.Integer32);
        DefineLink(Refused, "Link/Refused", DataType.Integer32);

        Define(PumpCount, 0, "Station/Pump Count", DataType.Integer32, 0);
        Define(UptimeMs, 0, "Station/Uptime_ms", DataType.Integer64, Slow);
        Define(SettingsHash, 0, "Station/Settings Hash", DataType.Integer32, 0);
        Define(PendingSettingsHash, 0, "Station/Pending Settings Hash", DataType.Integer32, 0);
        Define(Contacts, 0, "Station/Contacts", DataType.Integer32, 0);
        Define(Relays, 0, "Station/Relays", DataType.Integer32, 0);
        Define(Faults, 0, "Station/Faults", DataType.Integer64, 0);
        Define(FirstCause, 0, "Station/First Cause", DataType.Integer32, 0);
        Define(Limit, 0, "Station/Limit", DataType.Integer32, 0);
        Define(PumpsWanted, 0, "Station/Pumps Wanted", DataType.Integer32, 0);
        Define(NpshMarginMm, 0, "Station/NPSH Margin_mm", DataType.Integer32, 20);
        Define(NpshAvailableMm, 0, "Station/NPSH Available_mm", DataType.Integer32, 20);
        Define(BandLowMm, 0, "Station/Band Low_mm", DataType.Integer32, 50);
        Define(BandHighMm, 0, "Station/Band High_mm", DataType.Integer32, 50);
        Define(LockoutLeftMs, 0, "Station/Lockout Left_ms", DataType.Integer32, 1000);
        Define(Commissioning, 0, "Station/Commissioning", DataType.Boolean, 0);
        Define(VolumeL, 0, "Station/Volume_L", DataType.Integer64, Slow);
        Define(EventsDropped, 0, "Station/Events Dropped", DataType.Integer32, 0);
        Define(LongestScanMs, 0, "Board/Longest Scan_ms", DataType.Integer32, Slow);
        Define(LongestFeedGapMs, 0, "Board/Longest Feed Gap_ms", DataType.Integer32, Slow);
        Define(OldestSampleMs, 0, "Board/Oldest Sample_ms", DataType.Integer32, Slow);
        Define(FreeHeapBytes, 0, "Board/Free Heap_B", DataType.Integer32, Slow);
        Define(InflowMlPerS, 0, "Suction/Inflow_mLps", DataType.Integer32, 0);
        DefinePanel();
        Define(PlanId, 0, "Station/Plan Id", DataType.Integer32, 0);

        DefineFirstChannel(Channel.SuctionLevel, 0, "Suction/Level", "_mm", 10);
        DefineFirstChannel(Channel.SuctionHead, 0, "Suction/Head", "_mm", 20);
        DefineFirstChannel(Channel.MainHead, 0, "Main/Head", "_mm", 50);
        DefineFirstChannel(Channel.Flow, 0, "Main/Flow", "_mLps", Proportional);
        DefineFirstChannel(Channel.FarLevel, 0, "Far/Level", "_mm", 10);
        DefineFirstChannel(Channel.VesselAir, 0, "Vessel/Air", "_permille", 3);
        for (int pump = 1; pump <= Limits.MaxPumps; pump++)
        {
            int channel = (pump - 1) * Channel.PerPump;
            DefineFirstChannel(Channel.PumpHead + channel, pump, "Head", "_mm", 100);
            DefineFirstChannel(Channel.MotorCurrent + channel, pump, "Current", "_permille", 5);
            DefineFirstChannel(Channel.ValvePosition + channel, pump, "Valve Position", "_per10000", 50);

            int offset = (pump - 1) * PerPump;
            Define(PumpStep + offset, pump, "Step", DataType.Integer32, 0);
            Define(PumpMode + offset, pump, "Mode", DataType.Integer32, 0);
            Define(PumpReason + offset, pump, "Reason", DataType.Integer32, 0);
            Define(PumpFaults + offset, pump, "Faults", DataType.Integer64, 0);
            Define(PumpContacts + offset, pump, "Contacts", DataType.Integer32, 0);
            Define(PumpRelays + offset, pump, "Relays", DataType.Integer32, 0);
            Define(PumpSpeedPermille + offset, pump, "Speed_permille", DataType.Integer32, 2);
            Define(PumpValvePermille + offset, pump, "Valve_permille", DataType.Integer32, 2);
            Define(PumpFlowMlPerS + offset, pump, "Flow_mLps", DataType.Integer32, Proportional);
            Define(PumpRunS + offset, pump, "Run Time_s", DataType.Integer32, Slow);
            Define(PumpStarts + offset, pump, "Starts", DataType.Integer32, 0);
            Define(PumpCapacityMlPerS + pump - 1, pump, "Capacity_mLps", DataType.Integer32, 0);
        }
    }

    /// <summary>Whether a birth leaves the metric out while it is absent.</summary>
    public static bool IsOptional(int metric) => metric is >= ActiveContacts and <= LastOfPanel;

    private static void DefinePanel()
    {
        string[] names = { "Flow", "Total", "Power", "Energy", "Current", "Fault" };
        string[] units = { "_mLps", "_L", "_W", "_Wh", "_mA", "" };
        int[] deadBands = { Proportional, Slow, Proportional, Slow, Proportional, 0 };
        Define(ActiveContacts, 0, "Panel/Active Contacts", DataType.Integer32, 0);
        Define(EmergencyLeftMs, 0, "Panel/Emergency Left_ms", DataType.Integer32, 1000);
        for (int value = 0; value < BusValue.Count; value++)
        {
            int pump = BusValue.PumpOf(value) + 1;
            int quantity = (int)BusValue.QuantityOf(value);
            string name = "Modbus/" + names[quantity];
            Define(FirstBusValue + value, pump, name + units[quantity], DataType.Integer64, deadBands[quantity]);
            Define(FirstBusAge + value, pump, name + " Age_ms", DataType.Integer32, 5000);
        }
    }

    private static void DefineFirstChannel(int channel, int pump, string name, string unit, int deadBand) =>
        DefineChannel(channel, FirstChannel + channel, FirstLoop + channel, pump, name, unit, deadBand);

    private static void DefineChannel(
        int channel, int value, int loop, int pump, string name, string unit, int deadBand)
    {
        Define(value, pump, name + unit, DataType.Integer32, deadBand);
        Define(loop, pump, name + " Loop_uA", DataType.Integer32, 8);
        OfChannel[channel] = value;
        OfLoop[channel] = loop;
        IsLoop[loop] = true;
    }

    private static void Define(int metric, int pump, string name, int type, int deadBand)
    {
        DefineLink(metric, pump == 0 ? name : "P" + pump.ToString() + "/" + name, type);
        InStatus[metric] = true;
        DeadBands[metric] = deadBand;
        PumpsNeeded[metric] = pump;
    }

    private static void DefineWritable(int metric, string name, int type)
    {
        DefineLink(metric, name, type);
        Writable[metric] = true;
    }

    private static void DefineLink(int metric, string name, int type)
    {
        Names[metric] = name;
        Types[metric] = type;
    }
}
