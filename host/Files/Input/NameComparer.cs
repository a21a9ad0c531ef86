using System.Globalization;
using System.Text;

namespace PumpController.Files.Input;

/// <summary>
/// Compares names without regard to case or Unicode form: é may be one character, or an e and an accent.
/// </summary>
/// <remarks>The runtime cannot normalise text without the ICU library, which the tool does not need otherwise.</remarks>
internal sealed class NameComparer : IEqualityComparer<string>
{
    private const int FirstHangul = 0xAC00, HangulCount = 11_172, VowelCount = 21, TailCount = 28;
    private const int FirstLead = 0x1100, FirstVowel = 0x1161, BeforeFirstTail = 0x11A7;

    private static readonly Lazy<Dictionary<char, string>> Decompositions = new(ReadDecompositions);

    public static NameComparer Instance { get; } = new();

    public static bool Same(string? left, string? right) => Instance.Equals(left, right);

    /// <summary>A name as its owner spells it, or null. An exact match comes first.</summary>
    public static string? Find(string? name, IEnumerable<string> known) =>
        known.FirstOrDefault(item => item == name) ?? known.FirstOrDefault(item => Same(item, name));

    /// <summary>The text with each accent apart from its letter, and the accents of one letter in a fixed order.</summary>
    public static string Decompose(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        char[] letters = [.. text.SelectMany(Parts)];
        for (int start = 0; start < letters.Length; start++)
        {
            int end = start;
            while (end < letters.Length && IsAccent(letters[end]))
            {
                end++;
            }

            Array.Sort(letters, start, end - start);
            start = end;
        }

        return new string(letters);
    }

    public bool Equals(string? x, string? y) =>
        x is null || y is null ? x == y : Decompose(x).Equals(Decompose(y), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(string obj) => Decompose(obj).GetHashCode(StringComparison.OrdinalIgnoreCase);

    private static bool IsAccent(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark;

    private static string Parts(char letter)
    {
        if (letter is >= '！' and <= '～')
        {
            // A full-width letter, as East Asian keyboards type it.
            return $"{(char)(letter - '！' + '!')}";
        }

        int syllable = letter - FirstHangul;
        if (syllable is < 0 or >= HangulCount)
        {
            return Decompositions.Value.GetValueOrDefault(letter) ?? letter.ToString();
        }

        (int open, int tail) = Math.DivRem(syllable, TailCount);
        string start = $"{(char)(FirstLead + open / VowelCount)}{(char)(FirstVowel + open % VowelCount)}";
        return tail == 0 ? start : start + (char)(BeforeFirstTail + tail);
    }

    // Each entry is like E9=65+301. It also has the ligatures and joined Arabic letters that come out of PDF files.
    private static Dictionary<char, string> ReadDecompositions()
    {
        static char Letter(string hex) => (char)Convert.ToInt32(hex, 16);
        using var table = new StreamReader(typeof(NameComparer).Assembly.GetManifestResourceStream("Decompositions.txt")!);
        return table.ReadToEnd().Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('=', '+'))
            .ToDictionary(codes => Letter(codes[0]), codes => string.Concat(codes.Skip(1).Select(Letter)));
    }
}
