using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Surge.ByHand;

/// <summary>An air vessel by Vibert's method.</summary>
/// <param name="AirRatio">U₀/(L·S).</param>
/// <param name="MinRatio">Zmin/Z₀.</param>
public readonly record struct VibertVessel(double AirRatio, double MinRatio, double AirM3, double MaxAirM3);

/// <summary>Vibert's chart in closed form: a rigid column, no friction and isothermal air. It suits small plants, and oversizes large ones.</summary>
/// <remarks>Chikh (2011), VI-1; Dib (2016), VI.4.</remarks>
public static class Vibert
{
    /// <summary>With F(x) = x − 1 − ln x: U₀/(L·S) = (V²/2g)/(Z₀·F(Z₀/Zmax)), and Z₀/Zmin is the other root of F(x) = F(Z₀/Zmax).</summary>
    /// <param name="maxAbsoluteHeadM">The highest head to be allowed, which is the pipe's rating and not the unprotected peak.</param>
    /// <example>0.88 m/s in 2,882 m of 0.049 m², between 57.7 and 157.9 m, needs 0.260 m³ of air, which grows to 0.552 m³.</example>
    public static VibertVessel Size(double lengthM, double areaM2, double velocityMPerS, double staticAbsoluteHeadM, double maxAbsoluteHeadM)
    {
        static double Work(double expansion) => expansion - 1 - Math.Log(expansion);
        That(Positive(maxAbsoluteHeadM) > 1.0001 * Positive(staticAbsoluteHeadM), "the highest head must be above the static head");
        double work = Work(staticAbsoluteHeadM / maxAbsoluteHeadM);
        double expansion = Roots.WhereRising(Work, work, 1, "lowest head");
        return FromChart(lengthM, areaM2, Physics.VelocityHeadM(Positive(velocityMPerS)) / staticAbsoluteHeadM / work, 1 / expansion);
    }

    /// <summary>The volumes from the two readings of the chart: U₀ = ratio·L·S, and Umax = U₀·Z₀/Zmin by Boyle's law.</summary>
    public static VibertVessel FromChart(double lengthM, double areaM2, double airRatio, double minRatio)
    {
        double airM3 = Positive(airRatio) * Positive(lengthM) * Positive(areaM2);
        return new(airRatio, minRatio, airM3, airM3 / Share(minRatio));
    }

    /// <summary>A first guess at the running air: a seventieth to a fortieth of the main's volume (Zerara and Mazouzi, 1983, ch. IV).</summary>
    /// <example>55.7 m³ of main gives 0.80 to 1.39 m³.</example>
    public static (double MinM3, double MaxM3) FirstGuess(double pipeVolumeM3, double smallDivisor = 40, double largeDivisor = 70) =>
        (Positive(pipeVolumeM3) / InRange(largeDivisor, Positive(smallDivisor), 1e6), pipeVolumeM3 / smallDivisor);
}
