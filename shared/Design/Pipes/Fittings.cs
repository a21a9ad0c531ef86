using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>Local losses, for turbulent flow through fittings that are well apart.</summary>
/// <remarks>Belaib (2009), I.6 and Table 5.</remarks>
public static class Fittings
{
    /// <summary>Usual loss coefficients. Valves are fully open.</summary>
    public static IReadOnlyDictionary<string, double> Coefficients { get; } = new (string Name, double Loss)[]
    {
        ("globe valve", 10), ("angle valve", 5), ("swing check valve", 2.5), ("gate valve", 0.2), ("short bend", 0.9), ("medium bend", 0.8), ("long bend", 0.6),
        ("45° bend", 0.4), ("180° bend", 2.2), ("tee run", 0.6), ("tee branch", 1.8), ("square entrance", 0.5), ("exit", 1),
    }.ToDictionary(fitting => fitting.Name, fitting => fitting.Loss);

    /// <summary>R in ΔH = R·Q²: K/(2g·A²).</summary>
    public static double ResistanceS2PerM5(double lossCoefficient, double boreM, double gravityMPerS2 = Physics.GravityMPerS2) =>
        HeadLossM(lossCoefficient, 1, boreM, gravityMPerS2);

    /// <summary>ΔH = K·V²/2g.</summary>
    /// <example>K = 6 at 326 l/s in 600 mm loses 0.407 m.</example>
    public static double HeadLossM(double lossCoefficient, double flowM3PerS, double boreM, double gravityMPerS2 = Physics.GravityMPerS2) =>
        NotNegative(lossCoefficient) * Physics.VelocityHeadM(PipeFlow.VelocityMPerS(flowM3PerS, boreM), Positive(gravityMPerS2));

    /// <summary>The K that loses a given head.</summary>
    public static double CoefficientFor(double headLossM, double flowM3PerS, double boreM, double gravityMPerS2 = Physics.GravityMPerS2) =>
        NotNegative(headLossM) / HeadLossM(1, Positive(flowM3PerS), boreM, gravityMPerS2);

    /// <summary>The length of pipe that loses as much: Le = K·D/f.</summary>
    /// <example>K = 6 in 600 mm with f = 0.01697 is 212 m.</example>
    public static double EquivalentLengthM(double lossCoefficient, double boreM, double frictionFactor) =>
        NotNegative(lossCoefficient) * Positive(boreM) / Positive(frictionFactor);

    /// <summary>A valve's K from the flow that it passes under a pressure drop: K = 2Δp·A²/(ρ·Q²). Kv is that flow at 1 bar.</summary>
    /// <example>1 m³/s under 1 kPa through a bore of 1 m is K = 1.234.</example>
    public static double FromFlowCoefficient(double flowM3PerS, double dropPa, double boreM, double densityKgPerM3 = 1000) =>
        CoefficientFor(Positive(dropPa) / (Positive(densityKgPerM3) * Physics.GravityMPerS2), flowM3PerS, boreM);

    /// <summary>
    /// The length of one pipe that loses as much as several in series, each at its own flow: Le = factor × Σ(J·L)/Je.
    /// It keeps neither their wave travel time nor their inertia (Zerara and Mazouzi, 1983, ch. IV).
    /// </summary>
    public static double SeriesLengthM(IEnumerable<(Reach Reach, double FlowM3PerS)> pipes, FrictionLaw law, double boreM, double flowM3PerS,
        double factor = 1) =>
        Positive(factor) * pipes.Sum(pipe => pipe.Reach.FrictionM(pipe.FlowM3PerS)) / law.Gradient(Positive(flowM3PerS), boreM);
}
