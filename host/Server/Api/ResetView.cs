using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Alarms;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <summary>What a Reset did. A station clears all that it can, and answers only with what it could not.</summary>
internal sealed record ResetView(IReadOnlyList<Worded> Cleared, IReadOnlyList<Worded> Standing)
{
    private const int LookEveryMs = 100;

    // A few of the station's reports.
    private const int PatienceMs = 2000;

    /// <summary>Whether a station that answers a Reset so has carried it out.</summary>
    public static bool WasCarriedOut(Reason? answer) =>
        answer is Reason.None or Reason.FaultStillPresent or Reason.ResetOnSiteOnly;

    /// <summary>Waits until the station has reported what became of the faults that it had.</summary>
    public static async Task<ResetView> AwaitAsync(FleetStation station, StationStatus before, Language language)
    {
        bool AnyStands() => Stopping(station.Session.Status).Count > 0;
        for (int waitedMs = 0; waitedMs < PatienceMs && AnyStands(); waitedMs += LookEveryMs)
        {
            await Task.Delay(LookEveryMs);
        }

        StationStatus after = station.Session.Status;
        Worded Word(Alarm fault) => new(fault.Name, fault.Phrase.Text(language), fault.Phrase.Action(language));
        return new ResetView(
            [.. Alarm.In(before).Except(Alarm.In(after)).Select(Word)], [.. Stopping(after).Select(Word)]);
    }

    private static List<Alarm> Stopping(StationStatus status) => [.. Alarm.In(status).Where(fault => fault.StopsPumps)];
}
