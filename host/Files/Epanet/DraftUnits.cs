using System.Globalization;
using PumpController.Design;
using PumpController.Files.Input;

namespace PumpController.Files.Epanet;

/// <summary>Writes quantities for a system file, in metric or US units.</summary>
internal sealed class DraftUnits(bool metric)
{
    private static readonly double[] ClassesBar = [10, 16, 25, 40, 64, 100];
    private static readonly double[] ClassesPsi = [150, 200, 250, 350, 600, 1500];

    public string Length(double m) => Write(m, Dimension.Length, metric ? "m" : "ft", 2);

    public string Bore(double m) => Write(m, Dimension.Length, metric ? "mm" : "in", metric ? 0 : 2);

    public string Roughness(double m) => Write(m, Dimension.Length, metric ? "mm" : "in", 5);

    public string Pressure(double headM) => Write(headM, Dimension.Head, metric ? "m" : "psi", 1);

    public string Flow(double m3PerS) => Write(m3PerS, Dimension.Flow, metric ? "l/s" : "gpm", metric ? 2 : 1);

    public string Volume(double m3) => Write(m3, Dimension.Volume, metric ? "m3" : "gal", metric ? 3 : 0);

    public string Speed(double mPerS) => Write(mPerS, Dimension.Velocity, metric ? "m/s" : "ft/s", 0);

    /// <summary>The lowest usual pressure class that bears a head.</summary>
    public string Class(double headM)
    {
        (double[] classes, string unit) = metric ? (ClassesBar, "bar") : (ClassesPsi, "psi");
        double least = headM / Units.Factor(unit, Dimension.Head)!.Value;
        return FormattableString.Invariant($"{classes.FirstOrDefault(size => size >= least, classes[^1])} {unit}");
    }

    private static string Write(double value, Dimension dimension, string unit, int decimals) =>
        $"{Math.Round(value / Units.Factor(unit, dimension)!.Value, decimals).ToString(CultureInfo.InvariantCulture)} {unit}";
}
