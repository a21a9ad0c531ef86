using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>The swing about the static head when a flow stops.</summary>
/// <param name="AtmosphericHeadM">What is added to make heads absolute.</param>
public readonly record struct SurgeSwing(double StaticHeadM, double SurgeM, double AtmosphericHeadM = 10)
{
    /// <summary>The highest gauge head.</summary>
    public double MaxM => StaticHeadM + SurgeM;

    /// <summary>The lowest gauge head. Below about -10 m the column separates instead.</summary>
    public double MinM => StaticHeadM - SurgeM;

    /// <summary>Z₀.</summary>
    public double StaticAbsoluteM => StaticHeadM + AtmosphericHeadM;

    /// <summary>Zmax.</summary>
    public double MaxAbsoluteM => MaxM + AtmosphericHeadM;

    /// <summary>Zmin.</summary>
    public double MinAbsoluteM => MinM + AtmosphericHeadM;

    /// <summary>Zmax/Z₀, with which Vibert's chart is entered.</summary>
    public double MaxRatio => MaxAbsoluteM / Positive(StaticAbsoluteM, "the absolute static head");
}

/// <summary>The first estimates of water hammer, for one uniform pipe without friction or column separation.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. IV; Chikh (2011), VI-1; Belaib (2009), I.10.</remarks>
public static class Joukowsky
{
    /// <summary>θ = 2L/a.</summary>
    /// <example>19,550 m at 904.8 m/s takes 43.2 s.</example>
    public static double ReturnTimeS(double lengthM, double waveSpeedMPerS) => 2 * Positive(lengthM) / Positive(waveSpeedMPerS);

    /// <summary>The period of the oscillation, 4L/a.</summary>
    public static double PeriodS(double lengthM, double waveSpeedMPerS) => 2 * ReturnTimeS(lengthM, waveSpeedMPerS);

    /// <summary>ΔH = a·V/g, for a stop within the return time.</summary>
    /// <example>1,117 m/s and 0.88 m/s give 100.2 m.</example>
    public static double SurgeM(double waveSpeedMPerS, double velocityMPerS, double gravityMPerS2 = Physics.GravityMPerS2) =>
        Positive(waveSpeedMPerS) * NotNegative(velocityMPerS) / Positive(gravityMPerS2);

    /// <summary>B = a/(g·S): the head that each m³/s of sudden change makes.</summary>
    public static double ImpedanceSPerM2(double waveSpeedMPerS, double boreM, double gravityMPerS2 = Physics.GravityMPerS2) =>
        SurgeM(waveSpeedMPerS, 1 / Physics.CircleAreaM2(Positive(boreM)), gravityMPerS2);

    /// <summary>
    /// Joukowsky's surge for a rapid stop, and Michaud's 2L·V/(g·T) for a slower one. Michaud needs the flow to fall evenly, which a steady valve stroke does
    /// not do.
    /// </summary>
    /// <example>1.153 m/s in 7,941 m, stopped in 60 s, gives 31.1 m.</example>
    public static (double SurgeM, bool Rapid) OfStop(double lengthM, double waveSpeedMPerS, double velocityMPerS, double stopTimeS,
        double gravityMPerS2 = Physics.GravityMPerS2)
    {
        double returnS = ReturnTimeS(lengthM, waveSpeedMPerS);
        return (SurgeM(waveSpeedMPerS, velocityMPerS, gravityMPerS2) * returnS / Math.Max(returnS, NotNegative(stopTimeS)), stopTimeS < returnS);
    }

    /// <summary>The highest pressure: static head, steady loss and surge together.</summary>
    public static double TotalPressurePa(double staticHeadM, double headLossM, double surgeM) =>
        1000 * Physics.GravityMPerS2 * (Finite(staticHeadM) + NotNegative(headLossM) + NotNegative(surgeM));
}
