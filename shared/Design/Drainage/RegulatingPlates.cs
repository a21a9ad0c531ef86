using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Drainage;

/// <summary>Low plates across a steep lined channel, each a weir with a cushion of water below it.</summary>
/// <remarks>Taiebi and Yahia (1984), VII.1.9.</remarks>
public static class RegulatingPlates
{
    /// <summary>The highest discharge coefficient of real weirs. The study's formula can give more, and then the crest comes out too narrow.</summary>
    public const double MaxRealCoefficient = 0.75;

    /// <summary>The slope, the spacing (height − cushion)/slope, and the plates that fit.</summary>
    /// <example>1.9 m of fall in 878 m, with plates of 0.3 m, takes 9 plates 92.4 m apart.</example>
    public static (double Slope, double SpacingM, double Count) Spacing(double upstreamLevelM, double downstreamLevelM, double lengthM, double heightM,
        double cushionM = 0.1)
    {
        double slope = Positive(upstreamLevelM - downstreamLevelM, "the fall") / Positive(lengthM);
        double spacingM = Positive(heightM - NotNegative(cushionM), "the plate's height above the cushion") / slope;
        return (slope, spacingM, Sizes.RoundDown(lengthM / spacingM));
    }

    /// <summary>μ = 0.5 + 0.04·k/(Hp·t), in metres; C = (2/3)·μ·√(2g); and the crest B = Q/(C·k^1.5). See <see cref="MaxRealCoefficient"/>.</summary>
    /// <example>1.864 m³/s at k = 0.32 m over a plate 0.3 m high and 0.15 m thick gives μ = 0.784 and 4.45 m.</example>
    public static (double Mu, double Coefficient, double CrestM) Weir(
        double flowM3PerS, double criticalDepthM, double heightM, double thicknessM, double gravityMPerS2 = Physics.GravityMPerS2)
    {
        double mu = 0.5 + 0.04 * Positive(criticalDepthM) / (Positive(heightM) * Positive(thicknessM));
        double coefficient = 2.0 / 3 * mu * Math.Sqrt(2 * Positive(gravityMPerS2));
        return (mu, coefficient, Positive(flowM3PerS) / (coefficient * Math.Pow(criticalDepthM, 1.5)));
    }
}
