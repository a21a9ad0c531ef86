using System.Text;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Server.Tests;

public sealed class WordingTests
{
    [Fact]
    public void Everything_has_words_in_both_languages_and_every_fault_says_what_to_do()
    {
        Phrase[] all =
        [
            .. Enum.GetValues<Reason>().Select(Words.Of), .. Enum.GetValues<EventKind>().Select(Words.Of), .. Enum.GetValues<PumpStep>().Select(Words.Of),
            .. Enum.GetValues<PumpMode>().Select(Words.Of), .. Enum.GetValues<CommandKind>().Select(Words.Of),
            .. Enumerable.Range(0, Channel.Count).Select(Words.OfChannel),
        ];
        Assert.All(all, phrase => Assert.DoesNotContain("Unknown code", phrase.English));
        Assert.All(all, phrase => Assert.Equal(phrase.EnglishAction.Length == 0, phrase.FrenchAction.Length == 0));
        Assert.All(Enum.GetValues<Reason>().Where(reason => Faults.Bit(reason) != 0), fault => Assert.NotEmpty(Words.Of(fault).EnglishAction));
    }

    [Fact]
    public void A_journal_entry_reads_as_one_line()
    {
        var record = new EventRecord { Kind = EventKind.StepChanged, Pump = 1, Value = (int)PumpStep.Closing, Reason = Reason.NpshLow };
        Assert.Equal("P2 · Lowering the flow: NPSH margin used up", Words.Describe(record, Language.English));

        var timed = new EventRecord { Kind = EventKind.ValveTimed, Pump = 0, Value = -40_200 };
        Assert.Equal("P1 · Course de vanne chronométrée (fermée en 40200 ms)", Words.Describe(timed, Language.French));
    }

    /// <summary>Run with UPDATE_DOCS=1 to rewrite the tables.</summary>
    [Fact]
    public void The_manual_lists_the_catalogue()
    {
        var tables = new StringBuilder();
        Reason[] reasons = Enum.GetValues<Reason>();
        Table(tables, "Station faults", reasons.Where(reason => (Faults.Bit(reason) & Faults.StationStops) != 0),
            Words.Of);
        Table(tables, "Pump faults", reasons.Where(reason => (Faults.Bit(reason) & Faults.Pump) != 0), Words.Of);
        Table(tables, "Alarms that stop nothing", reasons.Where(reason => (Faults.Bit(reason) & Faults.AllAlarms) != 0),
            Words.Of);
        Table(tables, "Waits, causes and refusals", reasons.Where(reason => Faults.Bit(reason) == 0), Words.Of);
        Table(tables, "Journal events", Enum.GetValues<EventKind>(), Words.Of);
        Table(tables, "Pump steps", Enum.GetValues<PumpStep>(), Words.Of);

        Manual.AssertSection("docs/events.md", "catalogue", tables.ToString());
    }

    private static void Table<T>(StringBuilder page, string title, IEnumerable<T> values, Func<T, Phrase> words)
        where T : Enum
    {
        page.Append("\n## " + title + "\n\n| Code | Name | Shown as | In French | What to do |\n|---|---|---|---|---|\n");
        page.AppendJoin("", values.Select(value =>
            $"| {value:D} | `{value}` | {words(value).English} | {words(value).French} | {words(value).EnglishAction} |\n"));
    }
}
