using System.Text.RegularExpressions;

namespace PumpController.Files.Input;

/// <summary>A column's heading, as the key that it stands for and the unit that it gives.</summary>
/// <param name="Key">Empty if there is no heading.</param>
internal sealed partial record Heading(string Key, string Unit)
{
    /// <summary>The key of a column that is known to be of no use.</summary>
    public const string Unneeded = "-";

    private const int LongestHeading = 100;

    // The usual English and French headings and symbols, without accents, spaces or punctuation.
    private static readonly Dictionary<string, string> Keys = new Dictionary<string, string>
    {
        ["flow"] = "q flow flowrate rateofflow volumeflow capacity discharge delivery pumpflow debit debitpompe debitvolumique",
        ["head"] = "h head totalhead pumphead deliveryhead dischargehead tdh totaldynamichead differentialhead "
            + "hmt hm hauteur hauteurtotale hauteurmanometrique hauteurmanometriquetotale",
        ["efficiency"] = "η ηp ηh ηhyd ηpump ηpompe eta etap etapump etapompe eff effy efficiency pumpeff pumpefficiency "
            + "hydraulicefficiency hydreff rend rdt rendement rendementpompe rendementhydraulique",
        ["npshr"] = "npsh npshr npsh3 npshre npshreq npshrequired requirednpsh npshrequis",
        ["speed"] = "n speed pumpspeed rpm vitesse vitessederotation",
        ["model"] = "model pumpmodel pumptype modele",
        ["chainage"] = "chainage station pk abscisse distancecumulee distancescumulees",
        ["level"] = "z level elevation cote altitude",
        ["name"] = "name nom",
        [Unneeded] = "note notes remark remarks comment comments remarque remarques observation observations commentaire "
            + "commentaires p p1 p2 power shaftpower inputpower brakepower bhp puissance puissanceabsorbee npsha npshd",
    }.SelectMany(entry => entry.Value.Split(' '), (entry, word) => (word, entry.Key)).ToDictionary();

    /// <param name="columns">The keys of the table. Only these are known by other headings.</param>
    public static Heading Of(string cell, IReadOnlyList<string> columns)
    {
        // A row of numbers is passed over quickly.
        if (cell.Length > LongestHeading || cell is "" or [>= '0' and <= '9', ..])
        {
            return new(Spelling.Fold(cell), "");
        }

        string? KeyOf(string name) => columns.Contains(Spelling.Fold(name)) ? Spelling.Fold(name)
            : Meaning(name) is { } key && (key == Unneeded || columns.Contains(key)) ? key : null;

        if (NameAndUnit().Match(cell) is { Success: true } match)
        {
            (string name, string unit) = (match.Groups[1].Value, match.Groups[2].Value.Trim());
            string key = KeyOf(name) ?? Spelling.Fold(name);

            // The bracket may hold the symbol, as in "Head (H)". And η turns into h, n or ? where the font is lost.
            return KeyOf(unit) == key && key != "speed" || unit == "-" ? new(key, "")
                : unit == "%" && name.Trim() is "h" or "n" or "?" && columns.Contains("efficiency") ? new("efficiency", unit)
                : new(key, unit);
        }

        // Hm is a symbol for the head, but "H m" is one with its unit.
        if (cell is not [.., ' ' or '/' or ',' or '_', 'm'] && KeyOf(cell) is { } whole)
        {
            return new(whole, cell.EndsWith('%') ? "%" : Letters(cell) == "rpm" ? cell : "");
        }

        return BeforeUnit().Matches(cell)
            .Select(gap => (Name: cell[..gap.Index], Unit: cell[(gap.Index + gap.Length)..]))
            .Where(parts => Units.IsKnown(parts.Unit) && KeyOf(parts.Name) is not null)
            .Select(parts => new Heading(KeyOf(parts.Name)!, parts.Unit))
            .FirstOrDefault() ?? new(Spelling.Fold(cell), "");
    }

    // A name and its symbol may both be given, as in "Débit Q".
    private static string? Meaning(string name)
    {
        string[] words = name.Split(' ', '(', '/');
        string? Part(IEnumerable<string> some) => Keys.GetValueOrDefault(Letters(string.Concat(some)));
        return Part(words) ?? Enumerable.Range(1, words.Length - 1)
            .Where(count => Part(words.Take(count)) == Part(words.Skip(count)))
            .Select(count => Part(words.Take(count)))
            .FirstOrDefault(key => key is not null);
    }

    private static string Letters(string text) =>
        string.Concat(NameComparer.Decompose(text).Where(char.IsLetterOrDigit)).ToLowerInvariant().Replace('ƞ', 'η');

    [GeneratedRegex(@"^(.+?)[(\[]([^()\[\]]*)[)\]]$")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@" *[ ,_/] *(?:(?:in|en) +)?")]
    private static partial Regex BeforeUnit();
}
