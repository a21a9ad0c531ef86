using static PumpController.Design.Require;

namespace PumpController.Design.Numerics;

/// <summary>The sizes that things are made in, and rounding up to them.</summary>
public static class Sizes
{
    /// <summary>Nominal pipe bores, DN 50 to DN 4000.</summary>
    public static IReadOnlyList<double> BoresM { get; } = Scaled(1000,
        50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1100, 1200, 1400, 1500, 1600, 1800, 2000, 2200, 2400, 2600,
        2800, 3000, 3500, 4000);

    /// <summary>Usual tank capacities.</summary>
    public static IReadOnlyList<double> TanksM3 { get; } = Scaled(1,
        5, 10, 25, 50, 100, 150, 200, 250, 300, 400, 500, 750, 1000, 1200, 1500, 2000, 2500, 3000, 4000, 5000, 7500, 10_000, 12_000, 15_000, 20_000);

    /// <summary>Rated outputs of standard induction motors.</summary>
    public static IReadOnlyList<double> MotorsW { get; } = Scaled(1e-3,
        0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315, 355, 400, 450, 500, 560, 630,
        710, 800, 900, 1000);

    /// <summary>Nominal pressure classes, PN 6 to PN 100.</summary>
    public static IReadOnlyList<double> PressureClassesPa { get; } = Scaled(1e-5, 6, 10, 16, 25, 40, 63, 100);

    /// <summary>The smallest size that is not below a value. Throws if all are.</summary>
    /// <example>878.8 m³ among 1,000, 1,200 and 1,500 m³ gives 1,000 m³.</example>
    public static double AtLeast(double value, IEnumerable<double> sizes) =>
        Find(value, sizes) ?? throw new DesignException(FormattableString.Invariant($"no listed size reaches {value:G6}"));

    /// <summary>The same, but beyond the list the value is rounded up to two significant digits, as for a thing made to order.</summary>
    public static double AtLeastOrMade(double value, IEnumerable<double> sizes)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(NotNegative(value), 1e-9))) - 1);
        return Find(value, sizes) ?? RoundUp(value / step) * step;
    }

    /// <summary>The next whole number, where rounding noise does not count: 20.0000000001 is 20.</summary>
    public static double RoundUp(double count) => Math.Ceiling(Finite(count) - 1e-9) + 0.0;

    /// <summary>The whole number below, where rounding noise does not count: 19.9999999999 is 20.</summary>
    public static double RoundDown(double count) => Math.Floor(Finite(count) + 1e-9);

    private static double? Find(double value, IEnumerable<double> sizes) => sizes.Where(size => size >= Finite(value) * (1 - 1e-9)).Min(size => (double?)size);

    private static double[] Scaled(double divisor, params double[] sizes) => Array.ConvertAll(sizes, size => Math.Round(size / divisor, 6));
}
