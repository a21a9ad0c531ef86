namespace PumpController.Design.Pipes;

/// <summary>Darcy-Weisbach friction in a full pipe.</summary>
public static class Friction
{
    /// <summary>2/ln 10, the c of formulas written with c·ln in place of 2·log₁₀. Some texts round it to 0.86, which adds 2 % to the factor.</summary>
    public const double LogCoefficient = 0.8685889638065036;

    /// <summary>The Darcy factor by Colebrook and White (1939). Valid for turbulent flow and relative roughness up to 0.1.</summary>
    /// <example>Re = 1e5 and ε/D = 1e-3 give 0.02217.</example>
    public static double Colebrook(double reynolds, double relativeRoughness, double logCoefficient = LogCoefficient)
    {
        double scale = Require.InRange(logCoefficient, 0.8, 0.9) / LogCoefficient;
        Require.InRange(reynolds, 2000, double.MaxValue, "Reynolds number");
        Require.InRange(relativeRoughness, 0, 0.1, "relative roughness");
        double inverseRoot = 7;
        for (int i = 0; i < 50; i++)
        {
            double previous = inverseRoot;
            inverseRoot = -2 * scale * Math.Log10(relativeRoughness / 3.7 + 2.51 * inverseRoot / reynolds);
            if (Math.Abs(inverseRoot - previous) < 1e-13)
            {
                break;
            }
        }

        return 1 / (inverseRoot * inverseRoot);
    }

    /// <summary>The Darcy factor in any regime: 64/Re below Re = 2,000, Colebrook above 4,000, and a straight line between.</summary>
    public static double Factor(double reynolds, double relativeRoughness, double logCoefficient = LogCoefficient)
    {
        Require.NotNegative(relativeRoughness);
        Require.Positive(logCoefficient);
        return Require.Positive(reynolds, "Reynolds number") switch
        {
            <= 2000 => 64 / reynolds,
            < 4000 => double.Lerp(64.0 / 2000, Colebrook(4000, relativeRoughness, logCoefficient), (reynolds - 2000) / 2000),
            _ => Colebrook(reynolds, relativeRoughness, logCoefficient),
        };
    }

    /// <summary>
    /// The factor of a fully rough pipe, by Nikuradse: (1.14 − c·ln(ε/D))⁻². Valid for relative roughness from 1e-7 to 0.1, at high Reynolds numbers.
    /// </summary>
    /// <example>ε/D = 1.6e-3 gives 0.02207.</example>
    public static double Nikuradse(double relativeRoughness, double logCoefficient = LogCoefficient) =>
        Math.Pow(1.14 - Require.InRange(logCoefficient, 0.8, 0.9) * Math.Log(Require.InRange(relativeRoughness, 1e-7, 0.1)), -2);

    /// <summary>
    /// The explicit factor of Swamee and Jain: 0.25/log₁₀²(ε/3.7D + 5.74/Re^0.9), fitted for Re from 4,000 to 1e8 and ε/D up to 0.01.
    /// Below Re = 2,000 it is 64/Re, and between the two it follows Dunlop's cubic, as in EPANET.
    /// </summary>
    /// <example>With ε/D = 2.5e-3, Re = 3,000 gives 0.03440 and Re = 50,000 gives 0.02789.</example>
    public static double SwameeJain(double reynolds, double relativeRoughness)
    {
        FlowRegime regime = PipeFlow.Regime(reynolds);
        double argument = Require.InRange(relativeRoughness, 0, 0.1) / 3.7 + 5.74 / Math.Pow(Math.Max(reynolds, 4000), 0.9);
        double inverseRoot = -2 * Math.Log10(argument);
        double turbulent = 1 / (inverseRoot * inverseRoot);
        if (regime != FlowRegime.Transitional)
        {
            return regime == FlowRegime.Laminar ? 64 / reynolds : turbulent;
        }

        // The cubic meets both laws in value and in slope.
        double slope = turbulent * (2 - 0.00514215 / (argument * inverseRoot));
        double r = reynolds / 2000;
        return 7 * turbulent - slope
            + r * (0.128 - 17 * turbulent + 2.5 * slope + r * (-0.128 + 13 * turbulent - 2 * slope + r * (0.032 - 3 * turbulent + 0.5 * slope)));
    }

    /// <summary>Lapray's transition factor, Colebrook's factor over Nikuradse's. It tends to 1 in fully rough flow.</summary>
    /// <example>Re = 269,927 and ε/D = 1.6e-3 give 1.036.</example>
    public static double TransitionFactor(double reynolds, double relativeRoughness, double logCoefficient = LogCoefficient) =>
        Colebrook(reynolds, relativeRoughness, logCoefficient) / Nikuradse(relativeRoughness, logCoefficient);

    /// <summary>Roughness that grows evenly with age, after Lamont: ε = ε₀ + α·T. For unlined metal pipes.</summary>
    /// <example>0.8 mm, growing by 0.04 mm a year, is 1.4 mm after 15 years.</example>
    public static double AgedRoughnessM(double newRoughnessM, double growthMPerYear, double years) =>
        Require.NotNegative(newRoughnessM) + Require.NotNegative(growthMPerYear) * Require.InRange(years, 0, 200);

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
        return Math.Sign(flowM3PerS) * DarcyLossM(factor, Require.NotNegative(lengthM, "length"), boreM, velocityMPerS, gravityMPerS2);
    }

    /// <summary>Darcy and Weisbach: ΔH = f·(L/D)·V²/2g.</summary>
    internal static double DarcyLossM(double factor, double lengthM, double boreM, double velocityMPerS, double gravityMPerS2) =>
        factor * lengthM / boreM * Physics.VelocityHeadM(velocityMPerS, Require.Positive(gravityMPerS2));
}
