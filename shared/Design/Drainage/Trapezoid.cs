using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using static PumpController.Design.Require;

namespace PumpController.Design.Drainage;

/// <summary>The section of a ditch or a channel, and steady uniform flow in it. A rectangle has no side slope, and a triangle no bed.</summary>
/// <param name="SideSlope">Horizontal for each unit of height.</param>
/// <remarks>Taiebi and Yahia (1984), VI.1.3 and VII.1.</remarks>
/// <example>A 3 m bed with banks of 1.5, running 0.32 m deep, has 1.114 m² and a hydraulic radius of 0.268 m.</example>
public sealed record Trapezoid(double BedM, double SideSlope)
{
    /// <summary>The section that carries most for its area, and its depth: h = √(S/(2√(1 + m²) − m)). Its hydraulic radius is h/2.</summary>
    /// <example>2.93 m² with banks of 1.5 is 1.18 m deep on a bed of 0.71 m.</example>
    public static (Trapezoid Section, double DepthM) Best(double areaM2, double sideSlope)
    {
        double depthM = Math.Sqrt(Positive(areaM2) / (2 * double.Hypot(1, NotNegative(sideSlope)) - sideSlope));
        return (new(areaM2 / depthM - sideSlope * depthM, sideSlope), depthM);
    }

    /// <summary>Manning and Strickler: V = K·R^(2/3)·√J, for rough turbulent flow in any section. K is 1/n.</summary>
    public static double ManningMPerS(double hydraulicRadiusM, double slope, double strickler) =>
        InRange(strickler, 5, 150, "the Strickler coefficient") * Math.Pow(Positive(hydraulicRadiusM), 2.0 / 3) * Math.Sqrt(Share(slope));

    /// <summary>T = b + 2m·h.</summary>
    public double TopWidthM(double depthM) => Positive(NotNegative(BedM) + 2 * NotNegative(SideSlope) * Positive(depthM), "the width of the section");

    /// <summary>A = h(b + m·h).</summary>
    public double AreaM2(double depthM) => depthM * (BedM + TopWidthM(depthM)) / 2;

    /// <summary>P = b + 2h√(1 + m²).</summary>
    public double PerimeterM(double depthM) => BedM + 2 * Positive(depthM) * double.Hypot(1, SideSlope);

    /// <summary>R = A/P.</summary>
    public double HydraulicRadiusM(double depthM) => AreaM2(depthM) / PerimeterM(depthM);

    /// <summary>The mean velocity of a flow at a depth.</summary>
    public double VelocityMPerS(double flowM3PerS, double depthM) => NotNegative(flowM3PerS) / AreaM2(depthM);

    /// <summary>The uniform flow at a depth, by Manning.</summary>
    public double FlowM3PerS(double depthM, double slope, double strickler) => AreaM2(depthM) * ManningMPerS(HydraulicRadiusM(depthM), slope, strickler);

    /// <summary>The depth of uniform flow, by Manning.</summary>
    /// <example>353 l/s at 0.54 % on a 0.6 m bed with banks of 1.5 and K = 60 runs 0.263 m deep.</example>
    public double NormalDepthM(double flowM3PerS, double slope, double strickler) =>
        Roots.WhereRising(depthM => FlowM3PerS(depthM, slope, strickler), Positive(flowM3PerS), 1, "normal depth");

    /// <summary>Lapray's length at a depth.</summary>
    public double LaprayLengthM(double depthM) => Lapray.LengthM(AreaM2(depthM), HydraulicRadiusM(depthM));

    /// <summary>The depth of uniform flow by Lapray, with the Q/√J and the length Λ that lead to it.</summary>
    /// <example>The same ditch, 2 mm rough, runs 0.237 m deep.</example>
    public (double ConveyanceM3PerS, double LengthM, double DepthM) LaprayDepth(double flowM3PerS, double slope, double roughnessM)
    {
        double conveyance = Positive(flowM3PerS) / Math.Sqrt(Share(slope));
        double lengthM = Lapray.LengthForM(conveyance, roughnessM);
        return (conveyance, lengthM, Roots.WhereRising(LaprayLengthM, lengthM, lengthM, "depth"));
    }

    /// <summary>The flow for which a depth is critical: √(g·A³/T).</summary>
    public double CriticalFlowM3PerS(double depthM, double gravityMPerS2 = Physics.GravityMPerS2) =>
        Math.Sqrt(Positive(gravityMPerS2) * Math.Pow(AreaM2(depthM), 3) / TopWidthM(depthM));

    /// <summary>Lapray's shape number for that flow, Qk/(√g·Λ^2.5).</summary>
    public double LaprayCriticalNumber(double depthM) => CriticalFlowM3PerS(depthM, 1) / Math.Pow(LaprayLengthM(depthM), 2.5);

    /// <summary>Q²·T/(g·A³), which is below 1 in subcritical flow.</summary>
    public double FroudeSquared(double flowM3PerS, double depthM, double gravityMPerS2 = Physics.GravityMPerS2) =>
        Math.Pow(NotNegative(flowM3PerS) / CriticalFlowM3PerS(depthM, gravityMPerS2), 2);

    /// <summary>The critical depth k, and the specific energy there, k + A/2T.</summary>
    /// <example>1.864 m³/s on a 3 m bed with banks of 1.5 gives 0.322 m and 0.463 m.</example>
    public (double DepthM, double EnergyM) Critical(double flowM3PerS, double gravityMPerS2 = Physics.GravityMPerS2)
    {
        double depthM = Roots.WhereRising(depth => CriticalFlowM3PerS(depth, gravityMPerS2), Positive(flowM3PerS), 1, "critical depth");
        return (depthM, depthM + AreaM2(depthM) / (2 * TopWidthM(depthM)));
    }

    /// <summary>A flow and a depth on the unit trapezoid that charts are drawn for: Q·m^1.5/b^2.5 and h·m/b.</summary>
    public (double FlowM3PerS, double DepthM) Reduced(double flowM3PerS, double depthM) =>
        (NotNegative(flowM3PerS) * Math.Pow(Positive(SideSlope), 1.5) / Math.Pow(Positive(BedM), 2.5), NotNegative(depthM) * SideSlope / BedM);
}
