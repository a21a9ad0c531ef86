using System.Globalization;
using System.Text.RegularExpressions;
using PumpController.Files.Input;

namespace PumpController.Files.Epanet;

/// <summary>The values that a number may take.</summary>
internal enum Allowed
{
    Any,
    NotNegative,
    Positive,
}

/// <summary>One line of an EPANET file. Asked for a value that is wrong, it reports the mistake and gives a harmless stand-in.</summary>
internal sealed partial class InpRow(InpText file, int line, string text)
{
    public const string PartBySpaces = "Values are parted by spaces or tabs, and ';' starts a comment";

    private const double Largest = 1e15;
    private const double StandIn = 1;

    private string[]? _words;

    public int Line => line;

    public string Text => text;

    public string Comment => text.IndexOf(';') is >= 0 and int start ? text[(start + 1)..].Trim() : "";

    public string[] Words => _words ??= Split(text.AsSpan(0, text.IndexOf(';') is >= 0 and int end ? end : text.Length));

    public int Count => Words.Length;

    public bool HasError { get; private set; }

    /// <summary>A word, or "" beyond the last.</summary>
    public string this[int index] => index >= 0 && index < Count ? Words[index] : "";

    public static string Shorten(string word) => word.Length > 40 ? word[..40] + "..." : word;

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2},\d{3}$")]
    public static partial Regex CouldBeThousands();

    /// <summary>Hours from 1.5 or 1:30, with a unit, AM, PM or nothing after it.</summary>
    public static double? ParseHours(string time, string unit)
    {
        double[] parts = Array.ConvertAll(time.TrimEnd(':').Split(':'), part => TryParseNumber(part, out double x) ? x : -1);
        if (parts.Length > 3 || !Array.TrueForAll(parts, part => part is >= 0 and < 1e12))
        {
            return null;
        }

        double hours = parts[0] + parts.ElementAtOrDefault(1) / 60 + parts.ElementAtOrDefault(2) / 3600;
        return unit.ToUpperInvariant() switch
        {
            "" or "H" or "HR" or "HRS" or ['H', 'O', 'U', ..] => hours,
            "AM" when hours < 13 => hours >= 12 ? hours - 12 : hours,
            "PM" when hours < 13 => hours >= 12 ? hours : hours + 12,
            "S" or ['S', 'E', 'C', ..] when parts.Length == 1 => hours / 3600,
            ['M', 'I', 'N', ..] when parts.Length == 1 => hours / 60,
            ['D', 'A', 'Y', ..] when parts.Length == 1 => hours * 24,
            _ => null,
        };
    }

    public void Error(string cause, string fix)
    {
        HasError = true;
        file.Error(line, cause, fix);
    }

    public void Note(string cause, string fix) => file.Note(line, cause, fix);

    /// <summary>Whether the row has a possible number of words. If not, says what it should look like.</summary>
    /// <remarks>EPANET passes over surplus words. So does this, unless a space in a number seems to have shifted the columns.</remarks>
    public bool Fits(int least, int most, string form)
    {
        if (Count > most && !SeemsShifted())
        {
            Note($"the line has too many values, and '{Shorten(string.Join(' ', Words[most..]))}' is not read", $"write: {form}");
            _words = Words[..most];
        }
        else if (Count > most)
        {
            Error("the line has too many values", $"write: {form}. Names and numbers take no spaces or units, and a comment starts with ';'");
        }
        else if (Count < least)
        {
            Error("the line has too few values", $"write: {form}{(SpreadsheetRow().IsMatch(text) ? $". {PartBySpaces}" : "")}");
        }

        return Count >= least && Count <= most;
    }

    /// <summary>Whether the value that starts at a word is the row's last. If not, a space has split it, and neither half must be taken for it.</summary>
    public bool EndsInOneValue(int index) => this[index] is not [(>= '0' and <= '9') or '-' or '+' or '.', ..]
        || Fits(index + 1, index + 1, $"{string.Join(' ', Words.Take(index))} value");

    public bool IsNumber(int index) => TryParseNumber(this[index], out double value) && Math.Abs(value) <= Largest;

    /// <summary>Drops a unit that is written against a number, as in 20kW.</summary>
    public void DropUnit(int index)
    {
        if (!IsNumber(index) && NumberWithUnit().Match(this[index]) is { Success: true } match)
        {
            Note($"'{this[index]}' is read as {match.Groups[1].Value}, as in EPANET", "remove the unit: [OPTIONS] sets the units");
            Words[index] = match.Groups[1].Value;
        }
    }

    /// <summary>Whether a word is a keyword. As in EPANET, the keyword's capitals are enough: DURAtion.</summary>
    public bool Is(int index, string keyword) =>
        this[index].AsSpan().StartsWith(
            keyword.AsSpan(0, keyword.AsSpan().IndexOfAnyInRange('a', 'z') is >= 0 and int stem ? stem : keyword.Length), StringComparison.OrdinalIgnoreCase);

    /// <summary>Which of some keywords a word is, or -1 after reporting that it is none.</summary>
    public int Choice(int index, string what, params string[] keywords)
    {
        int found = Array.FindIndex(keywords, keyword => Is(index, keyword));
        if (found < 0)
        {
            Error(
                index < Count ? $"'{Shorten(this[index])}' is not {what}" : $"{what} is missing",
                Spelling.Offer(this[index], keywords.Select(keyword => keyword.ToUpperInvariant())));
        }

        return found;
    }

    /// <summary>The keyword itself, in capitals, or "".</summary>
    public string Keyword(int index, string what, params string[] keywords) =>
        Choice(index, what, keywords) is >= 0 and int found ? keywords[found].ToUpperInvariant() : "";

    public double Number(int index, string what, Allowed allowed = Allowed.Any, double? absent = null)
    {
        if (index >= Count && absent is { } fallback)
        {
            return fallback;
        }

        string word = this[index];
        if (!TryParseNumber(word, out double value))
        {
            Error(
                index < Count ? $"{what} is '{Shorten(word)}', which is not a number" : $"{what} is missing",
                "write a number such as 12.5, without a unit: [OPTIONS] sets the units");
            return StandIn;
        }

        if (IsAmbiguous(index, what))
        {
            return StandIn;
        }

        (double least, string range) = allowed switch
        {
            Allowed.Positive => (1 / Largest, "above zero, below 1e15"),
            Allowed.NotNegative => (0, "from zero to 1e15"),
            _ => (-Largest, "between -1e15 and 1e15"),
        };
        if (value >= least && value <= Largest)
        {
            return value;
        }

        Error($"{what} cannot be {Shorten(word)}", $"give a number {range}");
        return StandIn;
    }

    /// <summary>The row as EPANET would read it, for one that is a name and then numbers: they get a decimal point, and no groups.</summary>
    public string WithPlainNumbers() => Count > 0 && text.Split(';')[0].Any(letter => letter == ',' || !char.IsAscii(letter))
        ? string.Join(' ', Words.Select((word, i) => i == 0 ? (word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word) : Plain(word)))
        : text;

    /// <summary>The time that ends the row, from a word on, in seconds.</summary>
    public double Seconds(int index, int end)
    {
        double? hours = end - index is 1 or 2 ? ParseHours(this[index], index + 1 < end ? this[index + 1] : "") : null;
        if (hours is null)
        {
            Error($"'{Shorten(string.Join(' ', Words.Take(end).Skip(index)))}' is not a time", "write it as 1.5, 1:30, 90 MIN, 2 DAYS or 6:30 PM");
        }

        return hours is null || IsAmbiguous(index, "the time") ? 3600 : 3600 * hours.Value;
    }

    private static string Plain(string number) => number.Replace(',', '.').Replace('\u2212', '-');

    private static bool TryParseNumber(string word, out double value) =>
        double.TryParse(Plain(word), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static string[] Split(ReadOnlySpan<char> content)
    {
        List<string> words = [];
        while ((content = content.TrimStart()).Length > 0)
        {
            if (content[0] == '"')
            {
                int close = content[1..].IndexOf('"') is >= 0 and int length ? length + 1 : content.Length;
                words.Add(content[1..close].ToString());
                content = content[Math.Min(close + 1, content.Length)..];
                continue;
            }

            (int end, bool grouped) = (0, false);
            for (; end < content.Length && (!char.IsWhiteSpace(content[end]) || GroupsThousands(content, end)); end++)
            {
                grouped |= char.IsWhiteSpace(content[end]);
            }

            words.Add(grouped ? string.Concat(content[..end].ToString().Split()) : content[..end].ToString());
            content = content[end..];
        }

        return [.. words];
    }

    /// <summary>Spreadsheets group thousands with a narrow or unbreakable space. Where such spaces are all that parts the words, they group nothing.</summary>
    private static bool GroupsThousands(ReadOnlySpan<char> content, int at) => content[at] is '\u00A0' or '\u202F' or '\u2009'
        && Thousands().IsMatch(content) && content[(at + 1)..] is [>= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..];

    [GeneratedRegex(@"^-?\d{1,3}([\u00A0\u202F\u2009]\d{3})+([.,]\d+)?([ \t]|$)")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[^\s;,]+[;,]\S")]
    private static partial Regex SpreadsheetRow();

    [GeneratedRegex(@"^([0-9.]+)[A-Za-z]+$")]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex(@" -?\d{1,3} \d{3}([.,]\d+)? ")]
    private static partial Regex SplitNumber();

    private bool SeemsShifted()
    {
        bool endsInData = IsNumber(Count - 1) || this[Count - 1].ToUpperInvariant() is "OPEN" or "CLOSED" or "CV";
        return endsInData && SplitNumber().IsMatch($"{string.Join(' ', Words)} ");
    }

    private bool IsAmbiguous(int index, string what)
    {
        string word = this[index];
        if (word.Contains(',') && CouldBeThousands().IsMatch(word) && !file.UsesDecimalCommas)
        {
            Error($"{what} is '{word}', where the comma could mark decimals or thousands", $"write {word.Replace(',', '.')} or {word.Replace(",", "")}");
            return true;
        }

        if (word is ['0', >= '0' and <= '9', >= '0' and <= '9', ..] && index > 1 && this[index - 1] is { Length: <= 3 } before && before.All(char.IsAsciiDigit))
        {
            Error($"'{before} {Shorten(word)}' looks like one number with a space in it", $"write {before}{Shorten(word)}, or drop the leading zero");
            return true;
        }

        return false;
    }
}
