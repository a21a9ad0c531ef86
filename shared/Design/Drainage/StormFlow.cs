using static PumpController.Design.Require;

namespace PumpController.Design.Drainage;

/// <summary>Rain and run-off.</summary>
/// <remarks>Taiebi and Yahia (1984), VI.1.</remarks>
public static class StormFlow
{
    /// <summary>Montana's law i = a·t^b, with t in minutes. For storms of a minute to a day.</summary>
    /// <param name="oneMinuteMPerS">a: the intensity that the law gives for one minute.</param>
    /// <example>6.8 mm/min and b = −0.6 give 0.884 mm/min, or 147 l/s/ha, for 30 minutes.</example>
    public static double IntensityMPerS(double durationS, double oneMinuteMPerS, double exponent) =>
        Positive(oneMinuteMPerS) * Math.Pow(InRange(durationS, 60, 86_400) / 60, InRange(exponent, -1.5, 0));

    /// <summary>The rational method, Q = C·i·A. For small catchments, up to about 200 ha.</summary>
    /// <example>C = 0.6 and 147.26 l/s/ha on 3.99 ha give 353 l/s.</example>
    public static double RationalM3PerS(double runoffCoefficient, double intensityMPerS, double areaM2) =>
        Share(runoffCoefficient) * NotNegative(intensityMPerS) * NotNegative(areaM2);

    /// <summary>What a storm overflow lets on to the sewer, and what it spills, once the sewage is diluted so many times.</summary>
    public static (double KeptM3PerS, double SpiltM3PerS) Overflow(double flowM3PerS, double sewageM3PerS, double dilution = 5)
    {
        double keptM3PerS = Math.Min(NotNegative(flowM3PerS), NotNegative(sewageM3PerS) * InRange(dilution, 1, 100));
        return (keptM3PerS, flowM3PerS - keptM3PerS);
    }
}
