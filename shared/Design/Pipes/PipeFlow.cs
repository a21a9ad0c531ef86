using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>The kind of flow in a pipe.</summary>
public enum FlowRegime
{
    /// <summary>Below a Reynolds number of 2,000.</summary>
    Laminar,

    /// <summary>From 2,000 to 4,000.</summary>
    Transitional,

    /// <summary>Above 4,000.</summary>
    Turbulent,
}

/// <summary>The basic quantities of a full round pipe.</summary>
/// <remarks>Belaib (2009), ch. I.</remarks>
public static class PipeFlow
{
    /// <summary>V = 4Q/πD².</summary>
    /// <example>282 l/s in 600 mm runs at 0.997 m/s.</example>
    public static double VelocityMPerS(double flowM3PerS, double boreM) => Finite(flowM3PerS) / Physics.CircleAreaM2(Positive(boreM));

    /// <summary>The bore in which a flow has a chosen velocity.</summary>
    /// <example>8.365 m³/s at 1.85 m/s needs 2.40 m.</example>
    public static double BoreM(double flowM3PerS, double velocityMPerS) => Physics.CircleDiameterM(Positive(flowM3PerS) / Positive(velocityMPerS));

    /// <summary>Re = V·D/ν.</summary>
    public static double Reynolds(double flowM3PerS, double boreM, double viscosityM2PerS) =>
        Math.Abs(VelocityMPerS(flowM3PerS, boreM)) * boreM / Positive(viscosityM2PerS);

    /// <summary>The regime at a Reynolds number.</summary>
    public static FlowRegime Regime(double reynolds) =>
        Positive(reynolds, "Reynolds number") switch { < 2000 => FlowRegime.Laminar, <= 4000 => FlowRegime.Transitional, _ => FlowRegime.Turbulent };

    /// <summary>H = z + p/γ + V²/2g. A pump's measured head is this at its outlet less this at its inlet.</summary>
    public static double TotalHeadM(double levelM, double pressureHeadM, double velocityMPerS) =>
        Finite(levelM) + Finite(pressureHeadM) + Physics.VelocityHeadM(Finite(velocityMPerS));

    /// <summary>The gauge pressure under a grade line, in metres of water.</summary>
    public static double PressureHeadM(double headM, double levelM) => Finite(headM) - Finite(levelM);

    /// <summary>The shear on the wall: τ₀ = γ·ΔH·D/4L.</summary>
    /// <example>15.21 m lost in 7,941 m of 600 mm is 2.82 Pa.</example>
    public static double WallShearPa(double headLossM, double lengthM, double boreM, double specificWeightNPerM3 = 9810) =>
        Positive(specificWeightNPerM3) * NotNegative(headLossM) * Positive(boreM) / (4 * Positive(lengthM));

    /// <summary>The flow of a leak, a nozzle or a sprinkler: q = C·p^γ, with p in metres. Nothing flows without pressure.</summary>
    /// <example>C = 0.0005 under 94.6 m gives 4.86 l/s.</example>
    public static double EmitterM3PerS(double coefficient, double pressureHeadM, double exponent = 0.5) =>
        NotNegative(coefficient) * Math.Pow(Math.Max(0, Finite(pressureHeadM)), InRange(exponent, 0.1, 3));
}
