using PumpController.Design.Numerics;
using static PumpController.Design.Require;

namespace PumpController.Design.Pumps;

/// <summary>Cavitation, and how high a pump may stand. Heads are in metres of water.</summary>
/// <remarks>Chikh (2011), V-10; Dib (2016), IV.5.</remarks>
public static class Suction
{
    /// <summary>The straight-line rule 10.33 − 0.00139·z, for up to 4,000 m. It reads lower than <see cref="Physics.AtmosphericPressurePa"/>.</summary>
    /// <example>At 200 m it gives 10.05 m.</example>
    public static double AtmosphericHeadM(double altitudeM) => 10.33 - 0.00139 * InRange(altitudeM, -500, 4000);

    /// <summary>NPSHa = atmosphere + water above the pump − suction loss − vapour head.</summary>
    /// <example>10.02 + 3 − 0.1 − 0.24 = 12.68 m.</example>
    public static double NpshAvailableM(double atmosphericHeadM, double waterAbovePumpM, double suctionLossM, double vapourHeadM) =>
        Positive(atmosphericHeadM) + Finite(waterAbovePumpM) - NotNegative(suctionLossM) - NotNegative(vapourHeadM);

    /// <summary>The height that a pump may stand above the water; negative where it must be flooded.</summary>
    /// <param name="velocityMPerS">The inlet velocity, if its head is to be kept as a further margin.</param>
    /// <example>10.05 m of air, 1.44 m required, a margin of 0.3 m, 0.24 m of vapour, 1.23 m/s and 0.98 m lost allow 7.01 m.</example>
    public static double AdmissibleLiftM(
        double atmosphericHeadM, double npshRequiredM, double suctionLossM, double vapourHeadM, double marginM = 0, double velocityMPerS = 0) =>
        NpshAvailableM(atmosphericHeadM, 0, suctionLossM, vapourHeadM)
        - NotNegative(npshRequiredM) - NotNegative(marginM) - Physics.VelocityHeadM(Finite(velocityMPerS));

    /// <summary>The lowest water, which is the top of the fire reserve, and the highest level for the pump's axis.</summary>
    /// <example>A tank full at 206.3 m, 6 m deep with 0.72 m for fire, a lift of 7.01 m and a margin of 0.3 m give 201.02 and 207.73 m.</example>
    public static (double LowestWaterM, double HighestAxisM) SettingLevel(double topWaterM, double depthM, double fireDepthM, double admissibleLiftM,
        double marginM = 0)
    {
        double lowestM = Finite(topWaterM) - Positive(depthM) + InRange(fireDepthM, 0, depthM);
        return (lowestM, lowestM + Finite(admissibleLiftM) - NotNegative(marginM));
    }

    /// <summary>How deep a submersible pump's foot must lie: its length plus a cover (Zerara and Mazouzi, 1983, ch. III).</summary>
    public static double ImmersionM(double pumpLengthM, double coverM = 0.5) => Positive(pumpLengthM) + NotNegative(coverM);

    /// <summary>The vapour head from a table against temperature, refused outside the table. <see cref="Water"/> computes it instead.</summary>
    public static double VapourHeadM(double temperatureC, Polyline table) => table.At(InRange(temperatureC, table.X[0], table.X[^1]));
}
