using PumpController.Design.Numerics;
using PumpController.Design.Pipes;
using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>A flow, and the head that goes with it.</summary>
public readonly record struct DutyPoint(double FlowM3PerS, double HeadM)
{
    /// <summary>The slope of the line from the origin through it, along which trimming moves a point.</summary>
    public double SlopeSPerM2 => HeadM / Positive(FlowM3PerS);
}

/// <summary>A pump that lifts from its own water level through its own pipe to a common main.</summary>
/// <param name="HeadM">Its head at a flow.</param>
public sealed record PumpBranch(Func<double, double> HeadM, double WaterLevelM, Reach Pipe);

/// <summary>Where pumps run. A curve is any function from flow to head, such as <see cref="PumpCurve.HeadM"/> or <see cref="PowerLawCurve.HeadM"/>.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. III; Chikh (2011), V-8; Dib (2016), ch. IV. For curves that fall as flow rises.</remarks>
public static class PumpDuty
{
    /// <summary>The system curve H = Hg + R·Q².</summary>
    public static Func<double, double> SystemCurve(double staticHeadM, double resistanceS2PerM5) =>
        flowM3PerS => Finite(staticHeadM) + NotNegative(resistanceS2PerM5) * NotNegative(flowM3PerS) * flowM3PerS;

    /// <summary>The curve of pumps in series, whose heads add at one flow.</summary>
    public static Func<double, double> InSeries(params IReadOnlyList<Func<double, double>> pumps) => flowM3PerS => pumps.Sum(pump => pump(flowM3PerS));

    /// <summary>The total flow and the head at which like pumps in parallel meet a system curve.</summary>
    /// <example>Five pumps of H = 218.5 − 19.54·q² against H = 152.2 + 0.362·Q² give 7.62 m³/s at 173.2 m.</example>
    public static DutyPoint Find(Func<double, double> pump, Func<double, double> system, int inParallel = 1)
    {
        That(pump(0) > system(0), FormattableString.Invariant($"the pump's {pump(0):G5} m at shut-off does not reach the static head of {system(0):G5} m"));
        double flowM3PerS = Roots.WhereRising(flow => system(flow) - pump(Tally.EqualPart(flow, inParallel)), 0, 1e-3, "duty point");
        return new(flowM3PerS, system(flowM3PerS));
    }

    /// <summary>Unlike pumps on one main: each one's flow, and the head where their pipes meet. A pump that cannot reach that head gives nothing.</summary>
    public static (IReadOnlyList<double> FlowsM3PerS, double JunctionHeadM) OfBranches(IReadOnlyList<PumpBranch> branches, Reach common, double deliveryLevelM)
    {
        double[] Flows(double headM) => [.. branches.Select(branch => branch.HeadM(0) <= headM - branch.WaterLevelM
            ? 0
            : Find(branch.HeadM, flow => branch.Pipe.HeadNeededM(flow, headM - branch.WaterLevelM)).FlowM3PerS)];

        double highestM = branches.Select(branch => branch.WaterLevelM + branch.HeadM(0)).DefaultIfEmpty(double.MinValue).Max();
        That(highestM > Finite(deliveryLevelM), "no pump reaches the delivery level");
        double junctionM = Roots.Between(headM => common.HeadNeededM(Flows(headM).Sum(), deliveryLevelM) - headM, deliveryLevelM, highestM, "junction head");
        return (Flows(junctionM), junctionM);
    }

    /// <summary>The affinity laws: at a fraction of the speed, flow goes as that fraction and head as its square.</summary>
    /// <example>161.5 l/s at 144 m becomes 145.4 l/s at 116.6 m at 90 %.</example>
    public static DutyPoint AtSpeed(DutyPoint point, double speed) =>
        new(NotNegative(point.FlowM3PerS, "flow") * Positive(speed), Finite(point.HeadM, "head") * speed * speed);
}
