using PumpController.Design;
using PumpController.Design.Catalogue;
using PumpController.Files.Input;

namespace PumpController.Cli.Commands;

/// <summary>A method's inputs as they are typed: key=value, with a unit.</summary>
internal static class CalcInputs
{
    /// <summary>The values in the library's units, with a list's key repeated. Throws with every mistake.</summary>
    public static List<(string Key, double Value)> Read(Method method, string[] arguments)
    {
        IReadOnlyList<Term> inputs = method.Example.Inputs;
        List<(string Key, double Value)> values = [];
        List<string> mistakes = [];
        foreach (string[] pair in Rejoined(arguments).Select(pair => pair.Split('=', 2)))
        {
            if (pair.Length < 2)
            {
                mistakes.Add($"'{pair[0]}' is not of the form key=value");
            }
            else if (inputs.FirstOrDefault(input => input.Key == Spelling.Fold(pair[0])) is not { } input)
            {
                mistakes.Add($"'{pair[0]}' is not an input: {Spelling.Offer(pair[0], inputs.Select(term => term.Key))}");
            }
            else
            {
                ParsedQuantity[] parsed = [.. (input.IsList ? Items(pair[1]) : [pair[1]]).Select(item => Parse(item, input.Unit))];
                values.AddRange(parsed.Select(item => (input.Key, item.Value)));
                mistakes.AddRange(parsed.Where(item => !item.IsValid).Select(item => $"{input.Key}: {item.Cause}: {item.Fix}"));
            }
        }

        mistakes.AddRange(inputs.Where(input => !input.IsOptional && values.All(value => value.Key != input.Key)).Select(input => $"'{input.Key}' is missing"));
        string advice = $"For example: {ExampleLine(method)}{Environment.NewLine}  See 'pumpctl calc {method.Name} --help'";
        return mistakes.Count == 0
            ? values
            : throw new UsageException(string.Join($".{Environment.NewLine}  ", [$"{method.Name} cannot run", .. mistakes.Distinct(), advice]));
    }

    /// <summary>The command line of a method's worked example.</summary>
    public static string ExampleLine(Method method) =>
        string.Join(' ', method.Example.Inputs.Where(input => !input.IsOptional).Select(Typed).Prepend($"pumpctl calc {method.Name}"));

    /// <summary>A term's unit as any keyboard can write it.</summary>
    public static string TypedUnit(Term term) =>
        term.Unit.Dimension == Dimension.Number ? "" : term.Unit.Symbol.Replace('²', '2').Replace('³', '3').Replace("°C", "C").Replace("°", "deg");

    private static string Typed(Term input)
    {
        string values = string.Join(';', input.Values.Select(value => FormattableString.Invariant($"{value / input.Unit.Size:G8}"))) + TypedUnit(input);
        return input.Values.Count > 1 ? $"{input.Key}=\"{values}\"" : $"{input.Key}={values}";
    }

    // Years and the like are held as plain numbers, but may be typed as they are printed.
    private static ParsedQuantity Parse(string text, Unit unit)
    {
        string typed = Quantity.UnitOf(text);
        bool isSpelledOut = unit.Dimension == Dimension.Number && typed != "" && (typed == unit.Symbol || typed == unit.FrenchSymbol);
        return Quantity.Parse(isSpelledOut ? text.Replace(typed, "") : text, unit.Dimension);
    }

    // An unquoted "flow=53 l/s" arrives as two arguments.
    private static List<string> Rejoined(string[] arguments)
    {
        List<string> pairs = [];
        foreach (string argument in arguments)
        {
            if (argument.Contains('=') || pairs.Count == 0)
            {
                pairs.Add(argument);
            }
            else
            {
                pairs[^1] += $" {argument}";
            }
        }

        return pairs;
    }

    // The unit after a list's last value serves those that have none.
    private static string[] Items(string list)
    {
        static bool HasUnit(string item) => item.Any(letter => char.IsLetter(letter) || letter is '%' or '‰' or '°');
        string[] items = list.Split(';', StringSplitOptions.TrimEntries);
        string unit = items[^1].TrimStart([.. "0123456789.,-+ "]);
        return [.. items[..^1].Select(item => HasUnit(item) ? item : $"{item} {unit}".Trim()), items[^1]];
    }
}
