using PumpController.Control.FaultHandling;
using PumpController.Protocol;

namespace PumpController.Bench;

/// <summary>How a fault ends under a station's settings, by the firmware's own table.</summary>
internal static class FaultEnding
{
    public static bool WaitsForReset(Reason fault, StationSettings settings)
    {
        long latching = (long)settings.StationLatches | (long)settings.PumpLatches << Faults.FirstPumpBit;
        return ((latching | Faults.AlwaysLatching) & Faults.Bit(fault)) != 0;
    }

    /// <summary>Whether it stands for the retry time after its cause has gone.</summary>
    public static bool WaitsForRetry(Reason fault, StationSettings settings) => Faults.Bit(fault) != 0
        && !WaitsForReset(fault, settings) && FaultTable.Endings[(int)fault] is Ending.Retry or Ending.ResetOrRetry;
}
