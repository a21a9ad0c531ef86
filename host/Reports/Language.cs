using System.Globalization;
using PumpController.Design;

namespace PumpController.Reports;

/// <summary>The language of a report: its words and its numbers. It never depends on the machine's locale.</summary>
public sealed class Language
{
    private Language(string code, string decimalMark)
    {
        Code = code;
        Numbers = NumberFormatInfo.ReadOnly(new NumberFormatInfo { NumberDecimalSeparator = decimalMark, NumberGroupSeparator = "\u202F" });
    }

    public static Language English { get; } = new("en", ".");

    public static Language French { get; } = new("fr", ",");

    public string Code { get; }

    /// <summary>Thousands are set off by a narrow space in both languages, since a comma would be misread in one of them.</summary>
    public NumberFormatInfo Numbers { get; }

    /// <summary>The language that a code or a name stands for, or null.</summary>
    public static Language? Named(string name) => name.Trim().ToLowerInvariant() switch
    {
        "en" or "english" or "anglais" => English,
        "fr" or "french" or "français" or "francais" => French,
        _ => null,
    };

    public string Pick(string english, string french) => this == French ? french : english;

    /// <summary>One of two interpolated strings, with its numbers written in this language.</summary>
    public string Say(FormattableString english, FormattableString french) => (this == French ? french : english).ToString(Numbers);

    public string Say(Phrase phrase) => phrase.In(this == French, Numbers);

    /// <summary>A number with so many decimals, or else with about four significant digits. What is not finite becomes a dash.</summary>
    public string Number(double value, int? decimals = null)
    {
        if (!double.IsFinite(value))
        {
            return "–";
        }

        if (decimals is null && value != 0 && Math.Abs(value) is < 1e-4 or >= 1e12)
        {
            return value.ToString("0.###e0", Numbers);
        }

        int places = decimals ?? (value == 0 ? 0 : Math.Max(Math.Abs(value) < 1000 ? 2 : 0, 3 - (int)Math.Floor(Math.Log10(Math.Abs(value)))));
        double rounded = Math.Round(value, places) + 0.0; // Adding zero turns -0 into 0.
        return rounded.ToString((Math.Abs(rounded) >= 10_000 ? "#,0." : "0.") + new string(decimals is null ? '#' : '0', places), Numbers);
    }
}
