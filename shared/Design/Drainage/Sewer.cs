using PumpController.Design.Pipes;
using static PumpController.Design.Require;

namespace PumpController.Design.Drainage;

/// <summary>What a round sewer carries when it runs just full.</summary>
/// <remarks>Taiebi and Yahia (1984), ch. VIII and IX.</remarks>
public readonly record struct Sewer(double BoreM, double FullFlowM3PerS, double FullVelocityMPerS)
{
    /// <summary>By Manning and Strickler: V = K·(D/4)^(2/3)·√J.</summary>
    /// <example>250 mm at 0.571 % with K = 70 carries 40.9 l/s.</example>
    public static Sewer ByManning(double boreM, double slope, double strickler) => At(boreM, Trapezoid.ManningMPerS(Positive(boreM) / 4, slope, strickler));

    /// <summary>By any friction law of a full pipe, such as Colebrook's with 1.5 mm.</summary>
    /// <example>The same pipe, 1.5 mm rough at 1.31e-6 m²/s, carries 45.5 l/s.</example>
    public static Sewer ByLaw(double boreM, double slope, FrictionLaw law) =>
        At(boreM, PipeFlow.VelocityMPerS(new Reach(boreM, 1, law).CapacityM3PerS(Share(slope)), boreM));

    /// <summary>The share of the water supplied at the peak that comes back as sewage.</summary>
    /// <example>80 % of 0.833 l/s is 0.667 l/s.</example>
    public static double WastewaterM3PerS(double peakSupplyM3PerS, double returnShare = 0.8) => NotNegative(peakSupplyM3PerS) * Share(returnShare);

    /// <summary>The velocity at a tenth of the full flow, and whether it keeps the pipe clean.</summary>
    /// <example>0.93 m/s when full falls to 0.595 m/s, just short of 0.6.</example>
    public static (double VelocityMPerS, bool Passes) SelfCleansing(double fullVelocityMPerS, double flowShare = 0.1, double requiredMPerS = 0.6)
    {
        double velocityMPerS = Positive(fullVelocityMPerS) * PartFull.VelocityShare(PartFull.DepthShareOfFlow(flowShare));
        return (velocityMPerS, velocityMPerS >= NotNegative(requiredMPerS));
    }

    /// <summary>A flushing tank: a tenth of the pipe that it sweeps, and that volume raised to a minimum. A flush acts over 100 m at most.</summary>
    /// <example>100 m of 250 mm needs 0.49 m³, so 0.5 m³ is built.</example>
    public static (double NeededM3, double BuiltM3) FlushingTank(double boreM, double lengthM, double share = 0.1, double minimumM3 = 0.5)
    {
        double neededM3 = Share(share) * Physics.CircleAreaM2(Positive(boreM)) * Positive(lengthM);
        return (neededM3, Math.Max(neededM3, NotNegative(minimumM3)));
    }

    /// <summary>How a smaller flow runs in it.</summary>
    public SewerFlow Carrying(double flowM3PerS)
    {
        double flowShare = NotNegative(flowM3PerS) / Positive(FullFlowM3PerS);
        double depthShare = PartFull.DepthShareOfFlow(flowShare);
        return new(flowShare, depthShare, PartFull.VelocityShare(depthShare), depthShare * BoreM, PartFull.VelocityShare(depthShare) * FullVelocityMPerS);
    }

    private static Sewer At(double boreM, double velocityMPerS) => new(boreM, velocityMPerS * Physics.CircleAreaM2(boreM), velocityMPerS);
}

/// <summary>A part-full flow. Shares are of the full-bore values.</summary>
public readonly record struct SewerFlow(double FlowShare, double DepthShare, double VelocityShare, double DepthM, double VelocityMPerS);
