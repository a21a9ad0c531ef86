namespace PumpController.Design.Pipes;

/// <summary>Darcy-Weisbach friction in a full pipe.</summary>
public static partial class Friction
{
    /// <summary>The Darcy factor by Colebrook and White (1939). Valid for turbulent flow and relative roughness up to 0.1.</summary>
    /// <example>Re = 1e5 and ε/D = 1e-3 give 0.02217.</example>
    public static double Colebrook(double reynolds, double relativeRoughness)
    {
        Require.InRange(reynolds, 2000, double.MaxValue, "Reynolds number");
        Require.InRange(relativeRoughness, 0, 0.1, "relative roughness");
        double inverseRoot = 7;
        for (int i = 0; i < 50; i++)
        {
            double previous = inverseRoot;
            inverseRoot = -2 * Math.Log10(relativeRoughness / 3.7 + 2.51 * inverseRoot / reynolds);
            if (Math.Abs(inverseRoot - previous) < 1e-13)
            {
                break;
            }
        }

        return 1 / (inverseRoot * inverseRoot);
    }

    /// <summary>The Darcy factor in any regime: 64/Re below Re = 2,000, Colebrook above 4,000, and a straight line between.</summary>
    public static double Factor(double reynolds, double relativeRoughness) => Require.Positive(reynolds, "Reynolds number") switch
    {
        <= 2000 => 64 / reynolds,
        < 4000 => double.Lerp(64.0 / 2000, Colebrook(4000, relativeRoughness), (reynolds - 2000) / 2000),
        _ => Colebrook(reynolds, relativeRoughness),
    };

    /// <summary>Head lost to friction, with the sign of the flow.</summary>
    /// <example>0.1 m³/s through 1,000 m of 0.3 m bore, 0.1 mm rough, at 1e-6 m²/s loses 5.69 m.</example>
    public static double HeadLossM(
        double flowM3PerS, double lengthM, double boreM, double roughnessM, double viscosityM2PerS, double gravityMPerS2 = Physics.GravityMPerS2)
    {
        double velocityMPerS = Math.Abs(Require.Finite(flowM3PerS, "flow")) / Physics.CircleAreaM2(Require.Positive(boreM, "bore"));
        if (velocityMPerS == 0)
        {
            return 0;
        }

        double factor = Factor(velocityMPerS * boreM / Require.Positive(viscosityM2PerS, "viscosity"), roughnessM / boreM);
        return Math.Sign(flowM3PerS) * factor * Require.NotNegative(lengthM, "length") / boreM * Physics.VelocityHeadM(velocityMPerS, gravityMPerS2);
    }
}
