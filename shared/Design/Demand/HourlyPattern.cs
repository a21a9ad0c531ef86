using static PumpController.Design.Require;

namespace PumpController.Design.Demand;

/// <summary>How a day's volume is shared among its 24 hours, from midnight.</summary>
/// <remarks>The standard patterns are those of Chikh (2011), Table II-4, and Dupont's as given by Zerara and Mazouzi (1983), ch. V.</remarks>
/// <example>A town of 50,000 to 100,000 people that draws 21,056 m³ a day peaks at 1,179 m³/h, from 9:00.</example>
public sealed class HourlyPattern
{
    /// <summary>Takes each hour's share as it is. <see cref="Total"/> tells whether they make a whole day.</summary>
    public HourlyPattern(IEnumerable<double> shares)
    {
        Shares = [.. shares.Select(share => NotNegative(share, "an hour's share"))];
        That(Shares.Count == 24 && Total > 0, "an hourly pattern needs 24 values, not all zero");
    }

    /// <summary>The same flow all day.</summary>
    public static HourlyPattern Constant { get; } = Window(24);

    /// <summary>The standard patterns, by name.</summary>
    public static IReadOnlyDictionary<string, HourlyPattern> Standard { get; } = new Dictionary<string, HourlyPattern>
    {
        ["constant"] = Constant,
        ["rural"] = Weighted(0.75, 0.75, 1, 1, 3, 5.5, 5.5, 5.5, 3.5, 3.5, 6, 8.5, 8.5, 6, 5, 5, 3.5, 3.5, 6, 6, 6, 3, 2, 1),
        ["under_10000"] = Weighted(1, 1, 1, 1, 2, 3, 5, 6.5, 6.5, 5.5, 4.5, 5.5, 7, 7, 5.5, 4.5, 5, 6.5, 6.5, 5, 4.5, 3, 2, 1),
        ["10000_to_50000"] = Weighted(1.5, 1.5, 1.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.25, 6.25, 6.25, 6.25, 5, 5, 5.5, 6, 6, 5.5, 5, 4.5, 4, 3, 2, 1.5),
        ["50000_to_100000"] = Weighted(3, 3.2, 2.5, 2.6, 3.5, 4.1, 4.5, 4.9, 4.9, 5.6, 4.8, 4.7, 4.4, 4.1, 4.2, 4.4, 4.3, 4.1, 4.5, 4.5, 4.5, 4.8, 4.6, 3.3),
        ["over_100000"] = Weighted(3.35, 3.25, 3.3, 3.2, 3.25, 3.4, 3.85, 4.45, 5.2, 5.05, 4.85, 4.6, 4.6, 4.55, 4.75, 4.7, 4.65, 4.35, 4.4, 4.3, 4.3, 4.2,
            3.75, 3.7),
        ["dupont"] = Weighted(0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 1, 3.5, 3.5, 3.5, 3.5, 0.4, 0.4, 0.4, 0.4, 0.4, 2, 2, 0.5, 0.5, 0.5, 0.5, 0.125, 0.125),
    };

    /// <summary>Each hour's share of the day.</summary>
    public IReadOnlyList<double> Shares { get; }

    /// <summary>The sum of the shares, which should be 1.</summary>
    public double Total => Shares.Sum();

    /// <summary>When the first of the highest hours starts.</summary>
    public int PeakHour => Shares.Index().MaxBy(hour => hour.Item).Index;

    /// <summary>A pattern in proportion to 24 numbers, such as percentages or multiples of the mean.</summary>
    public static HourlyPattern Weighted(params IReadOnlyList<double> weights)
    {
        double total = Positive(weights.Sum(), "the sum of a pattern");
        return new(weights.Select(weight => weight / total));
    }

    /// <summary>A steady flow for so many hours, and none for the rest of the day.</summary>
    public static HourlyPattern Window(double hours, double startHour = 0)
    {
        double endHour = InRange(startHour, 0, 24) + InRange(hours, 0.01, 24);
        double Overlap(int hour) => Math.Max(0, Math.Min(hour + 1, endHour) - Math.Max(hour, startHour));
        return new(Enumerable.Range(0, 24).Select(hour => (Overlap(hour) + Overlap(hour + 24)) / hours));
    }

    /// <summary>The standard pattern for a town of that size.</summary>
    public static HourlyPattern ForPopulation(double population) => NotNegative(population) switch
    {
        < 10_000 => Standard["under_10000"],
        < 50_000 => Standard["10000_to_50000"],
        <= 100_000 => Standard["50000_to_100000"],
        _ => Standard["over_100000"],
    };

    /// <summary>The flow during one hour of a day with that mean flow.</summary>
    public double FlowM3PerS(double dayM3PerS, int hour) => NotNegative(dayM3PerS) * 24 * Shares[(int)InRange(hour, 0, 23)];

    /// <summary>The volume drawn from midnight to the start of an hour.</summary>
    public double VolumeUntilM3(double dayM3PerS, int hour) => NotNegative(dayM3PerS) * 86_400 * Shares.Take((int)InRange(hour, 0, 24)).Sum();
}
