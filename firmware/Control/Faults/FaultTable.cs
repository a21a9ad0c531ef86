using PumpController.Protocol;

namespace PumpController.Control.FaultHandling;

/// <summary>What a fault does. A station's fault does it to every pump, and a pump's fault to that pump.</summary>
internal enum Effect
{
    /// <summary>No row has been written for it.</summary>
    Unlisted,

    /// <summary>It stops nothing.</summary>
    Alarm,

    /// <summary>Starts are refused, and running pumps stop one at a time on their strokes.</summary>
    StopInOrder,

    /// <summary>The same, and the line contactor then opens.</summary>
    StopThenOpenLine,

    /// <summary>All pumps close on their strokes at once, since there is no surge band left to keep.</summary>
    StopTogether,

    /// <summary>The motor is cut.</summary>
    Trip,

    /// <summary>The motors are cut by the line contactor too, so that no stop ramp prolongs the harm.</summary>
    TripAndOpenLine,
}

/// <summary>How a fault ends, once its cause has gone. The settings can make any fault wait for a reset.</summary>
internal enum Ending
{
    /// <summary>After a hold-off of a few seconds.</summary>
    HoldOff,

    /// <summary>After the retry time. Its cause vanishes when the pump stops, so only another try can tell.</summary>
    Retry,

    /// <summary>By a reset, or after the retry time where the settings allow that.</summary>
    ResetOrRetry,

    /// <summary>By a reset, whatever the settings say.</summary>
    Reset,

    /// <summary>Only by the panel's reset button.</summary>
    ResetOnSite,
}

/// <summary>The one table of what each fault does, and how it ends.</summary>
internal static class FaultTable
{
    public const int Size = 63;

    /// <summary>
    /// The faults that stop pumps only on a doubt. To stop a wet well is to spill it, so they give way to its floats.
    /// </summary>
    public const long Doubts = 1L << (int)Reason.InstrumentsDisagree | 1L << (int)Reason.PumpUnproven
        | 1L << (int)Reason.MainDrained;

    public static readonly Effect[] Effects = new Effect[Size];
    public static readonly Ending[] Endings = new Ending[Size];

    static FaultTable()
    {
        // The station's faults.
        Row(Reason.EmergencyStop, Effect.TripAndOpenLine, Ending.ResetOnSite);
        Row(Reason.PowerFailed, Effect.Trip, Ending.HoldOff);
        Row(Reason.NoSettings, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.SuctionLost, Effect.TripAndOpenLine, Ending.Retry);
        Row(Reason.NpshLow, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.SuctionLevelLow, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.SuctionUnknown, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.Burst, Effect.StopTogether, Ending.ResetOrRetry);
        Row(Reason.HighPressure, Effect.StopTogether, Ending.ResetOrRetry);
        Row(Reason.OutletShut, Effect.StopTogether, Ending.Retry);
        Row(Reason.FarLevelLost, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.FillFailed, Effect.StopInOrder, Ending.ResetOrRetry);
        Row(Reason.ContactorWelded, Effect.StopThenOpenLine, Ending.ResetOnSite);
        Row(Reason.MainDrained, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.InstrumentsDisagree, Effect.StopInOrder, Ending.Retry);
        Row(Reason.SupplyPressureLow, Effect.StopInOrder, Ending.HoldOff);

        // One pump's faults. Those that trip leave nothing to stop gently: the motor is off, or moves no water.
        Row(Reason.NoPressure, Effect.Trip, Ending.ResetOrRetry);
        Row(Reason.LowFlow, Effect.StopInOrder, Ending.Retry);
        Row(Reason.MotorOverload, Effect.Trip, Ending.ResetOrRetry);
        Row(Reason.MotorFailed, Effect.Trip, Ending.ResetOrRetry);
        Row(Reason.Overcurrent, Effect.StopInOrder, Ending.ResetOrRetry);
        Row(Reason.ValveStuck, Effect.StopInOrder, Ending.ResetOrRetry);
        Row(Reason.ReverseFlow, Effect.StopInOrder, Ending.ResetOrRetry);
        Row(Reason.PumpUnproven, Effect.StopInOrder, Ending.HoldOff);

        // Spare contacts, of the station and of one pump.
        Row(Reason.ContactStop, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.ContactTrip, Effect.Trip, Ending.Reset);
        Row(Reason.PumpContactStop, Effect.StopInOrder, Ending.HoldOff);
        Row(Reason.PumpContactTrip, Effect.Trip, Ending.Reset);

        // Alarms.
        Row(Reason.EmergencyRun, Effect.Alarm, Ending.HoldOff);
        Row(Reason.ContactAlarm, Effect.Alarm, Ending.HoldOff);
        Row(Reason.DeviceAlarm, Effect.Alarm, Ending.HoldOff);
        Row(Reason.SensorFailed, Effect.Alarm, Ending.HoldOff);
        Row(Reason.SuctionDisagrees, Effect.Alarm, Ending.HoldOff);
        Row(Reason.FarLevelDisagrees, Effect.Alarm, Ending.HoldOff);
        Row(Reason.VesselAirLow, Effect.Alarm, Ending.HoldOff);
        Row(Reason.ValveSwitchWrong, Effect.Alarm, Ending.HoldOff);
        Row(Reason.InletValveStuck, Effect.Alarm, Ending.Retry);
        Row(Reason.FarLevelLow, Effect.Alarm, Ending.HoldOff);
        Row(Reason.StorageFailed, Effect.Alarm, Ending.HoldOff);
        Row(Reason.SettingsRolledBack, Effect.Alarm, Ending.Reset);
        Row(Reason.StarterDropped, Effect.Alarm, Ending.HoldOff);
        Row(Reason.CompressorNoEffect, Effect.Alarm, Ending.HoldOff);
        Row(Reason.CardBusStuck, Effect.Alarm, Ending.HoldOff);
        Row(Reason.LoopBusStuck, Effect.Alarm, Ending.HoldOff);
        Row(Reason.OutputWithheld, Effect.Alarm, Ending.Retry);
        Row(Reason.StrokeOffDesign, Effect.Alarm, Ending.Retry);
        Row(Reason.FarFloatsSilent, Effect.Alarm, Ending.HoldOff);
        Row(Reason.SuctionLevelHigh, Effect.Alarm, Ending.HoldOff);
        Row(Reason.Spill, Effect.Alarm, Ending.HoldOff);
        Row(Reason.NoPumping, Effect.Alarm, Ending.HoldOff);
        Row(Reason.DeliveryPressureLow, Effect.Alarm, Ending.HoldOff);
        Row(Reason.HighDraw, Effect.Alarm, Ending.HoldOff);
    }

    /// <summary>The faults that have that effect, as a <see cref="Faults"/> mask.</summary>
    public static long With(Effect effect)
    {
        long mask = 0;
        for (int bit = 1; bit < Size; bit++)
        {
            mask |= Effects[bit] == effect ? 1L << bit : 0;
        }

        return mask;
    }

    /// <summary>The faults that end in that way.</summary>
    public static long With(Ending ending)
    {
        long mask = 0;
        for (int bit = 1; bit < Size; bit++)
        {
            mask |= Effects[bit] != Effect.Unlisted && Endings[bit] == ending ? 1L << bit : 0;
        }

        return mask;
    }

    private static void Row(Reason fault, Effect effect, Ending ending)
    {
        Effects[(int)fault] = effect;
        Endings[(int)fault] = ending;
    }
}
