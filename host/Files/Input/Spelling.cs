using System.Text.Json;
using System.Text.RegularExpressions;

namespace PumpController.Files.Input;

/// <summary>Matches words as people type them.</summary>
public static partial class Spelling
{
    // Bounds the work when every row of a long table is wrong.
    private const int MostCompared = 2000;

    /// <summary>A key or choice without its case, with spaces and hyphens as underscores.</summary>
    public static string Fold(string word) => word.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    /// <summary>A C# name as files and JSON write it: DuctileIron is ductile_iron.</summary>
    public static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>A fix that offers the nearest known word, or else lists them.</summary>
    public static string Offer(string word, IEnumerable<string> known)
    {
        string[] words = [.. known];
        return words.Length == 0 ? "remove it"
            : Nearest(word, words) is { } nearest ? $"did you mean '{nearest}'? If not, use one of: {List(words)}"
            : $"use one of: {List(words)}";
    }

    /// <summary>The known word that this could be a slip for, if any.</summary>
    internal static string? Nearest(string word, IEnumerable<string> known)
    {
        string typed = Fold(word);
        return known.Take(MostCompared).Select(candidate => (Word: candidate, Slips: Distance(typed, Fold(candidate))))
            .Where(candidate => candidate.Slips <= Math.Max(2, candidate.Word.Length / 3))
            .OrderBy(candidate => candidate.Slips).FirstOrDefault().Word;
    }

    /// <summary>A value without the spaces round it, or the invisible marks that editors put beside Arabic text.</summary>
    internal static string Clean(string text) => InvisibleMark().Replace(text, "").Trim();

    /// <summary>As much of a value as a message should quote.</summary>
    internal static string Shorten(string text) => text.Length > 40 ? text[..40] + "..." : text;

    private static string List(string[] words) => string.Join(", ", words.Take(40)) + (words.Length > 40 ? ", ..." : "");

    private static int Distance(string left, string right)
    {
        int[] row = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (char letter in left.Take(100))
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= right.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == right[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }

    [GeneratedRegex(@"[\u061C\u200B\u200E\u200F\u202A-\u202E\u2066-\u2069\uFEFF]")]
    private static partial Regex InvisibleMark();
}
