using static PumpController.Design.Require;

namespace PumpController.Design.Works;

/// <summary>A plate on a spring that stops a pump when the far valve shuts and the head rises.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. V, who did not test it.</remarks>
public static class PressureSwitch
{
    /// <summary>F = ρ·g·(H + Δh)·π·d²/4, and the stiffness F/travel.</summary>
    /// <example>A 20 mm plate under 95.97 + 5 m takes 311 N.</example>
    public static (double ForceN, double StiffnessNPerM) Spring(
        double plateDiameterM, double headM, double extraHeadM, double travelM, double densityKgPerM3 = 1000, double gravityMPerS2 = Physics.GravityMPerS2)
    {
        double forceN = Laying.ThrustN(plateDiameterM, Positive(densityKgPerM3) * Positive(gravityMPerS2) * (NotNegative(headM) + NotNegative(extraHeadM)));
        return (forceN, forceN / Positive(travelM));
    }
}
