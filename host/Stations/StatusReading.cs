using PumpController.Protocol;

namespace PumpController.Server.Stations;

internal static class StatusReading
{
    /// <summary>A channel's value, or null unless it can be trusted.</summary>
    public static int? Good(this StationStatus status, int channel) => status.Qualities[channel] == (int)Quality.Good ? status.Values[channel] : null;

    public static bool IsAtRest(this StationStatus status) => status.Pumps.Take(status.PumpCount).All(pump => pump.Step == PumpStep.Stopped);

    /// <summary>The metered flow, or null unless it can be trusted. With every motor off, what the meter shows is its own zero error.</summary>
    public static double? PumpedM3PerS(this StationStatus status) =>
        status.Good(Channel.Flow) is not { } meteredMlPerS ? null : status.Pumps.Any(pump => pump.SpeedPermille > 0) ? meteredMlPerS / 1e6 : 0;

    /// <summary>The metered flow, or else the controller's estimate from the pumps' curves.</summary>
    public static double BestPumpedM3PerS(this StationStatus status) => status.PumpedM3PerS()
        ?? status.Pumps.Take(status.PumpCount).Where(pump => pump.SpeedPermille > 0).Sum(pump => pump.FlowMlPerS / 1e6);

    /// <summary>The conditions in a <see cref="Faults"/> mask, those that this release has no name for among them.</summary>
    public static IEnumerable<Reason> In(long mask) => Enumerable.Range(1, 62).Select(bit => (Reason)bit).Where(reason => (mask & Faults.Bit(reason)) != 0);

    /// <summary>A value that is read over Modbus, by its <see cref="BusValue"/>, or null unless it is recent.</summary>
    public static long? Metered(this StationStatus status, int value) =>
        (Quality)status.Panel.Qualities[value] is Quality.Good or Quality.Held ? status.Panel.Values[value] : null;
}
