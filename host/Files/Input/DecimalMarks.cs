using System.Text.RegularExpressions;

namespace PumpController.Files.Input;

/// <summary>What the numbers of one file say about each other's marks.</summary>
internal static partial class DecimalMarks
{
    /// <summary>The Arabic decimal separator, which looks like a comma and never marks thousands.</summary>
    public const char Certain = '٫';

    /// <summary>Whether a value begins with a number whose comma can only be a decimal one: 2,8 or 0,250 or 1 500,125.</summary>
    public static bool HasComma(string value) => DecimalComma().IsMatch(value);

    /// <summary>Whether a value begins with a number that has a point in it.</summary>
    public static bool HasPoint(string value) => Point().IsMatch(value);

    /// <summary>Whether a value begins like 3.400, which is in the thousands to many who write decimal commas.</summary>
    public static bool CouldBeThousands(string value) => PointAndThreeDigits().IsMatch(value);

    /// <summary>Whether a value begins like 12,000, whose comma could mark decimals or thousands.</summary>
    public static bool IsAmbiguous(string value) => CommaAndThreeDigits().IsMatch(value);

    /// <summary>Whether some of a file's values have a decimal point or commas between thousands, and none a decimal comma.</summary>
    public static bool CommasMarkThousands(IEnumerable<string> values) =>
        values.Any(value => HasPoint(value) && !CouldBeThousands(value) || Millions().IsMatch(value))
        && !values.Any(HasComma);

    /// <summary>An ambiguous value without its comma.</summary>
    public static string AsThousands(string value) => value.Remove(value.IndexOf(','), 1);

    /// <summary>
    /// Warns of such a number where its file also has decimal commas, and a thousand times as much would be within its key's bounds.
    /// It is always read with a decimal point.
    /// </summary>
    public static void WarnOfPoints(IEnumerable<(ScalarNode Value, bool ThousandsFit)> quantities)
    {
        foreach (var file in quantities.GroupBy(read => read.Value.File).Where(file => file.Any(read => HasComma(read.Value.Text))))
        {
            foreach ((ScalarNode value, _) in file.Where(read => read.ThousandsFit && CouldBeThousands(read.Value.Text)))
            {
                string number = PointAndThreeDigits().Match(value.Text).Value;
                InputWarnings.Raise(new(file.Key, value.Line,
                    $"the point in '{value.Text}' is read as a decimal point, though this file has decimal commas too",
                    $"for thousands write {number.Replace(".", "")}; for decimals write {number}0"));
            }
        }
    }

    [GeneratedRegex(@"^[-+−]?(?:[0-9][0-9\s.]*,(?:[0-9]{1,2}|[0-9]{4,})|(?:0|[0-9][0-9\s.]{3,}),[0-9]{3})(?![0-9.,])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[-+−]?[0-9][0-9\s,]*\.[0-9]")]
    private static partial Regex Point();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9.,eE])")]
    private static partial Regex PointAndThreeDigits();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2},[0-9]{3}(?![0-9.,])")]
    private static partial Regex CommaAndThreeDigits();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?:,[0-9]{3}){2}")]
    private static partial Regex Millions();
}
