namespace PumpController.Protocol;

/// <summary>Sets of conditions. Bit n of a mask stands for the <see cref="Reason"/> numbered n.</summary>
public static class Faults
{
    public const int FirstPumpBit = 24;
    public const int FirstAlarmBit = 40;

    /// <summary>Faults of the whole station.</summary>
    public const long Station = (1L << FirstPumpBit) - 2;

    /// <summary>Faults that take one pump out of service.</summary>
    public const long Pump = (1L << FirstAlarmBit) - (1L << FirstPumpBit);

    /// <summary>Alarms, which stop nothing.</summary>
    public const long Alarms = long.MaxValue - Station - Pump - 1;

    /// <summary>Those, and the one alarm that has a station fault's number because theirs have run out.</summary>
    public const long AllAlarms = Alarms | 1L << (int)Reason.HighDraw;

    /// <summary>The faults of the whole station, without that alarm.</summary>
    public const long StationStops = Station & ~AllAlarms;

    /// <summary>Faults that wait for a reset whatever the settings say.</summary>
    public const long AlwaysLatching =
        1L << (int)Reason.EmergencyStop | 1L << (int)Reason.ContactorWelded | 1L << (int)Reason.SettingsRolledBack
        | 1L << (int)Reason.ContactTrip | 1L << (int)Reason.PumpContactTrip;

    /// <summary>Faults that wait for a reset unless the settings say otherwise.</summary>
    public const long DefaultLatching = 1L << (int)Reason.Burst | 1L << (int)Reason.FillFailed | 1L << (int)Reason.HighPressure
        | 1L << (int)Reason.NoPressure | 1L << (int)Reason.MotorOverload | 1L << (int)Reason.MotorFailed | 1L << (int)Reason.Overcurrent
        | 1L << (int)Reason.ValveStuck | 1L << (int)Reason.ReverseFlow;

    /// <summary>Faults that only the panel's button resets.</summary>
    public const long OnSiteOnly = 1L << (int)Reason.EmergencyStop | 1L << (int)Reason.ContactorWelded;

    public static long Bit(Reason reason) => (int)reason is > 0 and < 63 ? 1L << (int)reason : 0;

    /// <summary>The lowest-numbered, and so gravest, condition in a mask.</summary>
    public static Reason Gravest(long mask)
    {
        for (int bit = 1; mask != 0 && bit < 63; bit++)
        {
            if ((mask >> bit & 1) != 0)
            {
                return (Reason)bit;
            }
        }

        return Reason.None;
    }
}
