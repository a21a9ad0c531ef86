using PumpController.Protocol;

namespace PumpController.Server.Stations;

internal static class StatusReading
{
    /// <summary>A channel's value, or null unless it can be trusted.</summary>
    public static int? Good(this StationStatus status, int channel) => status.Qualities[channel] == (int)Quality.Good ? status.Values[channel] : null;

    /// <summary>The conditions in a <see cref="Faults"/> mask, those that this release has no name for among them.</summary>
    public static IEnumerable<Reason> In(long mask) => Enumerable.Range(1, 62).Select(bit => (Reason)bit).Where(reason => (mask & Faults.Bit(reason)) != 0);
}
