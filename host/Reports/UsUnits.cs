using System.Globalization;
using System.Text.RegularExpressions;

namespace PumpController.Reports;

/// <summary>
/// Rewrites what people read in US units. Results are worked and worded in SI, so a figure is known by the unit that
/// follows it, and a column or an axis by the unit that ends its heading.
/// </summary>
public static partial class UsUnits
{
    private const double FootM = 0.3048;
    private const double GallonM3 = 3.785411784e-3;
    private const string Number = @"-?\d+(?:\u202F\d{3})*(?:[.,]\d+)?";
    private const string Symbol = "kWh/m³|m³/s|m³/h|m³/d|m/km|l/s|l/d|m/s|bar|m³|m²|mm|km|m";

    private static readonly AsyncLocal<bool> Chosen = new();

    // Each SI unit, its US one, and how many of that it makes.
    private static readonly Dictionary<string, (string Symbol, double Factor)> Table = new()
    {
        ["m"] = ("ft", 1 / FootM),
        ["mm"] = ("in", 1 / 25.4),
        ["km"] = ("mi", 1000 / (5280 * FootM)),
        ["m²"] = ("ft²", 1 / (FootM * FootM)),
        ["m³"] = ("gal", 1 / GallonM3),
        ["l/s"] = ("gpm", 0.06 / GallonM3),
        ["l/d"] = ("gpd", 0.001 / GallonM3),
        ["m³/s"] = ("cfs", 1 / (FootM * FootM * FootM)),
        ["m³/h"] = ("gpm", 1 / (60 * GallonM3)),
        ["m³/d"] = ("MGD", 1e-6 / GallonM3),
        ["m/s"] = ("ft/s", 1 / FootM),
        ["m/km"] = ("ft/1000 ft", 1),
        ["bar"] = ("psi", 1e5 / 6894.757),
        ["kWh/m³"] = ("kWh/MG", 1e6 * GallonM3),
    };

    /// <summary>
    /// Whether the present command, and all that it starts, shows US units. Otherwise nothing is changed.
    /// </summary>
    public static bool AreShown
    {
        get => Chosen.Value;
        set => Chosen.Value = value;
    }

    /// <summary>A sentence with each of its figures and ranges converted.</summary>
    public static string Sentence(string text) => !AreShown ? text : Quantity().Replace(text, found =>
    {
        (string symbol, double factor) = Table[found.Groups["unit"].Value];
        return Figures(found.Groups["figures"].Value, factor) + found.Groups["space"].Value + symbol;
    });

    /// <summary>A heading with its unit converted, and what the values under it are to be multiplied by.</summary>
    public static (string Text, double Factor) Heading(string text)
    {
        if (!AreShown || HeadingUnit().Match(text) is not { Success: true } found)
        {
            return (Sentence(text), 1);
        }

        (string symbol, double factor) = Table[found.Value];
        return (Sentence(text[..found.Index]) + symbol + text[(found.Index + found.Length)..], factor);
    }

    /// <summary>A table's headings. One that is only "max" has the unit of the one before it.</summary>
    public static (string Text, double Factor)[] Headings(IReadOnlyList<string> headings) =>
        [.. headings.Select((text, i) => text == "max" && i > 0 ? (text, Heading(headings[i - 1]).Factor) : Heading(text))];

    /// <summary>A cell under a heading with that factor.</summary>
    public static Cell Under(double factor, Cell cell) => cell switch
    {
        { Value: { } value } =>
            new(null, value * factor, cell.Decimals is { } decimals ? DecimalsFor(decimals, factor) : null),
        { Text: { } text } => factor != 1 && OnlyFigures().IsMatch(text) ? Figures(text, factor) : Sentence(text),
        _ => cell,
    };

    // As many as keep the figure's last digit worth about what it was.
    private static int DecimalsFor(int decimals, double factor) =>
        Math.Max(0, decimals - (int)Math.Floor(Math.Log10(factor)));

    private static string Figures(string text, double factor) => OneFigure().Replace(text, found =>
    {
        string plain = found.Value.Replace("\u202F", "", StringComparison.Ordinal).Replace(',', '.');
        int decimals = plain.Contains('.', StringComparison.Ordinal)
            ? plain.Length - plain.IndexOf('.', StringComparison.Ordinal) - 1
            : 0;
        double value = double.Parse(plain, CultureInfo.InvariantCulture) * factor;

        // A round limit such as 2 m/s is exact, and keeps two significant digits.
        int places = Math.Max(DecimalsFor(decimals, factor), value != 0 && Math.Abs(value) < 10 ? 1 : 0);
        return (found.Value.Contains(',', StringComparison.Ordinal) ? Language.French : Language.English).Number(
            value, places);
    });

    [GeneratedRegex(Number)]
    private static partial Regex OneFigure();

    [GeneratedRegex($"^{Number}(?: (?:to|à) {Number})?$")]
    private static partial Regex OnlyFigures();

    [GeneratedRegex($@"(?<![\w.:/])(?<figures>{Number}(?: (?:to|and|à|et) {Number})?)(?<space>[ \u00A0])(?<unit>{Symbol})(?![\w/²³'’])")]
    private static partial Regex Quantity();

    [GeneratedRegex($@"(?<=\()(?:{Symbol})(?=[),])|(?<=, |^)(?:{Symbol})$")]
    private static partial Regex HeadingUnit();
}
