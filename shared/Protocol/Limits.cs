namespace PumpController.Protocol;

/// <summary>The fixed sizes and times that firmware, hardware and host all rely on.</summary>
public static class Limits
{
    public const string FirmwareVersion = "0.3.0";
    public const int MaxPumps = 6;
    public const int MaxStartsPerHour = 30;
    public const int ScanMs = 100;

    /// <summary>The external watchdog drops every output, and resets the chip, this long after the last completed scan.</summary>
    public const int WatchdogMs = 3000;

    /// <summary>Hardware drops the valve relays this long after the last completed scan, so a stall cannot run a valve on.</summary>
    public const int ValveGateMs = 400;

    /// <summary>A fully open valve, or rated speed, in a stroke table.</summary>
    public const int FullTravel = 10_000;

    /// <summary>The values in one stroke: twenty even steps of flow.</summary>
    public const int StrokePoints = 21;

    /// <summary>The events that a station keeps for the host. Beyond that the oldest are dropped, and counted.</summary>
    public const int JournalCapacity = 256;

    public const int MaxTableLength = 128;
    public const int MaxSettingsBytes = 4096;

    /// <summary>The most that settings take with a group for each pump.</summary>
    public const int MaxGroupedSettingsBytes = 14_336;
}
