using PumpController.Design;

namespace PumpController.Files.Input;

/// <summary>The values that a quantity can physically take, in the library's unit.</summary>
public readonly record struct Bounds(double Min, double Max, bool MinIncluded = true)
{
    public static Bounds Any => new(-1e12, 1e12);

    public static Bounds Positive => Above(0, 1e12);

    public static Bounds NotNegative => new(0, 1e12);

    /// <summary>A height above datum, anywhere on Earth that has water.</summary>
    public static Bounds Level => new(-500, 9000);

    public static Bounds Bore => new(0.005, 15);

    public static Bounds Flow => new(0, 1000);

    public static Bounds Above(double min, double max) => new(min, max, MinIncluded: false);

    public bool Holds(double value) => (MinIncluded ? value >= Min : value > Min) && value <= Max;

    /// <summary>The range in words, in the dimension's commonest unit.</summary>
    public string Describe(Dimension dimension) => Describe(dimension, Units.Of(dimension)[0]);

    /// <summary>The range in words, in the unit of a value that is outside it.</summary>
    internal string DescribeFor(string value, Dimension dimension) =>
        Describe(dimension, Quantity.UnitOf(value) is { Length: > 0 } unit ? unit : Units.Of(dimension)[0]);

    private string Describe(Dimension dimension, string unit)
    {
        string Show(double value) => FormattableString.Invariant(
            $"{(value - Units.Zero(unit, dimension)) / Units.Factor(unit, dimension):0.######} {unit}").Trim();
        return $"{(MinIncluded ? "at least" : "above")} {Show(Min)}" + (Max < 1e12 ? $" and at most {Show(Max)}" : "");
    }
}
