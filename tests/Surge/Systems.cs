using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Systems;

namespace PumpController.Surge.Tests;

/// <summary>The systems that the tests start from.</summary>
internal static class Systems
{
    public static WaterSystem Booster { get; } = SystemFile.Read(Repository.Example("bouira-ra")).System;

    public static WaterSystem Gravity { get; } = SystemFile.Read(Repository.Example("bouira-gravity")).System;

    public static WaterSystem Parse(string yaml) => SystemFile.Parse("test.yaml", yaml).System;

    public static WaterSystem WithStation(this WaterSystem system, Func<Station, Station> change) => system.With(change(system.Stations[0]));

    public static WaterSystem WithPumps(this WaterSystem system, Func<PumpSet, PumpSet> change) => system.WithStation(station => station with { Pumps = change(station.Pumps) });

    public static WaterSystem WithMain(this WaterSystem system, Func<Main, Main> change) => system.With(change(system.Mains[0]));

    public static WaterSystem WithoutVessel(this WaterSystem system) => system.WithStation(station => station with { AirVessel = null });

    public static SystemTransient OnBench(this WaterSystem system, int running, bool tanksMove = false) =>
        new(system, new TransientOptions { PumpsRunning = _ => running, ScanS = 0.1, TanksMove = tanksMove });
}
