using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;

namespace PumpController.Server.Commissioning;

/// <summary>Finished text in both languages, so that a logbook kept in one can be reported in the other. One can be interpolated into another.</summary>
internal sealed record Saying(string English, string French) : IFormattable
{
    public static Saying Nothing { get; } = new("", "");

    public static Saying Say(FormattableString english, FormattableString french) =>
        new(Language.English.Say(english, french), Language.French.Say(english, french));

    public static Saying Of(Phrase phrase) => new(phrase.English, phrase.French);

    public static Saying Of(Reason reason) => Of(Words.Of(reason));

    public static Saying RemedyFor(Reason reason) => new(Words.Of(reason).EnglishAction, Words.Of(reason).FrenchAction);

    /// <summary>Text that exists in English alone, such as the bench's own findings.</summary>
    public static Saying Verbatim(string text) => new(text, text);

    public string In(Language language) => language.Pick(English, French);

    public string ToString(string? format, IFormatProvider? formatProvider) => formatProvider == Language.French.Numbers ? French : English;
}
