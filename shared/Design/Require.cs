using System.Runtime.CompilerServices;

namespace PumpController.Design;

/// <summary>Range checks. Each returns its value, or throws <see cref="DesignException"/>; none lets a NaN through.</summary>
public static class Require
{
    private static readonly string[] UnitWords = ["m", "m2", "m3", "s", "h", "pa", "w", "a", "c", "kg", "rad", "rpm"];

    /// <summary>A finite number.</summary>
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string what = "") =>
        double.IsFinite(value) ? value : throw Refusal(value, what, "a finite number");

    /// <summary>A finite number above zero.</summary>
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string what = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(value, what, "above zero");

    /// <summary>A finite number, zero or more.</summary>
    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string what = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw Refusal(value, what, "zero or more");

    /// <summary>A number between two bounds, both included.</summary>
    public static double InRange(double value, double min, double max, [CallerArgumentExpression(nameof(value))] string what = "") =>
        value >= min && value <= max ? value : throw Refusal(value, what, FormattableString.Invariant($"between {min:G6} and {max:G6}"));

    /// <summary>A share above zero and at most one, such as an efficiency.</summary>
    public static double Share(double value, [CallerArgumentExpression(nameof(value))] string what = "") =>
        value is > 0 and <= 1 ? value : throw Refusal(value, what, "above 0 and at most 1");

    /// <summary>Any other condition.</summary>
    public static void That(bool condition, string message)
    {
        if (!condition)
        {
            throw new DesignException(message);
        }
    }

    private static DesignException Refusal(double value, string what, string range) =>
        new(FormattableString.Invariant($"{InWords(what)} must be {range}, but is {value:G6}"));

    // A parameter's name without its unit: "staticHeadM" reads "static head".
    private static string InWords(string what)
    {
        if (what is not [>= 'a' and <= 'z', ..] || !what.All(char.IsAsciiLetterOrDigit))
        {
            return what;
        }

        string[] words = string.Concat(what.Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")).Split(' ');
        return string.Join(' ', words.TakeWhile((word, index) => index == 0 || !UnitWords.Contains(word)));
    }
}
