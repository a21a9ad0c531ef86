namespace PumpController.Design.Catalogue;

/// <summary>An input or a result of a method, with its value in the library's unit. Only a list has other than one value.</summary>
/// <param name="Key">Its name, for the command line and the C interface.</param>
/// <param name="Symbol">What the formula calls it.</param>
public sealed record Term(string Key, string Symbol, Unit Unit, IReadOnlyList<double> Values)
{
    /// <summary>Whether it takes several values.</summary>
    public bool IsList { get; init; }

    /// <summary>Whether it may be left out. In <see cref="Method.Example"/>, its values are then the default.</summary>
    public bool IsOptional { get; init; }

    /// <summary>What its key does not say.</summary>
    public string Note { get; init; } = "";
}

/// <summary>One use of a method: what went in and what came out.</summary>
/// <param name="Warnings">Where the input lies outside the range that the method was made for.</param>
public sealed record Calculation(Method Method, IReadOnlyList<Term> Inputs, IReadOnlyList<Term> Results, IReadOnlyList<Phrase> Warnings)
{
    /// <summary>A result, or the first value of a list.</summary>
    public double this[string key] =>
        Results.FirstOrDefault(result => result.Key == key)?.Values is [double value, ..]
            ? value : throw new DesignException($"{Method.Name} has no result '{key}'");
}

/// <summary>A design method that can be run by name, and that explains itself.</summary>
public sealed class Method
{
    private readonly Action<Slate> _work;
    private readonly Lazy<Calculation> _example;

    internal Method(string name, string english, string french, string formula, string source, string range, Action<Slate> work)
    {
        (Name, Title, Formula, Source, Range, _work) = (name, Phrase.Of(english, french), formula, source, range, work);
        _example = new(() => Run(new Slate(null)));
    }

    /// <summary>Its name, in snake case.</summary>
    public string Name { get; }

    /// <summary>What it finds.</summary>
    public Phrase Title { get; }

    /// <summary>Its formula, in symbols alone.</summary>
    public string Formula { get; }

    /// <summary>Where it comes from.</summary>
    public string Source { get; }

    /// <summary>Where it is valid.</summary>
    public string Range { get; }

    /// <summary>A worked example, which also lists every input.</summary>
    public Calculation Example => _example.Value;

    /// <summary>Runs it on values in the library's units. A list is given by repeating its key. Every result is finite.</summary>
    /// <exception cref="DesignException">An input is unknown, missing or outside the method's range.</exception>
    public Calculation Run(params IEnumerable<(string Key, double Value)> inputs)
    {
        ILookup<string, double> given = inputs.ToLookup(input => input.Key, input => Require.Finite(input.Value, $"'{input.Key}'"));
        foreach (IGrouping<string, double> values in given)
        {
            Term input = Example.Inputs.FirstOrDefault(term => term.Key == values.Key)
                ?? throw new DesignException($"{Name} has no input '{values.Key}': use {string.Join(", ", Example.Inputs.Select(term => term.Key))}");
            Require.That(input.IsList || values.Count() == 1, $"'{input.Key}' takes one value");
            Require.That(values.Count() <= 1000, $"'{input.Key}' takes 1000 values at most");
        }

        string[] missing = [.. Example.Inputs.Where(term => !term.IsOptional && !given.Contains(term.Key)).Select(term => term.Key)];
        Require.That(missing.Length == 0, $"{Name} needs {string.Join(", ", missing)}");
        return Run(new Slate(given));
    }

    private Calculation Run(Slate slate)
    {
        _work(slate);
        return new(this, slate.Inputs, slate.Results, slate.Warnings);
    }
}
