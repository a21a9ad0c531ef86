namespace PumpController.Design;

/// <summary>Constants that the methods share.</summary>
public static class Physics
{
    /// <summary>Gravity, as hydraulic practice rounds it.</summary>
    public const double GravityMPerS2 = 9.81;

    /// <summary>The standard atmosphere at sea level.</summary>
    public const double SeaLevelPressurePa = 101_325;

    /// <summary>Air pressure at an altitude, by the International Standard Atmosphere. Valid from -500 to 11,000 m.</summary>
    /// <example>At 1,000 m it is 89,875 Pa.</example>
    public static double AtmosphericPressurePa(double altitudeM) =>
        SeaLevelPressurePa * Math.Pow(1 - 2.25577e-5 * Require.InRange(altitudeM, -500, 11_000, "altitude in m"), 5.25588);

    /// <summary>The diameter of a circle of a given area.</summary>
    public static double CircleDiameterM(double areaM2) => Math.Sqrt(4 * Require.NotNegative(areaM2) / Math.PI);

    /// <summary>The area of a circle.</summary>
    public static double CircleAreaM2(double diameterM) => Math.PI * diameterM * diameterM / 4;

    /// <summary>V²/2g.</summary>
    public static double VelocityHeadM(double velocityMPerS, double gravityMPerS2 = GravityMPerS2) =>
        velocityMPerS * velocityMPerS / (2 * gravityMPerS2);
}
