using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>A length of pipe of one bore under a friction law.</summary>
/// <param name="LossFactor">What friction is multiplied by to allow for fittings: 1.15 adds 15 %.</param>
/// <example>53 l/s through 2,030 m of 250 mm, 0.4 mm rough, with a factor of 1.15, loses 12.7 m.</example>
public sealed record Reach(double BoreM, double LengthM, FrictionLaw Law, double LossFactor = 1)
{
    /// <summary>The same with the fittings given as a share of friction.</summary>
    public Reach WithFittings(double share) => this with { LossFactor = 1 + NotNegative(share, "the fittings' share") };

    /// <summary>The length that would lose as much by friction alone.</summary>
    public double EquivalentLengthM => Positive(LossFactor) * Positive(LengthM);

    /// <summary>Its cross-section.</summary>
    public double AreaM2 => Physics.CircleAreaM2(Positive(BoreM));

    /// <summary>The water that it holds.</summary>
    public double VolumeM3 => AreaM2 * Positive(LengthM);

    /// <summary>The mean velocity.</summary>
    public double VelocityMPerS(double flowM3PerS) => PipeFlow.VelocityMPerS(flowM3PerS, BoreM);

    /// <summary>The friction in each metre.</summary>
    public double Gradient(double flowM3PerS) => Law.Gradient(flowM3PerS, BoreM);

    /// <summary>Friction alone, with the sign of the flow.</summary>
    public double FrictionM(double flowM3PerS) => Gradient(flowM3PerS) * Positive(LengthM);

    /// <summary>Friction and fittings, with the sign of the flow.</summary>
    public double HeadLossM(double flowM3PerS) => Gradient(flowM3PerS) * EquivalentLengthM;

    /// <summary>The system curve: the head that drives a flow up a static lift.</summary>
    public double HeadNeededM(double flowM3PerS, double staticHeadM) => Finite(staticHeadM) + HeadLossM(flowM3PerS);

    /// <summary>R in ΔH = R·Q², at a flow. At 1 m³/s it is also the K in ΔH = K·Q^β of a monomial law.</summary>
    public double ResistanceS2PerM5(double flowM3PerS = 1) => HeadLossM(Positive(flowM3PerS)) / (flowM3PerS * flowM3PerS);

    /// <summary>The flow that uses up a head.</summary>
    /// <example>122.73 m over 20,764 m of 2,300 mm, 0.5 mm rough, passes 18.09 m³/s.</example>
    public double CapacityM3PerS(double headM) => NotNegative(headM, "the available head") == 0 ? 0 : Roots.WhereRising(HeadLossM, headM, AreaM2, "flow");
}
