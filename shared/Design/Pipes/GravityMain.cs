using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>A stretch of a grade line: a pipe at its flow, a valve that drops a fixed head, or both.</summary>
public sealed record Leg(Reach? Reach, double FlowM3PerS = 0, double FixedDropM = 0)
{
    /// <summary>The head that it takes.</summary>
    public double HeadLossM => (Reach?.HeadLossM(FlowM3PerS) ?? 0) + NotNegative(FixedDropM);
}

/// <summary>Sizing and regulation of mains that run full under a difference of level.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. II; Chikh (2011), IV-8-1; Dib (2016), III.5; Belaib (2009), II.7.</remarks>
public static class GravityMain
{
    /// <summary>Abramov's table: the highest economic flow of each bore (Chikh, 2011, Annex IV).</summary>
    public static IReadOnlyList<(double MaxFlowM3PerS, double BoreM)> FlowTable { get; } =
    [
        (0.0022, 0.05), (0.0052, 0.075), (0.0091, 0.1), (0.0138, 0.125), (0.0236, 0.15), (0.044, 0.2), (0.071, 0.25), (0.103, 0.3), (0.144, 0.35), (0.217, 0.4),
        (0.505, 0.5),
    ];

    /// <summary>The bore that uses up exactly the available head.</summary>
    /// <param name="pipe">The main. Its bore is only where the search starts.</param>
    /// <example>8.365 m³/s with 122.73 m over 20,764 m, 0.5 mm rough, needs 1.711 m.</example>
    public static double ExactBoreM(Reach pipe, double flowM3PerS, double availableHeadM) => Roots.WhereRising(
        boreM => -(pipe with { BoreM = boreM }).HeadLossM(Positive(flowM3PerS)), -Positive(availableHeadM), Positive(pipe.BoreM), "bore");

    /// <summary>The smallest listed bore that passes the flow and is not too fast.</summary>
    /// <param name="undersize">The share by which a bore may fall short of the exact one.</param>
    /// <example>53 l/s with 9.5 m over 2,030 m, 0.4 mm rough, with 15 % for fittings, needs 300 mm.</example>
    public static double StandardBoreM(
        Reach pipe, double flowM3PerS, double availableHeadM, IEnumerable<double> boresM, double maxVelocityMPerS = 100, double undersize = 0) =>
        Sizes.AtLeast(Math.Max(ExactBoreM(pipe, flowM3PerS, availableHeadM) * (1 - InRange(undersize, 0, 0.1)),
            PipeFlow.BoreM(flowM3PerS, maxVelocityMPerS)), boresM);

    /// <summary>The bore that a table of highest flows gives, by default <see cref="FlowTable"/>.</summary>
    /// <example>126 l/s needs 350 mm.</example>
    public static double BoreFromTableM(double flowM3PerS, IEnumerable<(double MaxFlowM3PerS, double BoreM)>? table = null) =>
        (table ?? FlowTable).Where(row => row.MaxFlowM3PerS >= Positive(flowM3PerS)).Min(row => (double?)row.BoreM)
            ?? throw new DesignException("the flow is beyond the table");

    /// <summary>The head left after some legs.</summary>
    public static double EndHeadM(double startHeadM, IEnumerable<Leg> legs) => Finite(startHeadM) - legs.Sum(leg => leg.HeadLossM);

    /// <summary>The head that a valve must burn to hold a flow, and its loss coefficient. Throws if the head does not suffice.</summary>
    /// <example>8.365 m³/s in 20,764 m of 2,400 mm, 0.5 mm rough, under 122.73 m leaves 101.5 m, so K = 582.</example>
    public static (double HeadM, double LossCoefficient) Throttle(
        double upstreamHeadM, double downstreamHeadM, IEnumerable<Leg> legs, double flowM3PerS, double valveBoreM, double gravityMPerS2 = Physics.GravityMPerS2)
    {
        double surplusM = EndHeadM(upstreamHeadM, legs) - Finite(downstreamHeadM);
        That(surplusM >= 0, FormattableString.Invariant($"the main is {-surplusM:G4} m short of head for this flow, so there is nothing to throttle"));
        return (surplusM, Fittings.CoefficientFor(surplusM, flowM3PerS, valveBoreM, gravityMPerS2));
    }

    /// <summary>What passes a flow limiter: its setting, or less with the valve wide open if the head is short.</summary>
    public static (double FlowM3PerS, bool WideOpen) LimitedFlow(Reach pipe, double upstreamHeadM, double downstreamHeadM, double settingM3PerS)
    {
        double capacityM3PerS = pipe.CapacityM3PerS(Math.Max(0, Finite(upstreamHeadM) - Finite(downstreamHeadM)));
        return (Math.Min(capacityM3PerS, NotNegative(settingM3PerS)), capacityM3PerS < settingM3PerS);
    }
}
