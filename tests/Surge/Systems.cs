using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Surge.Tests;

/// <summary>The systems that the tests start from.</summary>
internal static class Systems
{
    public static WaterSystem Booster { get; } = SystemFile.Read(Repository.Example("bouira-ra")).System;

    public static WaterSystem Gravity { get; } = SystemFile.Read(Repository.Example("bouira-gravity")).System;

    /// <summary>1 m/s in 1,000 m of stiff, frictionless 0.5 m pipe, with 5 m³ of air at 60 m absolute beside a pump that stops at once.</summary>
    public static WaterSystem Frictionless()
    {
        double headM = 60 - Water.Standard.HeadM(Physics.SeaLevelPressurePa);
        var pumps = new PumpSet { StatedInertiaKgM2 = 0, StatedCurve = new PumpCurve([new(Physics.CircleAreaM2(0.5), headM)]) };
        var main = new Main { Name = "M", From = "S", To = "B", LengthM = 1000, BoreM = 0.5, Profile = new Polyline([(0, 0)]) };
        return new WaterSystem
        {
            Tanks = [new Tank("A", -1, 2, 100, 1), new Tank("B", headM - 1, 2, 100, 1)],
            Stations = [new Station("S", "A", -1, pumps) { AirVessel = new AirVessel(10, 5, 0, 1000) }],
            Mains = [main with { FittingsFraction = -1, StatedWaveSpeedMPerS = 10_000 }],
        };
    }

    public static WaterSystem Parse(string yaml) => SystemFile.Parse("test.yaml", yaml).System;

    public static WaterSystem WithStation(this WaterSystem system, Func<Station, Station> change) => system.With(change(system.Stations[0]));

    public static WaterSystem WithPumps(this WaterSystem system, Func<PumpSet, PumpSet> change) =>
        system.WithStation(station => station with { Pumps = change(station.Pumps) });

    public static WaterSystem WithMain(this WaterSystem system, Func<Main, Main> change) => system.With(change(system.Mains[0]));

    public static WaterSystem WithoutVessel(this WaterSystem system) => system.WithStation(station => station with { AirVessel = null });

    public static SystemTransient OnBench(this WaterSystem system, int running, bool tanksMove = false) =>
        new(system, new TransientOptions { PumpsRunning = _ => running, ScanS = 0.1, TanksMove = tanksMove });
}
