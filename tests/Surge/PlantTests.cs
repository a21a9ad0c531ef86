using PumpController.Design.Surge;
using PumpController.Design.Systems;

namespace PumpController.Surge.Tests;

public class PlantTests
{
    [Fact]
    public void Bouira_settles_at_its_reference_duty_point()
    {
        SteadyState duty = SteadyState.AtDuty(Systems.Booster);
        Assert.Equal(0.0485, duty.MainFlowM3PerS("RA-RM"), 1e-4);
        Assert.Equal(657.4, duty.HeadM("booster"), 0.1);
        Assert.Equal(0.133, SteadyState.AtDuty(Systems.Gravity).MainFlowM3PerS("RM-R1"), 1e-3);
    }

    [Fact]
    public void A_pump_that_cannot_lift_gives_no_flow()
    {
        SteadyState slow = SteadyState.Solve(Systems.Booster, _ => 1, speed: 0.5);
        Assert.Equal(0, slow.StationFlowM3PerS("booster"));
        Assert.Equal(639.5, slow.HeadM("booster"), 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void With_no_event_nothing_drifts(int running)
    {
        SystemTransient plant = Systems.Booster.OnBench(running);
        plant.Advance(3600);
        TransientMain main = plant.Main("RA-RM");
        Assert.Equal(0.1, plant.StepS);
        Assert.All(main.HeadMaxM.ToArray().Zip(main.HeadMinM.ToArray()), range => Assert.Equal(range.First, range.Second, 1e-5));
    }

    [Fact]
    public void A_trip_without_inertia_matches_the_reference_on_the_bench_step()
    {
        SystemTransient plant = Systems.Booster.WithPumps(pumps => pumps with { StatedInertiaKgM2 = 0 }).OnBench(1);
        TransientStation station = plant.Station("booster");
        station.Pumps[0].DriveSpeed = null;
        double airMaxM3 = 0;
        for (; plant.TimeS < 120; plant.Advance(0.1))
        {
            airMaxM3 = Math.Max(airMaxM3, station.AirM3);
        }

        Assert.Equal(629.7, plant.Main("RA-RM").HeadMinM[0], 0.3);
        Assert.Equal(3.74, airMaxM3, 0.02);
    }

    [Fact]
    public void One_pump_of_three_started_from_rest_settles_at_the_steady_flow()
    {
        WaterSystem system = Systems.Booster.WithPumps(pumps => pumps with { Duty = 3 }).WithMain(main => main with { RoughnessM = 1e-5 });
        SystemTransient plant = system.OnBench(0);
        TransientPump pump = plant.Station("booster").Pumps[0];
        pump.DriveSpeed = 1;
        plant.Advance(2);
        Assert.Equal((1, 0), (pump.Speed, pump.FlowM3PerS));
        Assert.Equal(561.8 + 135, pump.DischargeHeadM, 1e-6);

        pump.ValveTravel = 1;
        plant.Advance(60);
        plant.Advance(300);
        Assert.Equal(1, pump.FlowM3PerS / SteadyState.Solve(system, _ => 1).StationFlowM3PerS("booster"), 0.005);
    }

    [Fact]
    public void A_failed_check_valve_spins_the_pump_backwards()
    {
        SystemTransient plant = Systems.Booster.OnBench(1);
        TransientPump pump = plant.Station("booster").Pumps[0];
        (pump.DriveSpeed, pump.CheckValveFailed) = (null, true);
        plant.Advance(200);
        Assert.InRange(pump.Speed, -1.3, -0.7);
        Assert.InRange(pump.FlowM3PerS, -0.05, -0.02);

        pump.ValveTravel = 0;
        plant.Advance(60);
        plant.Advance(200);
        Assert.Equal((0, 0), (pump.Speed, pump.FlowM3PerS));
    }

    [Fact]
    public void A_blocked_strainer_limits_the_flow_by_cavitation()
    {
        SystemTransient plant = Systems.Booster.OnBench(1);
        TransientStation station = plant.Station("booster");
        TransientPump pump = station.Pumps[0];
        Assert.Equal(2.0, pump.NpshAvailableM - pump.NpshRequiredM, 0.1);
        station.ExtraSuctionLoss = 300;
        plant.Advance(300);
        Assert.InRange(pump.NpshAvailableM / pump.NpshRequiredM, 0.5, 0.9);
        Assert.InRange(pump.FlowM3PerS, 0.02, 0.035);
    }

    [Fact]
    public void An_empty_sump_gives_only_what_flows_in()
    {
        SystemTransient plant = Systems.Booster.WithStation(station => station with { AxisM = 557 }).OnBench(1, tanksMove: true);
        (plant.Tank("RA").LevelM, plant.Tank("RA").InflowM3PerS) = (0.3, 0.01);
        plant.Advance(2000);
        Assert.Equal(0.01, plant.Station("booster").PumpedFlowM3PerS, 1e-4);
    }

    [Fact]
    public void A_drained_main_takes_its_own_volume_and_slams_a_shut_end()
    {
        WaterSystem system = Systems.Booster.WithoutVessel();
        SystemTransient plant = system.OnBench(0);
        (TransientMain main, TransientPump pump) = (plant.Main("RA-RM"), plant.Station("booster").Pumps[0]);
        main.Drain(0.5);
        (pump.DriveSpeed, pump.ValveTravel, main.EndValveTravel) = (1, 1, 0);
        double pumpedM3 = 0;
        while (main.FilledFraction < 1 && plant.TimeS < 4000)
        {
            plant.Advance(0.1);
            pumpedM3 += 0.1 * pump.FlowM3PerS;
        }

        double joukowskyM = main.WaveSpeedMPerS * pump.FlowM3PerS / system.Mains[0].AreaM2 / 9.81;
        Assert.Equal(1700 * system.Mains[0].AreaM2, pumpedM3, 0.1);
        Assert.Equal(636 + joukowskyM, main.EndHeadM, 2.0);
    }

    [Fact]
    public void A_power_cut_while_filling_raises_no_more_than_the_Joukowsky_head()
    {
        WaterSystem system = Systems.Booster.WithoutVessel().WithPumps(pumps => pumps with { StatedInertiaKgM2 = 0 });
        SystemTransient plant = system.OnBench(0);
        (TransientMain main, TransientPump pump) = (plant.Main("RA-RM"), plant.Station("booster").Pumps[0]);
        main.Drain(0.7);
        (pump.DriveSpeed, pump.ValveTravel) = (1, 1);
        plant.Advance(100);
        double beforeM = main.HeadM[0];
        double highestM = beforeM + main.WaveSpeedMPerS * pump.FlowM3PerS / system.Mains[0].AreaM2 / 9.81;
        main.ResetEnvelope();
        pump.DriveSpeed = null;
        plant.Advance(100);
        Assert.InRange(main.HeadMaxM[0], beforeM + 1, highestM);
    }

    [Fact]
    public void A_borehole_settles_at_its_drawdown_and_recovers_when_the_pump_stops()
    {
        var aquifer = new Aquifer(570, 560, 0.05, 2);
        WaterSystem system = Systems.Booster.With(new Tank("RA", 530, 41, 5, 30) { Aquifer = aquifer })
            .WithStation(station => station with { AxisM = 550, Suction = null });
        SystemTransient plant = system.OnBench(1, tanksMove: true);
        plant.Advance(100);
        Assert.Equal(aquifer.SurfaceM(plant.Initial.StationFlowM3PerS("booster")), 530 + plant.Tank("RA").LevelM, 0.01);
        plant.Station("booster").Pumps[0].DriveSpeed = null;
        plant.Advance(400);
        Assert.Equal(40, plant.Tank("RA").LevelM, 0.01);
    }

    [Fact]
    public void Two_stations_share_a_loop_with_every_junction_in_balance()
    {
        Main pipe = Systems.Booster.Mains[0] with { Profile = new Design.Numerics.Polyline([(0, 560)]) };
        Main Between(string from, string to, double lengthM) => pipe with { Name = from + to, From = from, To = to, LengthM = lengthM };
        WaterSystem system = Systems.Booster with
        {
            Stations = [Systems.Booster.Stations[0] with { Name = "A" }, Systems.Booster.Stations[0] with { Name = "B" }],
            Junctions = [new Junction("J", 560, 0.01), new Junction("K", 560)],
            Mains = [Between("A", "J", 500), Between("B", "K", 2000), Between("J", "K", 700), Between("J", "RM", 3000), Between("K", "RM", 1000)],
        };
        SteadyState duty = SteadyState.AtDuty(system);
        Assert.Equal(duty.StationFlowM3PerS("A"), 0.01 + duty.MainFlowM3PerS("JK") + duty.MainFlowM3PerS("JRM"), 1e-9);
        Assert.All(system.Mains, main =>
            Assert.Equal(main.HeadLossM(duty.MainFlowM3PerS(main.Name), system.Water), duty.HeadM(main.From) - duty.HeadM(main.To), 1e-6));

        SurgeResult oneTrips = SurgeStudy.Run(system, SurgeEvent.Trip, new SurgeOptions { At = ["A"], DurationS = 900, MaxStepS = 0.1 });
        SteadyState alone = SteadyState.Solve(system, station => station.Name == "B" ? 1 : 0);
        Assert.Equal(alone.StationFlowM3PerS("B"), oneTrips.Trace("B", Traced.FlowM3PerS)[^1], 2e-4);
    }

    [Fact]
    public void A_leak_takes_its_orifice_flow_until_it_is_mended()
    {
        SystemTransient plant = Systems.Booster.OnBench(1);
        TransientMain main = plant.Main("RA-RM");
        main.SetLeak(1500, 2e-4);
        plant.Advance(600);
        Assert.Equal(2e-4 * Math.Sqrt(2 * 9.81 * (main.HeadM[13] - main.LevelM[13])), main.StartFlowM3PerS - main.EndFlowM3PerS, 1e-6);
        main.SetLeak(1500, 0);
        plant.Advance(600);
        Assert.Equal(plant.Initial.MainFlowM3PerS("RA-RM"), main.EndFlowM3PerS, 1e-6);
    }

    [Theory]
    [InlineData(ValveKind.Butterfly, 1 / 3.0, 118)]
    [InlineData(ValveKind.Gate, 0.25, 17)]
    [InlineData(ValveKind.Globe, 0.5, 8)]
    [InlineData(ValveKind.Linear, 0.1, 20)]
    public void A_valve_loses_steadily_more_down_to_its_seat(ValveKind kind, double travel, double expected)
    {
        var valve = new Valve(kind, 0.2, 0.2, 30);
        Assert.Equal(1, ValveCharacteristic.LossCoefficient(valve, travel) / expected, 0.05);
        double[] losses = [.. Enumerable.Range(0, 1001).Select(i => ValveCharacteristic.LossCoefficient(valve, i / 1000.0))];
        Assert.Equal((double.PositiveInfinity, 0.2), (losses[0], losses[^1]));
        Assert.All(losses.Zip(losses.Skip(1)), pair => Assert.True(pair.First > pair.Second));
        Assert.All([0, 1, 50, 900, 1000], i => Assert.Equal(i / 1000.0, ValveCharacteristic.Travel(valve, losses[i]), 1e-9));
    }
}
