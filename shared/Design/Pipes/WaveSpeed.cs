namespace PumpController.Design.Pipes;

/// <summary>The speed of a pressure wave in a full pipe.</summary>
public static partial class WaveSpeed
{
    /// <summary>The bulk modulus of water near 20 °C.</summary>
    public const double WaterModulusPa = 2.16e9;

    /// <summary>Korteweg's formula for a thin elastic wall: a = √[(K/ρ) / (1 + K·D/(E·e))].</summary>
    /// <example>250 mm steel (E = 2e11 Pa) with a 5 mm wall gives 1,184 m/s.</example>
    public static double ElasticMPerS(
        double boreM, double wallM, double wallModulusPa, double waterModulusPa = WaterModulusPa, double densityKgPerM3 = 1000) =>
        Math.Sqrt(Require.Positive(waterModulusPa, "water modulus") / Require.Positive(densityKgPerM3, "density")
            / (1 + waterModulusPa * Require.Positive(boreM, "bore") / (Require.Positive(wallModulusPa, "wall modulus") * Require.Positive(wallM, "wall thickness"))));
}
