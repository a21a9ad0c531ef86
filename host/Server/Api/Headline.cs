using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Alarms;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <summary>What an operator must know first of a station: all that is wrong now, and all that holds it.</summary>
/// <param name="Priority">That of the gravest thing that stands now. What has cleared does not count.</param>
/// <param name="Items">The most important first. It is empty when all is well.</param>
internal sealed record Headline(Priority? Priority, bool FirstCause, IReadOnlyList<Worded> Items)
{
    public static Headline Of(
        StationStatus status, IEnumerable<Alarm> alarms, FireReserve fireReserve, Waits waits, Language language)
    {
        List<Alarm> standing = [.. alarms.Where(alarm => alarm.Active)];
        List<Alarm> wrong = [.. Alarm.In(status).Concat(standing.Where(alarm => alarm.Reason == Reason.None))
            .OrderByDescending(alarm => (alarm.StopsPumps && alarm.Reason == status.FirstCause, alarm.Priority))];
        Worded Word(Alarm alarm)
        {
            bool test = standing.Exists(one => one.Name == alarm.Name && one.Test);
            string? cause = standing.Find(one => one.Name == alarm.Name)?.Cause;
            string text = (alarm with { Active = true, Test = test, Cause = cause }).Headline(language);
            return new Worded(alarm.Name, text, alarm.Phrase.Action(language))
                .As(waits.Of(alarm.Reason, alarm.Pump), language);
        }

        List<Worded> holds = [.. Holds(status, fireReserve, language).OfType<Worded>()];
        List<Worded> stopping = [.. wrong.Where(alarm => alarm.StopsPumps).Select(Word)];
        List<Worded> others = [.. wrong.Where(alarm => !alarm.StopsPumps).Select(Word)];
        return new Headline(
            wrong.Count > 0 ? wrong.Max(alarm => alarm.Priority) : holds.Count > 0 ? Alarms.Priority.Low : null,
            wrong is [{ StopsPumps: true } first, ..] && first.Reason == status.FirstCause,
            [.. stopping, .. others, .. holds]);
    }

    private static IEnumerable<Worded?> Holds(StationStatus status, FireReserve fireReserve, Language language)
    {
        yield return status.Commissioning ? Worded.Of(Reason.Commissioning, language) : null;
        yield return PumpsIn(PumpMode.RemoteStop, Reason.RemoteStop);
        yield return PumpsIn(PumpMode.Off, Reason.SelectorOff);
        yield return fireReserve != FireReserve.Released ? null : new Worded("FireReserveReleased",
            language.Pick("The fire reserve is released", "La réserve incendie est libérée"),
            language.Pick("The pumps may draw it until it is kept again.",
                "Les pompes peuvent y puiser tant qu’elle n’est pas gardée."));
        yield return Worded.Of(status.Limit, language);

        Worded? PumpsIn(PumpMode mode, Reason reason)
        {
            List<int> pumps = [.. Enumerable.Range(0, status.PumpCount).Where(pump => status.Pumps[pump].Mode == mode)];
            Worded words = Worded.Of(reason, language)!;
            return pumps.Count == 0 ? null
                : words with { Text = $"{string.Join(", ", pumps.Select(Words.PumpName))} · {words.Text}" };
        }
    }
}
