using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Works;

/// <summary>Sacrificial anodes for buried steel. They suit short, small pipes; long ones and stray currents call for impressed current.</summary>
/// <remarks>Zerara and Mazouzi (1983), ch. IV. Steel is protected at −0.850 V or below, against a copper sulphate electrode.</remarks>
public static class CathodicProtection
{
    /// <summary>The molar mass of magnesium, whose valence is 2.</summary>
    public const double MagnesiumKgPerMol = 0.0243;

    /// <summary>The current that a pipe needs: π·D·L × the current density.</summary>
    public static double CurrentA(double diameterM, double lengthM, double densityAPerM2) =>
        Math.PI * Positive(diameterM) * Positive(lengthM) * Positive(densityAPerM2);

    /// <summary>The anodes that give a current, exactly and rounded up.</summary>
    /// <example>1,232 m of 150 mm at 0.5 mA/m² needs 0.29 A, so 3 anodes of 0.1 A.</example>
    public static (double Exact, double Whole) Anodes(double currentA, double anodeCurrentA) =>
        (NotNegative(currentA) / Positive(anodeCurrentA), Sizes.RoundUp(currentA / anodeCurrentA));

    /// <summary>The metal used up, by Faraday's law: I·t·M/(F·z). Real magnesium yields about half of that charge.</summary>
    /// <example>0.1 A for ten years takes 3.97 kg of magnesium.</example>
    public static double AnodeMassKg(double currentA, double timeS, double molarMassKgPerMol = MagnesiumKgPerMol, double valence = 2,
        double faradayCPerMol = 96_485) =>
        NotNegative(currentA) * NotNegative(timeS) * Positive(molarMassKgPerMol) / (Positive(faradayCPerMol) * Positive(valence));
}
