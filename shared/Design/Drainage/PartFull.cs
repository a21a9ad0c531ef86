using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Drainage;

/// <summary>A round pipe that runs part full, by Manning with a constant roughness. Shares are of the full-bore values.</summary>
/// <remarks>Taiebi and Yahia (1984), ch. VIII, whose chart these formulas replace.</remarks>
public static class PartFull
{
    /// <summary>The depth at which the flow is greatest, 7.6 % above the full-bore flow.</summary>
    public const double DepthShareOfMostFlow = 0.938;

    /// <summary>The angle that the water's surface subtends: φ = 2·acos(1 − 2h/D).</summary>
    public static double AngleRad(double depthShare) => 2 * Math.Acos(1 - 2 * InRange(depthShare, 0, 1));

    /// <summary>(φ − sin φ)/2π.</summary>
    public static double AreaShare(double depthShare) => (AngleRad(depthShare) - Math.Sin(AngleRad(depthShare))) / (2 * Math.PI);

    /// <summary>Its inverse.</summary>
    public static double DepthShareOfArea(double areaShare) =>
        InRange(areaShare, 0, 1) is 0 or 1 ? areaShare : Roots.Between(depth => AreaShare(depth) - areaShare, 0, 1, "depth");

    /// <summary>(1 − sin φ/φ)^(2/3).</summary>
    public static double VelocityShare(double depthShare) => AngleRad(depthShare) is > 0 and var angle ? Math.Pow(1 - Math.Sin(angle) / angle, 2.0 / 3) : 0;

    /// <summary>The product of the two.</summary>
    public static double FlowShare(double depthShare) => VelocityShare(depthShare) * AreaShare(depthShare);

    /// <summary>The depth of a flow. Throws where the pipe would surcharge.</summary>
    /// <example>A tenth of the full flow runs at 21 % of the depth and 64 % of the velocity.</example>
    public static double DepthShareOfFlow(double flowShare)
    {
        That(NotNegative(flowShare) <= FlowShare(DepthShareOfMostFlow),
            FormattableString.Invariant($"the pipe surcharges: the flow is {flowShare:G3} times its full-bore flow"));
        return Roots.Between(depth => FlowShare(depth) - flowShare, 0, DepthShareOfMostFlow, "depth");
    }
}
