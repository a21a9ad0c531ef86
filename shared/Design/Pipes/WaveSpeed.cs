namespace PumpController.Design.Pipes;

/// <summary>The speed of a pressure wave in a full pipe.</summary>
public static class WaveSpeed
{
    /// <summary>The bulk modulus of water near 20 °C.</summary>
    public const double WaterModulusPa = 2.16e9;

    /// <summary>Korteweg's formula for a thin elastic wall: a = √[(K/ρ) / (1 + K·D/(E·e))].</summary>
    /// <example>250 mm steel (E = 2e11 Pa) with a 5 mm wall gives 1,184 m/s.</example>
    public static double ElasticMPerS(
        double boreM, double wallM, double wallModulusPa, double waterModulusPa = WaterModulusPa, double densityKgPerM3 = 1000) =>
        Math.Sqrt(Require.Positive(waterModulusPa, "water modulus") / Require.Positive(densityKgPerM3, "density")
            / (1 + waterModulusPa * Require.Positive(boreM, "bore")
                / (Require.Positive(wallModulusPa, "wall modulus") * Require.Positive(wallM, "wall thickness"))));

    /// <summary>Allievi's form of the same formula: a = 9900/√(48.3 + k·D/e). For cold water.</summary>
    /// <param name="materialCoefficient">k: 0.5 for steel, 0.59 ductile iron, 1 grey iron, 4 asbestos cement, 5 concrete, 33 PVC, 83 HDPE, 500 LDPE.</param>
    /// <example>900 mm grey iron with a 12.6 mm wall gives 904.8 m/s.</example>
    public static double AllieviMPerS(double boreM, double wallM, double materialCoefficient, double waterConstant = 48.3) =>
        9900 / Math.Sqrt(Require.InRange(waterConstant, 40, 60) + Require.Positive(materialCoefficient) * Require.Positive(boreM) / Require.Positive(wallM));

    /// <summary>
    /// Salah's formula for a thin pipe that the soil stiffens: a = √(K/ρ) / √(1 + K·D·(1 − νm²)(1 − νs) / ((1 − νm²)·Es·D/2 + Em·e·(1 − νs))).
    /// </summary>
    /// <remarks>As given by Chikh (2011), VI-3.</remarks>
    /// <example>250 mm iron (1e11 Pa, 0.3) with a 6.8 mm wall, in soil of 2e8 Pa and 0.33, with K = 2.07e9 Pa, gives 1,117 m/s.</example>
    public static double BuriedMPerS(double boreM, double wallM, Elasticity pipe, Elasticity soil, double waterModulusPa = WaterModulusPa,
        double densityKgPerM3 = 1000)
    {
        double pipeTerm = 1 - Math.Pow(Require.InRange(pipe.Poisson, 0, 0.5, "the pipe's Poisson ratio"), 2);
        double soilTerm = 1 - Require.InRange(soil.Poisson, 0, 0.5, "the soil's Poisson ratio");
        double soilWallPaM = Require.NotNegative(soil.ModulusPa, "soil modulus") * Require.Positive(boreM) / (2 * soilTerm);
        double wallModulusPa = Require.Positive(pipe.ModulusPa, "pipe modulus") / pipeTerm + soilWallPaM / Require.Positive(wallM);
        return ElasticMPerS(boreM, wallM, wallModulusPa, waterModulusPa, densityKgPerM3);
    }
}

/// <summary>Young's modulus and Poisson's ratio of a wall or a soil.</summary>
public readonly record struct Elasticity(double ModulusPa, double Poisson);
