using static PumpController.Design.Require;

namespace PumpController.Design.Storage;

/// <summary>The size and the filling of tanks and sumps with vertical walls.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. III and V; Chikh (2011), ch. III; Belaib (2009), II.7.</remarks>
public static class Reservoir
{
    /// <summary>The volume that holds a flow for a time: a transfer sump, or a tank sized in hours of demand.</summary>
    /// <example>An hour of 30 l/s is 108 m³.</example>
    public static double RetentionM3(double flowM3PerS, double timeS, double peakFactor = 1) =>
        NotNegative(flowM3PerS) * NotNegative(timeS) * Positive(peakFactor);

    /// <summary>The volume to build: balancing plus fire reserve, less what exists, and never below zero.</summary>
    /// <example>1,080 m³ with 120 m³ for fire is 1,200 m³.</example>
    public static double RequiredM3(double balancingM3, double fireReserveM3, double existingM3 = 0) =>
        Math.Max(0, NotNegative(balancingM3) + NotNegative(fireReserveM3) - NotNegative(existingM3));

    /// <summary>The least volume between start and stop levels: V = Q·T/4, T being the shortest cycle. The worst inflow is half the pump's flow.</summary>
    /// <example>50 l/s with 6 starts an hour needs 7.5 m³.</example>
    public static double CyclingM3(double pumpFlowM3PerS, double startsPerHour) => NotNegative(pumpFlowM3PerS) * 3600 / Positive(startsPerHour) / 4;

    /// <summary>A round tank's plan area, diameter and depth of fire reserve.</summary>
    /// <example>1,000 m³, 6 m deep, is 14.57 m across, and 120 m³ stand 0.72 m deep in it.</example>
    public static (double AreaM2, double DiameterM, double FireDepthM) Geometry(double volumeM3, double depthM, double fireReserveM3 = 0)
    {
        double areaM2 = Positive(volumeM3) / Positive(depthM);
        return (areaM2, Physics.CircleDiameterM(areaM2), InRange(fireReserveM3, 0, volumeM3) / areaM2);
    }

    /// <summary>The volume of a round tank, or of a length of pipe.</summary>
    /// <example>30 m across and 7 m deep holds 4,948 m³.</example>
    public static double CylinderM3(double diameterM, double heightM) => Physics.CircleAreaM2(Positive(diameterM)) * NotNegative(heightM);

    /// <summary>The level after a time, held between empty and full.</summary>
    public static double LevelAfterM(double areaM2, double levelM, double minLevelM, double maxLevelM, double netInflowM3PerS, double timeS) =>
        Math.Clamp(InRange(levelM, minLevelM, maxLevelM) + Finite(netInflowM3PerS) * NotNegative(timeS) / Positive(areaM2), minLevelM, maxLevelM);

    /// <summary>The time until a steady net inflow fills the tank, or a net outflow (negative) empties it.</summary>
    /// <example>707 m² losing 53 l/s falls from 6.5 m to 0.5 m in 22.2 hours.</example>
    public static double TimeToLimitS(double areaM2, double levelM, double minLevelM, double maxLevelM, double netInflowM3PerS)
    {
        That(Finite(netInflowM3PerS) != 0, "with no net flow the level never moves");
        return Math.Abs(((netInflowM3PerS > 0 ? maxLevelM : minLevelM) - InRange(levelM, minLevelM, maxLevelM)) * Positive(areaM2) / netInflowM3PerS);
    }

    /// <summary>The share of a dam's capacity lost to silt.</summary>
    /// <example>280 hm³ that has become 278.9 hm³ has lost 0.39 %.</example>
    public static double Siltation(double initialM3, double presentM3) => 1 - InRange(presentM3, 0, Positive(initialM3)) / initialM3;
}
