using static PumpController.Design.Require;

namespace PumpController.Design.Numerics;

/// <summary>The bookkeeping that studies do on lists and trees.</summary>
public static class Tally
{
    /// <summary>The sum of lengths, areas, flows or people.</summary>
    public static double Total(IEnumerable<double> parts) => Finite(parts.Sum(), "the sum");

    /// <summary>One of so many equal parts: the flow of each pump, or of each of twin pipes.</summary>
    public static double EqualPart(double total, int count) => Finite(total) / Positive(count);

    /// <summary>Whether a value lies in a band, ends included.</summary>
    public static bool Within(double value, double low, double high) => Finite(value) >= Finite(low) && value <= Finite(high);

    /// <summary>The shares of some values that lie below, within and above a band.</summary>
    /// <example>0.4, 0.8, 1.0 and 1.4 against 0.5 to 1.2 give 25 %, 50 % and 25 %.</example>
    public static (double Below, double Within, double Above) Distribution(IReadOnlyCollection<double> values, double low, double high)
    {
        That(values.Count > 0 && values.All(double.IsFinite), "there must be at least one value, and all must be finite");
        That(low <= high, "the band's lower end must not be above its upper end");
        double Part(Func<double, bool> test) => (double)values.Count(test) / values.Count;
        return (Part(value => value < low), Part(value => Within(value, low, high)), Part(value => value > high));
    }

    /// <summary>Adds areas or flows down a branching network, with no lag: each item's own amount plus all that drains to it.</summary>
    /// <param name="items">Each item's amount, and the index of the item that it drains to, or -1 for an outlet.</param>
    /// <example>3.61 ha draining to an item of 1.80 ha makes it 5.41 ha.</example>
    public static IReadOnlyList<double> DownTree(IReadOnlyList<(double Own, int Next)> items)
    {
        double[] totals = new double[items.Count];
        for (int start = 0; start < items.Count; start++)
        {
            for (int at = start, steps = 0; at >= 0; at = items[at].Next)
            {
                That(at < items.Count && steps++ < items.Count, "the items must drain to an outlet, without a loop");
                totals[at] += Finite(items[start].Own, "an amount");
            }
        }

        return totals;
    }
}
