using static PumpController.Design.Require;

namespace PumpController.Design.Demand;

/// <summary>What towns and estates draw. An allowance is a flow for each person, or on each square metre.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. I; Chikh (2011), ch. II; Taiebi and Yahia (1984), II.1; Belaib (2009), III.3.5.</remarks>
public static class WaterDemand
{
    /// <summary>Compound growth: P = P₀(1 + τ + η)^N. For up to 200 years, at rates within 20 % a year.</summary>
    /// <example>22,412 people at 3.6 % and 1.5 % become 33,366 in 8 years.</example>
    public static double Population(double basePopulation, double years, double naturalRate, double migrationRate = 0) =>
        NotNegative(basePopulation) * Math.Pow(1 + InRange(naturalRate, -0.2, 0.2) + InRange(migrationRate, -0.2, 0.2), InRange(years, 0, 200));

    /// <summary>An allowance with network losses and a margin, which add and do not compound: q(1 + l + m).</summary>
    /// <example>160 l a day with 20 % and 24 % is 230.4 l a day.</example>
    public static double GrossAllowance(double netAllowance, double losses, double margin = 0) =>
        NotNegative(netAllowance) * (1 + NotNegative(losses) + NotNegative(margin));

    /// <summary>The mean flow of so many people or square metres, and that flow on the highest and the lowest day or hour.</summary>
    /// <example>67,487 people at 240 l a day draw 16,197 m³ a day, and 21,056 m³ with a peak factor of 1.3.</example>
    public static (double MeanM3PerS, double PeakM3PerS, double LowM3PerS) Flows(double count, double allowance, double peakFactor = 1, double lowFactor = 1)
    {
        double meanM3PerS = NotNegative(count) * NotNegative(allowance);
        return (meanM3PerS, meanM3PerS * Positive(peakFactor), meanM3PerS * NotNegative(lowFactor));
    }

    /// <summary>What a supply leaves for each person, before and after losses and margins: Q/P and Q/(P(1 + m)).</summary>
    /// <example>503 l/s for 280,028 people with 10 % of leakage is 155.2 l a day gross, and 141.1 l net.</example>
    public static (double GrossM3PerS, double NetM3PerS) AllowanceFrom(double flowM3PerS, double population, double markup) =>
        (NotNegative(flowM3PerS) / Positive(population), flowM3PerS / population / (1 + NotNegative(markup)));

    /// <summary>What existing sources leave to be found: the need less their yield, and never below zero.</summary>
    public static double DeficitM3PerS(double needM3PerS, double productionM3PerS) => Math.Max(0, NotNegative(needM3PerS) - NotNegative(productionM3PerS));

    /// <summary>An industrial estate's allowance from its staff, without and with process water.</summary>
    /// <example>40 staff a hectare at 250 l a day need 10 m³/ha a day, and 34 with 24 of process water.</example>
    public static (double PotableMPerS, double TotalMPerS) EstateAllowance(double staffPerM2, double perHeadM3PerS, double processMPerS) =>
        (NotNegative(staffPerM2) * NotNegative(perHeadM3PerS), staffPerM2 * perHeadM3PerS + NotNegative(processMPerS));

    /// <summary>People and flow on each square metre of a town, by which its demand is shared among the nodes.</summary>
    /// <example>90,232 people and 241 l/s on 675 ha are 134 people and 0.357 l/s a hectare.</example>
    public static (double PeoplePerM2, double FlowMPerS) SpreadOver(double areaM2, double population, double flowM3PerS) =>
        (NotNegative(population) / Positive(areaM2), NotNegative(flowM3PerS) / areaM2);

    /// <summary>The peak flow with fires that coincide with it.</summary>
    /// <example>81.7 l/s and two fires of 17 l/s make 115.7 l/s.</example>
    public static double WithFiresM3PerS(double peakM3PerS, int fires, double fireM3PerS = 0.017) =>
        NotNegative(peakM3PerS) + NotNegative(fires) * NotNegative(fireM3PerS);

    /// <summary>Heron's area of a triangle, for splitting a town plan: √(p(p − a)(p − b)(p − c)).</summary>
    /// <example>Sides of 300, 400 and 500 m enclose 6 ha.</example>
    public static double TriangleAreaM2(double firstSideM, double secondSideM, double thirdSideM)
    {
        double half = (Positive(firstSideM) + Positive(secondSideM) + Positive(thirdSideM)) / 2;
        double square = half * (half - firstSideM) * (half - secondSideM) * (half - thirdSideM);
        That(square >= 0, "no side of a triangle can be longer than the other two together");
        return Math.Sqrt(square);
    }
}
