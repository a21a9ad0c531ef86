using PumpController.Design.Numerics;
using PumpController.Design.Pumps;
using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Surge.Tests;

/// <summary>Seeded stations of every shape, put through every mishap in any order.</summary>
public class RandomPlantTests
{
    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 4)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void Any_station_holds_still_and_then_stays_physical_through_any_mishap(int batch)
    {
        for (int seed = 60 * batch; seed < 60 * batch + 60; seed++)
        {
            var random = new Random(seed);
            WaterSystem system = Generate(random);
            Station station = system.Stations[0];
            SystemTransient plant = system.OnBench(random.Next(station.Pumps.Count + 1));
            plant.Advance(30);
            Assert.All(system.Mains, main => Assert.True(Swing(plant.Main(main.Name)) < 1e-4, $"seed {seed} drifts by {Swing(plant.Main(main.Name))} m"));

            plant = system.OnBench(random.Next(station.Pumps.Count + 1), tanksMove: true);
            for (int mishap = 0; mishap < 40; mishap++)
            {
                Meddle(plant, system, random);
                for (int scans = random.Next(1, 100); scans > 0; scans--)
                {
                    plant.Advance(0.1);
                    AssertPhysical(plant, system, seed);
                }
            }
        }
    }

    [Fact]
    public void Stepping_allocates_nothing()
    {
        SystemTransient plant = Systems.Booster.OnBench(1, tanksMove: true);
        TransientPump pump = plant.Station("booster").Pumps[0];
        plant.Advance(1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        (pump.DriveSpeed, pump.CheckValveFailed, pump.ValveTravel) = (null, true, 0.1);
        plant.Advance(100);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static double Swing(TransientMain main) => main.HeadMaxM.ToArray().Zip(main.HeadMinM.ToArray(), (high, low) => high - low).Max();

    private static void AssertPhysical(SystemTransient plant, WaterSystem system, int seed)
    {
        TransientStation station = plant.Station("S");
        PumpCurve curve = system.Stations[0].Pumps.Curve;
        bool sound = station.HeadM is > 0 and < 5000 && station.AirM3 is >= 0 and < 1e5 && double.IsFinite(station.SuctionHeadM + station.MainFlowM3PerS)
            && plant.Main("M").EndHeadM is > 0 and < 5000
            && station.Pumps.All(pump => Math.Abs(pump.Speed) < 8 && Math.Abs(pump.FlowM3PerS) < 10 * curve.MaxFlowM3PerS
                && double.IsFinite(pump.DischargeHeadM + pump.ShaftPowerW + pump.NpshAvailableM + pump.NpshRequiredM));
        if (!sound)
        {
            Assert.Fail($"seed {seed} at {plant.TimeS} s: head {station.HeadM}, end {plant.Main("M").EndHeadM}, air {station.AirM3}, "
                + string.Join("; ", station.Pumps.Select(pump => $"speed {pump.Speed}, flow {pump.FlowM3PerS}")));
        }
    }

    private static void Meddle(SystemTransient plant, WaterSystem system, Random random)
    {
        TransientStation station = plant.Station("S");
        TransientPump pump = station.Pumps[random.Next(station.Pumps.Count)];
        TransientMain main = plant.Main("M");
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        Any<Action>(
            () => (pump.DriveSpeed, pump.ValveTravel) = (1, 1),
            () => (pump.DriveSpeed, pump.ValveTravel) = (1, 1),
            () => pump.DriveSpeed = Any<double?>(null, null, 0, 0.01, 0.6),
            () => pump.ValveTravel = Any(0, 1e-9, 0.01, 0.1, 1),
            () => pump.CheckValveFailed = !pump.CheckValveFailed,
            () => pump.HeadFactor = Any(0, 0.5, 0.95, 1),
            () => station.ExtraSuctionLoss = Any(0, 0, 100, 1e5, double.PositiveInfinity),
            () => station.AddFreeAir(Any(-1e3, station.AirM3)),
            () => plant.Tank("A").LevelM = Any(0, 0.05, 3, 30),
            () => plant.Tank("B").LevelM = Any(0, 3),
            () => main.EndValveTravel = Any(0, 0.2, 1, 1),
            () => main.SetLeak(Any(0, 0.5, 1) * system.Mains[0].LengthM, Any(0, 0, 0.1) * system.Mains[0].AreaM2),
            () => main.Drain(Any(0, 0.999, 1, 1)))();
    }

    private static WaterSystem Generate(Random random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        T? Maybe<T>(T value) where T : class => random.Next(2) == 0 ? value : null;
        (int duty, double flow, double liftM, double lengthM) = (random.Next(1, 5), Between(0.005, 1), Between(5, 250), Between(50, 30_000));
        double boreM = Math.Sqrt(4 * duty * flow / (Math.PI * Between(0.6, 2)));
        var main = new Main { Name = "M", From = "S", To = "B", LengthM = lengthM, BoreM = boreM, Profile = new Polyline([(0, 98), (lengthM, 98 + liftM)]) };
        double headM = liftM + main.HeadLossM(duty * flow, Design.Water.Standard);
        double shutoff = Between(0.98, 1.5);
        var curve = new PumpCurve([new(0, shutoff * headM), new(0.5 * flow, (random.Next(2) == 0 ? shutoff + 0.001 : 1.12) * headM, 0.6, 2),
            new(flow, headM, 0.8, 3), new(1.3 * flow, 0.7 * headM, 0.7, 5)]);
        double pumpBoreM = Math.Sqrt(4 * flow / (Math.PI * 2));
        double vesselM3 = duty * flow * Between(1, 100);
        var pumps = new PumpSet
        {
            Duty = duty,
            Standby = random.Next(3),
            StatedCurve = curve,
            StatedInertiaKgM2 = random.Next(4) == 0 ? 0 : null,
            CheckValveClosingS = random.Next(4) == 0 ? 0.3 : 0
        };
        var station = new Station("S", "A", 92, pumps)
        {
            Suction = Maybe(new Pipework(1.3 * boreM, Between(1, 50), 2)),
            Riser = Maybe(new Pipework(pumpBoreM, Between(1, 100), 2)),
            Bypass = Maybe(new Pipework(pumpBoreM, 5, 3)),
            Valve = Maybe(new Valve((ValveKind)random.Next(4), pumpBoreM, 0.4, 30)),
            AirVessel = Maybe(new AirVessel(
                vesselM3, vesselM3 / 3, 99, Math.Cbrt(vesselM3))
            { Nozzle = Maybe(new Nozzle(boreM / 3, 1, 4)), HasBladder = random.Next(3) == 0 }),
        };
        SurgeDevice[] devices =
        [
            new AirValve(lengthM / 3, boreM / 4, boreM / 40), new ReliefValve(0, boreM / 4, 3e4 * (headM + 10)) { ClosingS = 2 },
            new FeedTank(lengthM / 2, 99 + liftM / 2, 10, 3, boreM / 2), new SurgeTank(0.9 * lengthM, 3 * boreM) { TopM = 110 + 2 * headM },
        ];
        Tank source = random.Next(4) == 0
            ? new Tank("A", 80, 25, 3, 20) { Aquifer = new Aquifer(102, 100, 2 * duty * flow, 2) } : new Tank("A", 98, 4, 2000 * flow, 3);
        var system = new WaterSystem
        {
            Tanks = [source, new Tank("B", 99 + liftM, 4, 2000 * flow, 2)],
            Stations = [station],
            Mains = [main with { Devices = [.. devices.Where(_ => random.Next(5) == 0)] }],
        };
        return random.Next(3) > 0 ? system : system with
        {
            Junctions = [new Junction("J", 98 + liftM - 5, flow / 10)],
            Mains = [system.Mains[0] with { To = "J" },
                main with { Name = "N", From = "J", LengthM = Between(0.5, 2000), Profile = new Polyline([(0, 98 + liftM)]) }],
        };
    }
}
