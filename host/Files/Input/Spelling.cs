using System.Text.Json;

namespace PumpController.Files.Input;

/// <summary>Matches words as people type them.</summary>
public static class Spelling
{
    /// <summary>A key or choice without its case, with spaces and hyphens as underscores.</summary>
    public static string Fold(string word) => word.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    /// <summary>A C# name as files and JSON write it: DuctileIron is ductile_iron.</summary>
    public static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>A fix that offers the nearest known word, or else lists them.</summary>
    public static string Offer(string word, IEnumerable<string> known)
    {
        string[] words = [.. known];
        string? nearest = words.MinBy(candidate => Distance(Fold(word), Fold(candidate)));
        return nearest is null ? "remove it"
            : Distance(Fold(word), Fold(nearest)) <= Math.Max(2, nearest.Length / 3) ? $"did you mean '{nearest}'? If not, use one of: {List(words)}"
            : $"use one of: {List(words)}";
    }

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
}
