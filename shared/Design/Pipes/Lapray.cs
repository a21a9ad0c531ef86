using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>Lapray's fluid-dynamic length Λ: one length that stands for a section of any shape in rough turbulent flow.</summary>
/// <remarks>As used by Taiebi and Yahia (1984), III.1 and VI.1. A closed form replaces their charts of shape numbers, to about 1 %.</remarks>
public static class Lapray
{
    /// <summary>Λ of a full round pipe: D/1.539.</summary>
    public static double PipeLengthM(double boreM) => Positive(boreM) / 1.539;

    /// <summary>Λ of any section: (A·R^0.65)^(1/2.65).</summary>
    /// <example>1.1136 m² with a hydraulic radius of 0.268 m gives 0.754 m.</example>
    public static double LengthM(double areaM2, double hydraulicRadiusM) => Math.Pow(Positive(areaM2) * Math.Pow(Positive(hydraulicRadiusM), 0.65), 1 / 2.65);

    /// <summary>Q/√J = Λ^2.5·(15.96 − 8.681·ln(ε/Λ)). Valid while the roughness is smaller than Λ.</summary>
    /// <example>Λ = 0.39 m and ε = 1 mm give 6.43 m³/s.</example>
    public static double ConveyanceM3PerS(double lengthM, double roughnessM) =>
        Math.Pow(Positive(lengthM), 2.5) * (15.96 - 8.681 * Math.Log(Share(Positive(roughnessM) / lengthM, "the roughness over Lapray's length")));

    /// <summary>The Λ that has a given Q/√J.</summary>
    public static double LengthForM(double conveyanceM3PerS, double roughnessM) =>
        Roots.WhereRising(lengthM => ConveyanceM3PerS(lengthM, roughnessM), Positive(conveyanceM3PerS), Positive(roughnessM), "fluid-dynamic length");
}
