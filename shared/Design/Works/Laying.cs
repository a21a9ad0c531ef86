using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Works;

/// <summary>The section of a trench, and what is dug from it.</summary>
/// <param name="SideSlope">Horizontal for each unit of height.</param>
public readonly record struct Trench(double DepthM, double BottomWidthM, double SideSlope, double AreaM2, double VolumeM3);

/// <summary>Trenches, thrust and flexible joints.</summary>
/// <remarks>Taiebi and Yahia (1984), V.1; Chikh (2011), ch. VII; Dib (2016), ch. VII.</remarks>
public static class Laying
{
    /// <summary>Depth = cover + D + bed; width = D + 2 × clearance; area = (width + m·depth)·depth. Walls from 20° to vertical.</summary>
    /// <example>300 mm with 0.9 m of cover, a 0.15 m bed, 0.3 m each side and walls at 60° takes 2.27 m³ a metre.</example>
    public static Trench Trench(double diameterM, double coverM, double beddingM, double clearanceM = 0.3, double wallAngleRad = Math.PI / 2,
        double lengthM = 1)
    {
        double depthM = NotNegative(coverM) + Positive(diameterM) + NotNegative(beddingM);
        double widthM = diameterM + 2 * NotNegative(clearanceM);
        double slope = Math.Max(0, Math.Tan(Math.PI / 2 - InRange(wallAngleRad, Math.PI / 9, Math.PI / 2 + 1e-9)));
        double areaM2 = (widthM + slope * depthM) * depthM;
        return new(depthM, widthM, slope, areaM2, areaM2 * NotNegative(lengthM));
    }

    /// <summary>K = 2·sin(θ/2) for a bend. A blank end or a tee's branch has K = 1.</summary>
    public static double BendCoefficient(double angleRad) => 2 * Math.Sin(InRange(angleRad, 0, Math.PI + 1e-9) / 2);

    /// <summary>F = K·p·S, with the test pressure on the outer diameter. The water's momentum is left out, being small beside it.</summary>
    /// <example>A 45° bend of 2,400 mm at 20 bar pushes with 6,925 kN.</example>
    public static double ThrustN(double diameterM, double pressurePa, double coefficient = 1) =>
        NotNegative(coefficient) * NotNegative(pressurePa) * Physics.CircleAreaM2(Positive(diameterM));

    /// <summary>The concrete that holds a thrust by the friction under its own weight: V = safety·F/(μ·ρ·g).</summary>
    /// <example>100 kN with μ = 0.5, 2,300 kg/m³ and a safety factor of 1.5 needs 13.3 m³.</example>
    public static double BlockM3(double thrustN, double friction = 0.5, double safety = 1.5, double densityKgPerM3 = 2300) =>
        InRange(safety, 1, 10) * NotNegative(thrustN) / (Share(friction) * Positive(densityKgPerM3) * Physics.GravityMPerS2);

    /// <summary>A curve made by deflecting joints: R = l/(2·sin(Δθ/2)), the pipes needed and their length. For joints that allow up to 10°.</summary>
    /// <example>12 m pipes at 1.5° turn 30° with 20 pipes, on a radius of 458 m.</example>
    public static (double RadiusM, double Pipes, double LengthM) Curve(double pipeLengthM, double deflectionRad, double turnRad)
    {
        double pipes = Sizes.RoundUp(InRange(turnRad, 0, 2 * Math.PI) / Deflection(deflectionRad));
        return (Positive(pipeLengthM) / BendCoefficient(deflectionRad), pipes, pipes * pipeLengthM);
    }

    /// <summary>The settlement that one joint takes, l·tan θ, and how far its spigot then slides.</summary>
    /// <example>12 m at 1.5° takes 314 mm, and slides 4.1 mm.</example>
    public static (double SettlementM, double SlipM) Settlement(double pipeLengthM, double deflectionRad)
    {
        double settlementM = Positive(pipeLengthM) * Math.Tan(Deflection(deflectionRad));
        return (settlementM, double.Hypot(settlementM, pipeLengthM) - pipeLengthM);
    }

    private static double Deflection(double deflectionRad) => InRange(deflectionRad, 1e-4, Math.PI / 18);
}
