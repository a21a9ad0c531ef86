using PumpController.Design.Demand;
using static PumpController.Design.Require;

namespace PumpController.Design.Storage;

/// <summary>The running difference between what enters a tank and what leaves it. Its span is the volume that balances the two.</summary>
/// <remarks>
/// Zerara and Mazouzi (1983), ch. V; Chikh (2011), ch. III, whose analytical and graphical methods are this one. For a day that ends as it began.
/// </remarks>
/// <example>A steady inflow against Dupont's pattern needs 5.25 + 4.75 = 10 hours of mean flow.</example>
public sealed class MassCurve
{
    /// <summary>Takes what enters and what leaves in each step, in any one unit, which is then that of the results.</summary>
    public MassCurve(IReadOnlyList<double> entering, IReadOnlyList<double> leaving)
    {
        That(entering.Count == leaving.Count && entering.Count > 0, "inflow and outflow must have the same number of steps");
        (Entered, Left) = (Cumulate(entering), Cumulate(leaving));
        MaxSurplus = Entered.Zip(Left, (came, went) => came - went).Max();
        MaxDeficit = Entered.Zip(Left, (came, went) => went - came).Max();
    }

    /// <summary>All that has entered, from zero at the start to the end of each step.</summary>
    public IReadOnlyList<double> Entered { get; }

    /// <summary>All that has left, likewise.</summary>
    public IReadOnlyList<double> Left { get; }

    /// <summary>The most by which inflow runs ahead.</summary>
    public double MaxSurplus { get; }

    /// <summary>The most by which outflow runs ahead.</summary>
    public double MaxDeficit { get; }

    /// <summary>The balancing volume.</summary>
    public double Storage => MaxSurplus + MaxDeficit;

    /// <summary>The balancing volume as a share of all that leaves.</summary>
    public double StorageShare => Storage / Positive(Left[^1], "the total outflow");

    /// <summary>The curve of one day's volume.</summary>
    public static MassCurve OfDay(double volumeM3, HourlyPattern inflow, HourlyPattern outflow) =>
        new([.. inflow.Shares.Select(share => share * NotNegative(volumeM3))], [.. outflow.Shares.Select(share => share * volumeM3)]);

    private static double[] Cumulate(IReadOnlyList<double> steps)
    {
        double[] sums = new double[steps.Count + 1];
        for (int i = 0; i < steps.Count; i++)
        {
            sums[i + 1] = sums[i] + NotNegative(steps[i], "a step's volume");
        }

        return sums;
    }
}
