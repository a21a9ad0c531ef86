using PumpController.Design.Networks;
using PumpController.Design.Numerics;
using PumpController.Design.Systems;

namespace PumpController.Design.Surge;

/// <summary>A system as it may really be, if what is least well known about it is all out by one share.</summary>
/// <remarks>More flow, less friction and less inertia always make a power cut worse. The air and the wave speed can do so either way.</remarks>
/// <param name="Error">That share.</param>
/// <param name="HasMoreAir">Whether the vessel has more and softer air, which empties it, or less and stiffer, which widens the swing.</param>
internal sealed record WrongData(double Error, bool HasMoreAir, bool HasFasterWaves)
{
    // Thorley's correlations scatter by a factor of two.
    private const double EstimatedInertiaShare = 0.5;

    /// <summary>Every case to try, the likeliest to fail first. There are none for no error.</summary>
    public static WrongData[] Cases(double error) =>
        error == 0 ? [] : [new(error, false, true), new(error, false, false), new(error, true, true), new(error, true, false)];

    /// <summary>All but the vessels.</summary>
    public WaterSystem Of(WaterSystem system)
    {
        double waves = HasFasterWaves ? 1 + Error : 1 - Error;
        NetworkEquipment network = system.NetworkEquipment;
        return system with
        {
            Stations = [.. system.Stations.Select(station => station.WithGroups(group => group with { Pumps = Of(group.Pumps) }))],
            ImportedNetwork = system.ImportedNetwork is { } imported ? Of(imported) : null,
            Mains = [.. system.Mains.Select(main => main with
            {
                StatedWaveSpeedMPerS = waves * main.WaveSpeedMPerS,

                // The network solver takes no share below zero.
                FittingsFraction = Math.Max((1 + main.FittingsFraction) * (1 - Error) - 1, system.ImportedNetwork is null ? -1 : 0),
            })],
            NetworkEquipment = network with
            {
                AllPipes = network.AllPipes with { WaveSpeedMPerS = waves * (network.AllPipes.WaveSpeedMPerS ?? NetworkEquipment.AssumedWaveSpeedMPerS) },
                Pipes = network.Pipes.ToDictionary(pipe => pipe.Key, pipe => pipe.Value with { WaveSpeedMPerS = waves * pipe.Value.WaveSpeedMPerS }),
                Pumps = (system.ImportedNetwork?.Links ?? []).OfType<PumpLink>()
                    .ToDictionary(pump => pump.Id, pump => Of(network.Pumps.GetValueOrDefault(pump.Id, new PumpSet()))),
            },
        };
    }

    public AirVessel Of(AirVessel vessel)
    {
        (double air, double stiffness) = HasMoreAir ? (1 + Error, 1 - Error) : (1 - Error, 1 + Error);
        return vessel with
        {
            AirM3 = air * vessel.AirM3,

            // Air lies between isothermal and adiabatic, unless the file says otherwise.
            Exponent = Math.Clamp(stiffness * vessel.Exponent, 1, Math.Max(1.4, vessel.Exponent)),
            Nozzle = vessel.Nozzle is { } nozzle ? nozzle with { LossOut = stiffness * nozzle.LossOut, LossIn = (1 - Error) * nozzle.LossIn } : null,
        };
    }

    private PumpSet Of(PumpSet pumps) => pumps with
    {
        StatedCurve = pumps.StatedCurve is { } curve ? new(curve.Points.Select(point => point with { FlowM3PerS = (1 + Error) * point.FlowM3PerS })) : null,
        StatedInertiaKgM2 = (1 - Error) * pumps.StatedInertiaKgM2,

        // The estimate is made from the power, which has grown with the flow.
        EstimateShare = EstimatedInertiaShare / Math.Pow(1 + Error, 1.5),
    };

    // Darcy's factor goes about as the fourth root of roughness and viscosity together (Altshul).
    private Network Of(Network network)
    {
        double less = 1 - Error, darcy = Math.Pow(less, 4);
        (double roughness, double viscosity) = network.Options.Friction switch
        {
            HeadLossFormula.HazenWilliams => (Math.Pow(less, -1 / 1.852), 1),
            HeadLossFormula.ChezyManning => (Math.Sqrt(less), 1),
            _ => (darcy, darcy),
        };
        NetworkCurve? Widened(NetworkCurve? curve) =>
            curve is null ? null : curve with { Points = new Polyline(curve.Points.X.Select(flow => (1 + Error) * flow).Zip(curve.Points.Y)) };
        return network with
        {
            Options = network.Options with { ViscosityM2PerS = viscosity * network.Options.ViscosityM2PerS },
            Links = [.. network.Links.Select(link => link switch
            {
                PipeLink pipe => pipe with { Roughness = (pipe.FollowsColebrook ? darcy : roughness) * pipe.Roughness, MinorLoss = less * pipe.MinorLoss },
                PumpLink pump =>
                    pump with { HeadCurve = Widened(pump.HeadCurve), EfficiencyCurve = Widened(pump.EfficiencyCurve), PowerW = (1 + Error) * pump.PowerW },
                _ => link,
            })],
        };
    }
}
