using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Server.Commissioning;

/// <summary>Makes finished text in both languages, so that a logbook kept in one can be reported in the other.</summary>
internal static class Phrases
{
    public static Phrase Nothing { get; } = new("", "");

    /// <summary>Each text has its numbers, and any phrase inside it, written in its own language.</summary>
    public static Phrase Say(FormattableString english, FormattableString french) =>
        new(Language.English.Say(english, french), Language.French.Say(english, french));

    public static Phrase RemedyFor(Reason reason) => new(Words.Of(reason).EnglishAction, Words.Of(reason).FrenchAction);

    /// <summary>Text that exists in English alone, such as the bench's own findings.</summary>
    public static Phrase Verbatim(string text) => new(text, text);
}
