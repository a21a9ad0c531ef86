using static PumpController.Design.Require;

namespace PumpController.Design.Pipes;

/// <summary>Three gauge pressures: steady, with surge, and on test. For a design they are DP, MDP and STP; for a component, PFA, PMA and PEA.</summary>
public readonly record struct Pressures(double SteadyPa, double SurgePa, double TestPa = 0);

/// <summary>What a pipe can stand from inside. The wall formulas are for thin walls, under a tenth of the diameter.</summary>
/// <remarks>Dib (2016), III.3.2; Zerara and Mazouzi (1983), ch. IV. Loads from soil, traffic and vacuum are not covered.</remarks>
public static class PipeStrength
{
    /// <summary>Whether DP ≤ PFA, MDP ≤ PMA and STP ≤ PEA.</summary>
    /// <example>17.2 and 30.3 bar on a pipe rated 25 and 30 bar pass when steady, and fail in surge.</example>
    public static (bool Steady, bool Surge, bool Test) Holds(Pressures design, Pressures rating) => (
        Finite(design.SteadyPa, "the steady pressure") <= Positive(rating.SteadyPa, "the steady rating"),
        Finite(design.SurgePa, "the surge pressure") <= Positive(rating.SurgePa, "the surge rating"),
        Finite(design.TestPa, "the test pressure") <= NotNegative(rating.TestPa, "the test rating"));

    /// <summary>e = p·D/(2σ·k) + c.</summary>
    /// <param name="weldFactor">k: 0.9 for X-rayed welds, and 1 for seamless pipe.</param>
    /// <example>30.3 bar in 2,400 mm, with 235 MPa, k = 0.9 and 1 mm for corrosion, needs 18.2 mm.</example>
    public static double WallM(double pressurePa, double diameterM, double allowableStressPa, double weldFactor = 1, double corrosionM = 0) =>
        NotNegative(pressurePa) * Positive(diameterM) / (2 * Positive(allowableStressPa) * Share(weldFactor)) + NotNegative(corrosionM);

    /// <summary>Its inverse: p = 2σ·k·(e − c)/D.</summary>
    /// <example>5 mm on 260 mm at 120 MPa stands 46.2 bar.</example>
    public static double AllowablePa(double wallM, double diameterM, double allowableStressPa, double weldFactor = 1, double corrosionM = 0) =>
        Positive(wallM - NotNegative(corrosionM), "the wall left after corrosion") / WallM(1, diameterM, allowableStressPa, weldFactor);
}
