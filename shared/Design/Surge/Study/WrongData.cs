using PumpController.Design.Pumps;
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

    /// <param name="stationName">The station whose vessel is in doubt.</param>
    public WaterSystem Of(WaterSystem system, string stationName)
    {
        double waves = HasFasterWaves ? 1 + Error : 1 - Error;
        NetworkEquipment network = system.NetworkEquipment;
        return system with
        {
            Stations = [.. system.Stations.Select(station => station with
            {
                Pumps = Of(station.Pumps),
                AirVessel = station.Name == stationName && station.AirVessel is { } vessel ? Of(vessel) : station.AirVessel,
            })],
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
            },
        };
    }

    private PumpSet Of(PumpSet pumps) => pumps with
    {
        StatedCurve = new PumpCurve(pumps.Curve.Points.Select(point => point with { FlowM3PerS = (1 + Error) * point.FlowM3PerS })),
        StatedInertiaKgM2 = (1 - Error) * pumps.StatedInertiaKgM2 ?? EstimatedInertiaShare * (pumps.InertiaKgM2 - pumps.FlywheelKgM2),
    };

    private AirVessel Of(AirVessel vessel)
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
}
