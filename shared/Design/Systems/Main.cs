using PumpController.Design.Numerics;
using PumpController.Design.Pipes;

namespace PumpController.Design.Systems;

/// <summary>A pipe of one bore between two tanks, junctions or stations.</summary>
public sealed record Main
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>What is at chainage zero.</summary>
    public required string From { get; init; }

    /// <summary>What is at the far end.</summary>
    public required string To { get; init; }

    /// <summary>Its length.</summary>
    public required double LengthM { get; init; }

    /// <summary>Its inside diameter, or zero if the design is to size it.</summary>
    public required double BoreM { get; init; }

    /// <summary>The level of its axis against chainage.</summary>
    public required Polyline Profile { get; init; }

    /// <summary>What it is made of.</summary>
    public PipeMaterial Material { get; init; }

    /// <summary>Its wall thickness, if known.</summary>
    public double? WallM { get; init; }

    /// <summary>Its absolute roughness.</summary>
    public double RoughnessM { get; init; } = 0.1e-3;

    /// <summary>Its Hazen-Williams C, if it follows that law. Its roughness then serves only the methods that know no other.</summary>
    public double? HazenWilliams { get; init; }

    /// <summary>Minor losses, as a fraction added to friction.</summary>
    public double FittingsFraction { get; init; }

    /// <summary>A measured or stated wave speed, which overrides the one from the wall.</summary>
    public double? StatedWaveSpeedMPerS { get; init; }

    /// <summary>The highest gauge pressure that it may see, surge included, if known.</summary>
    public double? AllowablePressurePa { get; init; }

    /// <summary>The lowest gauge pressure head that a surge may leave in it, if that is above vapour pressure.</summary>
    public double? MinPressureM { get; init; }

    /// <summary>The flow that it is designed for, if stated.</summary>
    public double? DesignFlowM3PerS { get; init; }

    /// <summary>The valve at its far end, if any.</summary>
    public Valve? Valve { get; init; }

    /// <summary>Surge protection along it.</summary>
    public IReadOnlyList<SurgeDevice> Devices { get; init; } = [];

    /// <summary>Whether it is no real pipe, and stands for an imported network.</summary>
    public bool StandsForNetwork { get; init; }

    /// <summary>Its cross-section.</summary>
    public double AreaM2 => Physics.CircleAreaM2(BoreM);

    /// <summary>The stated wave speed, or the one from the wall. An unknown wall is taken as 1/11 of the bore in plastics, else 1/50.</summary>
    public double WaveSpeedMPerS => StatedWaveSpeedMPerS
        ?? WaveSpeed.ElasticMPerS(BoreM, WallM ?? BoreM / (Material.ModulusPa() < 1e11 ? 11 : 50), Material.ModulusPa());

    /// <summary>Friction and fittings at a flow, without the valve.</summary>
    public double HeadLossM(double flowM3PerS, Water water) =>
        (1 + FittingsFraction) * (HazenWilliams is { } c
            ? LengthM * MonomialLaw.HazenWilliams(c).Gradient(flowM3PerS, BoreM)
            : Friction.HeadLossM(flowM3PerS, LengthM, BoreM, RoughnessM, water.ViscosityM2PerS));

    /// <summary>The same main under the Hazen-Williams law, with the roughness that loses as much at 1 m/s.</summary>
    public Main WithHazenWilliams(double c, Water water)
    {
        const double UsualBoreM = 0.3;
        double boreM = BoreM > 0 ? BoreM : UsualBoreM;
        (double flowM3PerS, double roughestM) = (Physics.CircleAreaM2(boreM), 0.05 * boreM);
        double gradient = MonomialLaw.HazenWilliams(c).Gradient(flowM3PerS, boreM);
        double Excess(double roughnessM) => Friction.HeadLossM(flowM3PerS, 1, boreM, roughnessM, water.ViscosityM2PerS) - gradient;
        return this with
        {
            HazenWilliams = c,
            RoughnessM = Excess(0) >= 0 ? 0 : Excess(roughestM) <= 0 ? roughestM : Roots.Between(Excess, 0, roughestM, "roughness"),
        };
    }
}
