using PumpController.Design.Pipes;

namespace PumpController.Design.Catalogue;

/// <summary>
/// What a method works on. It asks for every input, always, with an example or a default in the unit shown, and gets a value in the library's unit.
/// With nothing given it gets the examples, which is how a method is described without reflection.
/// </summary>
internal sealed class Slate(ILookup<string, double>? given)
{
    public List<Term> Inputs { get; } = [];

    public List<Term> Results { get; } = [];

    public List<Phrase> Warnings { get; } = [];

    public double In(string key, string symbol, Unit unit, double example, string note = "") => Read(new(key, symbol, unit, [example]) { Note = note })[0];

    public double Or(string key, string symbol, Unit unit, double fallback, string note = "") =>
        Read(new(key, symbol, unit, [fallback]) { IsOptional = true, Note = note })[0];

    public double? Maybe(string key, string symbol, Unit unit, string note) =>
        Read(new(key, symbol, unit, []) { IsOptional = true, Note = note }) is [double value] ? value : null;

    public double[] List(string key, string symbol, Unit unit, double[] example, string note = "") =>
        Read(new(key, symbol, unit, example) { IsList = true, Note = note });

    public IReadOnlyList<double>? MaybeList(string key, string symbol, Unit unit, string note) =>
        Read(new(key, symbol, unit, []) { IsList = true, IsOptional = true, Note = note }) is [_, ..] values ? values : null;

    /// <summary>A list with one value for each of another's.</summary>
    public double[] Beside(double[] first, string key, string symbol, Unit unit, double[] example, string note = "")
    {
        double[] values = List(key, symbol, unit, example, note);
        Require.That(values.Length == first.Length, $"'{key}' needs {first.Length} values, but has {values.Length}");
        return values;
    }

    public int Count(string key, string symbol, int value, bool optional = false)
    {
        double count = Require.InRange(Read(new(key, symbol, Unit.None, [value]) { IsOptional = optional, Note = "a whole number" })[0], 0, 10_000, $"'{key}'");
        Require.That(double.IsInteger(count), $"'{key}' must be a whole number");
        return (int)count;
    }

    public double Out(string key, string symbol, Unit unit, double value)
    {
        Results.Add(new(key, symbol, unit, [Checked(key, value)]));
        return value;
    }

    public void Out(string key, string symbol, bool holds) => Out(key, symbol, Unit.Flag, holds ? 1 : 0);

    public void Out(string key, string symbol, Unit unit, IEnumerable<double> values) =>
        Results.Add(new(key, symbol, unit, [.. values.Select(value => Checked(key, value))]) { IsList = true });

    public void Warn(bool condition, string english, string french)
    {
        if (condition)
        {
            Warnings.Add(Phrase.Of(english, french));
        }
    }

    public double Flow(double litresPerS) => In("flow", "Q", Unit.LPerS, litresPerS);

    public double Bore(double millimetres) => In("bore", "D", Unit.Mm, millimetres);

    public double Length(double metres) => In("length", "L", Unit.M, metres);

    public double Viscosity() => Or("viscosity", "ν", Unit.M2PerS, 1e-6);

    public double Gravity() => Or("gravity", "g", Unit.MPerS2, Physics.GravityMPerS2);

    public DarcyLaw Darcy(double roughnessMm) => new(In("roughness", "ε", Unit.Mm, roughnessMm), Viscosity());

    public Reach Pipe(double boreM, double lengthM, FrictionLaw law) =>
        new Reach(boreM, lengthM, law).WithFittings(Or("fittings", "c", Unit.Percent, 0, "minor losses, added to friction"));

    public Reach Pipe(double boreMm, double lengthM, double roughnessMm) => Pipe(Bore(boreMm), Length(lengthM), Darcy(roughnessMm));

    private static double Checked(string key, double value) =>
        double.IsFinite(value) ? value + 0.0 : throw new DesignException($"these figures give no finite '{key}': check their units");

    private double[] Read(Term term)
    {
        double[] values = given?.Contains(term.Key) == true ? [.. given[term.Key]] : [.. term.Values.Select(value => value * term.Unit.Size)];
        Inputs.Add(term with { Values = values });
        return values;
    }
}
