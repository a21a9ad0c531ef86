using System.Globalization;
using PumpController.Drivers.Display;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Simulation;

/// <summary>Text in the display's own characters. It has ASCII, and the commonest accented letters of French.</summary>
internal static class DisplayText
{
    private const int Columns = DisplayChoice.Columns;

    /// <summary>As much of a text as fits on one line, filled out with spaces.</summary>
    public static byte[] Line(string text) => [.. Plain(text).PadRight(Columns)[..Columns].Select(letter =>
        (byte)(Lcd.Accented.IndexOf(letter) is >= 0 and int glyph ? Lcd.FirstAccented + glyph : letter))];

    /// <summary>A text broken into lines between its words.</summary>
    public static IEnumerable<byte[]> Lines(string text)
    {
        string line = "";
        IEnumerable<string> words = Plain(text).Replace(" :", ":").Replace(" ;", ";")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(word => word.Chunk(Columns), (_, part) => new string(part));
        foreach (string word in words)
        {
            if (line != "" && line.Length + 1 + word.Length > Columns)
            {
                yield return Line(line);
                line = "";
            }

            line = line == "" ? word : $"{line} {word}";
        }

        if (line != "")
        {
            yield return Line(line);
        }
    }

    public static string Read(IEnumerable<byte> cells) => string.Concat(cells.Select(cell =>
        cell is >= Lcd.FirstAccented and < Lcd.FirstAccented + 8
            ? Lcd.Accented[cell - Lcd.FirstAccented] : (char)cell));

    // A letter that it lacks loses its accent, and one of another script becomes a question mark.
    private static string Plain(string text)
    {
        text = Lcd.Accented.Aggregate(NameComparer.Decompose(text),
            (joined, letter) => joined.Replace(NameComparer.Decompose($"{letter}"), $"{letter}"));
        return string.Concat(text.Select(letter => letter switch
        {
            '’' or '‘' => "'",
            '\u00A0' or '\u202F' => " ",
            'œ' => "oe",
            '³' => "3",
            '·' or '–' => "-",
            '\\' => "/",
            >= ' ' and <= '}' => $"{letter}",
            _ when Lcd.Accented.Contains(letter) => $"{letter}",
            _ => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark ? "" : "?",
        }));
    }
}
