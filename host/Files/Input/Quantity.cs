using System.Globalization;
using System.Text.RegularExpressions;
using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>A quantity in the library's unit, or why the text is not one and how to mend it.</summary>
public readonly record struct ParsedQuantity(double Value, string? Cause = null, string Fix = "")
{
    public bool IsValid => Cause is null;
}

/// <summary>Reads a number with its unit, as French and English speakers write them.</summary>
public static partial class Quantity
{
    public static ParsedQuantity Parse(string text, Dimension dimension)
    {
        string plain = Plain(text);
        if (plain.Length <= 100 && InchesOf(plain) is { } inches)
        {
            return Parse(FormattableString.Invariant($"{inches:R} in"), dimension);
        }

        Match match = plain.Length <= 100 ? NumberAndUnit().Match(plain) : Match.Empty;
        if (!match.Success)
        {
            return new(0, $"'{Spelling.Shorten(text)}' is not a number", $"write it like 12.5 {Units.Of(dimension)[0]}".Trim());
        }

        string unit = match.Groups["unit"].Value;
        string digits = match.Groups["digits"].Value;
        if (Ambiguous().IsMatch(digits))
        {
            string decimals = digits.Replace(',', '.').TrimEnd('0').TrimEnd('.');
            return new(0, $"'{text}' could have a decimal comma or a thousands separator",
                $"write '{plain.Replace(",", "")}' or '{plain.Replace(digits, decimals)}'");
        }

        Match parts = Digits().Match(digits);
        if (!parts.Success)
        {
            return new(0, $"the digits of '{text}' are grouped in a way that cannot be read", "write the number with no separator but its decimal point");
        }

        string whole = string.Concat(parts.Groups["whole"].Value.Where(char.IsAsciiDigit));
        double value = double.Parse(
            $"{match.Groups["sign"].Value}0{whole}.{parts.Groups["decimals"].Value}0{match.Groups["exponent"].Value}", CultureInfo.InvariantCulture);
        if (!(Math.Abs(value) < 1e15))
        {
            return new(0, $"'{text}' is too large", "check the number");
        }

        // Zero is the same in every unit, and a share may be written 0.15 as well as 15 %.
        if (unit.Length == 0 && (value == 0 && dimension != Dimension.Temperature || dimension == Dimension.Fraction && Math.Abs(value) < 1))
        {
            return new(value);
        }

        if (Units.Factor(unit, dimension) is { } factor)
        {
            return new(value * factor + Units.Zero(unit, dimension));
        }

        string units = string.Join(", ", Units.Of(dimension));
        return dimension == Dimension.Number ? new(0, $"'{text}' must be a plain number", "remove what follows the number")
            : unit.Length == 0 ? new(0, $"'{text}' has no unit", $"add one of: {units}")
            : new(0, $"'{unit}' is not a unit of {Spelling.SnakeCase(dimension.ToString()).Replace('_', ' ')}", $"use one of: {units}");
    }

    /// <summary>What follows the number, as it is written.</summary>
    internal static string UnitOf(string text) => NumberAndUnit().Match(Plain(text)).Groups["unit"].Value;

    // 3/32 in, 1 1/2 in, 1-1/2" or 1½ in.
    private static double? InchesOf(string plain)
    {
        Match match = InchFraction().Match(plain);
        if (!match.Success)
        {
            return null;
        }

        double Part(string name) => double.Parse($"0{match.Groups[name].Value}", CultureInfo.InvariantCulture);
        double fraction = match.Groups["sign"].Value is [char sign] ? char.GetNumericValue(sign) : Part("top") / Part("bottom");

        // 11/2 is more likely 1 1/2 without its space than five and a half.
        return fraction < 1 ? Part("whole") + fraction : null;
    }

    private static string Plain(string text) => Spelling.Clean(string.Concat(text.Select(Plain)));

    private static char Plain(char letter) => letter switch
    {
        '−' or '–' => '-',
        '’' or '٬' => '\'',
        '٪' => '%',
        '٫' => '.',
        >= '٠' and <= '٩' => (char)('0' + letter - '٠'),
        >= '۰' and <= '۹' => (char)('0' + letter - '۰'),
        >= '！' and <= '～' => (char)('!' + letter - '！'),
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    [GeneratedRegex(@"^(?<sign>[-+]?) ?(?<digits>[.,]?[0-9](?:[0-9]|[ .,'](?=[0-9]))*\.?)(?<exponent>[eE][-+]?[0-9]{1,3})? *(?<unit>[^0-9].*)?$")]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(
        @"^(?:(?:(?<whole>[0-9]{1,3})[ -])?(?<top>[0-9]{1,2})[/⁄](?<bottom>[0-9]{1,3})|(?<whole>[0-9]{0,3})[ -]?(?<sign>[¼½¾⅛⅜⅝⅞]))"
        + @" *(?:in\.?|inch|inches|[""″”])$", RegexOptions.IgnoreCase)]
    private static partial Regex InchFraction();

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex("""
        ^(?: (?<whole>[0-9]*)                         (?:[.,](?<decimals>[0-9]*))?  # 1250.5 or 1250,5
           | (?<whole>[0-9]{1,3}(?:[ '][0-9]{3})+)    (?:[.,](?<decimals>[0-9]*))?  # 1 250,5
           | (?<whole>[0-9]{1,3}(?:,[0-9]{3})+)       (?:\.(?<decimals>[0-9]*))?    # 1,250.5
           | (?<whole>[0-9]{1,3}(?:\.[0-9]{3})+)      (?:,(?<decimals>[0-9]+))?     # 1.250,5
        )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Digits();
}
