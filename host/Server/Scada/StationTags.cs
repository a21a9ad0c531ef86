using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Server.Alarms;
using PumpController.Server.Api;

namespace PumpController.Server.Scada;

/// <summary>
/// A station as another SCADA system is shown it: engineering units, words, and a flag for each alarm.
/// </summary>
internal static class StationTags
{
    private const string Metre = "m";
    private const string LitrePerSecond = "L/s";
    private const string PerCent = "%";

    private static readonly Reason[] Conditions =
        [.. Enum.GetValues<Reason>().Where(reason => Faults.Bit(reason) != 0)];
    private static readonly string[] HostAlarms = [Alarm.EventsDropped, Alarm.MessagesRefused, Alarm.KeyUnknown];
    private static readonly CommandKind[] PumpCommands = [CommandKind.Start, CommandKind.Stop, CommandKind.Auto];

    /// <summary>The writable tags, each with what it commands and its pump, or -1.</summary>
    public static IEnumerable<(string Name, CommandKind Kind, int Pump)> Commands(int pumpCount) =>
        from pump in Enumerable.Range(-1, pumpCount + 1)
        from kind in pump < 0 ? PumpCommands.Append(CommandKind.Reset) : PumpCommands
        select ($"{(pump < 0 ? "" : $"{Words.PumpName(pump)}/")}Commands/{kind}", kind, pump);

    /// <param name="alarms">The station's standing alarms.</param>
    /// <param name="answer">What became of the last write.</param>
    public static List<Tag> Of(StationStatus status, IEnumerable<Alarm> alarms, string answer)
    {
        List<Alarm> active = [.. alarms.Where(alarm => alarm.Active)];
        HashSet<Reason> reasons = [.. active.Select(alarm => alarm.Reason)];
        HashSet<string> names = [.. active.Select(alarm => alarm.Name)];
        Quality npsh = status.NpshKnown ? Quality.Good : Quality.Bad;
        return
        [
            Measured(status, "Suction/Level", Channel.SuctionLevel, 1e3, Metre),
            Measured(status, "Suction/Head", Channel.SuctionHead, 1e3, Metre),
            Measured(status, "Main/Head", Channel.MainHead, 1e3, Metre),
            Measured(status, "Main/Flow", Channel.Flow, 1e3, LitrePerSecond),
            Measured(status, "Far/Level", Channel.FarLevel, 1e3, Metre),
            Measured(status, "Vessel/Air", Channel.VesselAir, 10, PerCent),
            new("Station/NPSH Available", status.NpshAvailableMm / 1e3, Metre, npsh),
            new("Station/NPSH Margin", status.NpshMarginMm / 1e3, Metre, npsh),
            new("Station/Volume", status.VolumeL / 1e3, "m³"),
            new("Station/Remote", (status.Contacts & StationContact.Remote) != 0),
            new("Station/Commissioning", status.Commissioning),
            new("Station/First Cause", Text(status.FirstCause)),
            new("Alarms/Any", active.Count > 0),
            .. Conditions.Select(reason => new Tag($"Alarms/{reason}", reasons.Contains(reason))),
            .. HostAlarms.Select(name => new Tag($"Alarms/{name}", names.Contains(name))),
            .. Enumerable.Range(0, status.PumpCount).SelectMany(pump => OfPump(status, pump, names)),
            .. Commands(status.PumpCount).Select(command => new Tag(command.Name, false) { Writable = true }),
            new("Commands/Answer", answer),
        ];
    }

    private static IEnumerable<Tag> OfPump(StationStatus status, int index, HashSet<string> alarms)
    {
        PumpStatus pump = status.Pumps[index];
        PumpState state = PumpSummary.Of(status, index, online: true).State;
        int offset = index * Channel.PerPump;
        Tag[] tags =
        [
            new("Running", state == PumpState.Running),
            new("State", $"{state}"),
            new("Mode", Words.Of(pump.Mode).English),
            new("Reason", Text(pump.Reason)),
            Measured(status, "Head", Channel.PumpHead + offset, 1e3, Metre),
            Measured(status, "Current", Channel.MotorCurrent + offset, 10, PerCent),
            new("Flow", pump.FlowMlPerS / 1e3, LitrePerSecond),
            new("Speed", pump.SpeedPermille / 10.0, PerCent),
            new("Valve", pump.ValvePermille / 10.0, PerCent),
            new("Run Time", pump.RunS / 3600.0, "h"),
            new("Starts", (long)pump.Starts),
            new("Alarms/Any", pump.Faults != 0),
            .. Conditions.Where(reason => (Faults.Bit(reason) & Faults.Pump) != 0)
                .Select(reason => new Tag($"Alarms/{reason}", alarms.Contains(Alarm.NameOf(index, reason)))),
        ];
        return tags.Select(tag => tag with { Name = $"{Words.PumpName(index)}/{tag.Name}" });
    }

    private static Tag Measured(StationStatus status, string name, int channel, double perUnit, string unit) =>
        new(name, status.Values[channel] / perUnit, unit, (Quality)status.Qualities[channel]);

    private static string Text(Reason reason) => reason == Reason.None ? "" : Words.Of(reason).English;
}
