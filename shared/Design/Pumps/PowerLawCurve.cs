using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>A pump's head as a formula, H = H₀ − c·Q^m, for when the catalogue gives only a few points. See <see cref="PumpCurve"/> for a full table.</summary>
/// <remarks>Belaib (2009), I.9.</remarks>
public sealed record PowerLawCurve(double ShutoffHeadM, double Coefficient, double Exponent = 2)
{
    /// <summary>The parabola through a rated point, with 4/3 of its head at shut-off and none at twice its flow.</summary>
    /// <example>78 l/s at 160 m gives H = 213.3 − 8,766·Q².</example>
    public static PowerLawCurve ThroughRated(double flowM3PerS, double headM) => Through(0, Positive(headM) + RatedRiseM(headM), flowM3PerS, headM);

    /// <summary>The curve of a given exponent through two points.</summary>
    public static PowerLawCurve Through(double firstFlowM3PerS, double firstHeadM, double secondFlowM3PerS, double secondHeadM, double exponent = 2)
    {
        double first = Math.Pow(NotNegative(firstFlowM3PerS), InRange(exponent, 0.1, 20));
        double coefficient = (Positive(firstHeadM) - NotNegative(secondHeadM)) / (Math.Pow(NotNegative(secondFlowM3PerS), exponent) - first);
        That(coefficient > 0 && double.IsFinite(coefficient), "a pump's head must fall as its flow rises");
        return new(firstHeadM + coefficient * first, coefficient, exponent);
    }

    /// <summary>The curve through shut-off and two more points: m = ln((H₀ − H₂)/(H₀ − H₁))/ln(Q₂/Q₁).</summary>
    /// <example>180 m, then 144 m at 161.5 l/s and 90 m at 240 l/s, give m = 2.313.</example>
    public static PowerLawCurve ThroughThree(double shutoffHeadM, double firstFlowM3PerS, double firstHeadM, double secondFlowM3PerS, double secondHeadM)
    {
        That(shutoffHeadM > firstHeadM && firstHeadM > secondHeadM && secondFlowM3PerS > firstFlowM3PerS, "a pump's head must fall as its flow rises");
        double exponent = Math.Log((shutoffHeadM - secondHeadM) / (shutoffHeadM - firstHeadM)) / Math.Log(secondFlowM3PerS / Positive(firstFlowM3PerS));
        return Through(firstFlowM3PerS, firstHeadM, secondFlowM3PerS, secondHeadM, exponent);
    }

    /// <summary>The head at a flow.</summary>
    public double HeadM(double flowM3PerS) => Positive(ShutoffHeadM) - Positive(Coefficient) * Math.Pow(NotNegative(flowM3PerS), Positive(Exponent));

    /// <summary>The same pump at a fraction of its speed, by the affinity laws.</summary>
    public PowerLawCurve AtSpeed(double speed) => new(ShutoffHeadM * Positive(speed) * speed, Coefficient * Math.Pow(speed, 2 - Exponent), Exponent);

    /// <summary>How far the head rises from a rated point to shut-off, when nothing else is known of the pump.</summary>
    internal static double RatedRiseM(double ratedHeadM) => ratedHeadM / 3;
}
