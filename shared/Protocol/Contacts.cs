namespace PumpController.Protocol;

/// <summary>The bits of the station's contacts. A set bit is a closed contact, and a broken wire always reads as the safe state.</summary>
public static class StationContact
{
    public const int EmergencyStopHealthy = 1;

    /// <summary>The phase-failure relay, upstream of the line contactor.</summary>
    public const int PowerHealthy = 1 << 1;

    public const int ResetButton = 1 << 2;
    public const int Remote = 1 << 3;
    public const int CommissioningKey = 1 << 4;
    public const int SuctionAboveFloat = 1 << 5;
    public const int FarBelowHighFloat = 1 << 6;
    public const int FarBelowLowFloat = 1 << 7;
    public const int DownstreamReady = 1 << 8;
    public const int InletOpen = 1 << 9;
    public const int InletShut = 1 << 10;

    /// <summary>A wet well's high float. A broken wire reads as a high level, and runs the pumps.</summary>
    public const int WellBelowHighFloat = 1 << 11;

    /// <summary>The key of the emergency run.</summary>
    public const int EmergencyKey = 1 << 13;

    public const int DisplayButton = 1 << 14;
    public const int Spare1 = 1 << 15;
    public const int Spare2 = 1 << 16;
    public const int Spare3 = 1 << 17;
    public const int Spare4 = 1 << 18;
    public const int Spare5 = 1 << 19;
    public const int Spare6 = 1 << 20;
}

/// <summary>The bits of one pump's contacts. With neither Hand nor Auto, the selector is at Off.</summary>
public static class PumpContact
{
    public const int Hand = 1;
    public const int Auto = 1 << 1;

    /// <summary>The contactor's auxiliary contact, or the starter's run relay.</summary>
    public const int Running = 1 << 2;

    public const int OverloadHealthy = 1 << 3;
    public const int ValveOpen = 1 << 4;
    public const int ValveShut = 1 << 5;
    public const int Spare1 = 1 << 6;
    public const int Spare2 = 1 << 7;
}

/// <summary>The bits of the station's relays. A set bit is an energised relay.</summary>
public static class StationRelay
{
    /// <summary>Feeds the motors' contactors. The valves are fed from upstream of it.</summary>
    public const int LineContactor = 1;

    /// <summary>Drops on any fault or alarm, and so on a dead controller too.</summary>
    public const int Healthy = 1 << 1;

    public const int Compressor = 1 << 2;
    public const int InletOpen = 1 << 3;
    public const int InletClose = 1 << 4;

    /// <summary>Tells the station upstream that this one can take water.</summary>
    public const int Accepting = 1 << 5;

    public const int Spare1 = 1 << 7;
    public const int Spare2 = 1 << 8;
    public const int Spare3 = 1 << 9;
    public const int Spare4 = 1 << 10;
}

/// <summary>The bits of one pump's relays.</summary>
public static class PumpRelay
{
    public const int Run = 1;
    public const int ValveOpen = 1 << 1;
    public const int ValveClose = 1 << 2;
}
