using PumpController.Design;
using PumpController.Design.Numerics;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Input;

namespace PumpController.Surge.Tests;

/// <summary>Each device against a closed-form result, mostly on a frictionless main whose column has a known energy.</summary>
public class DeviceTests
{
    private static readonly WaterSystem Bare = Systems.Frictionless().WithoutVessel();
    private static readonly double AreaM2 = Physics.CircleAreaM2(0.5);
    private static readonly double StaticM = Bare.Tank("B").SurfaceM;

    [Fact]
    public void A_surge_tank_swings_with_the_textbook_amplitude_and_period()
    {
        SurgeResult result = Trip(Bare, 110, new SurgeTank(0, 1));
        double[] surface = [.. result.Trace("M 0 m surge tank", Traced.HeadM)];
        double amplitudeM = Math.Sqrt(1000 * 0.25 / 9.81);
        Assert.Equal(StaticM - amplitudeM, surface.Min(), 0.01);
        Assert.Equal(StaticM + amplitudeM, surface.Max(), 0.01);
        Assert.Equal(Math.PI / 2 * Math.Sqrt(1000 * 4 / 9.81), result.TimesS[Array.IndexOf(surface, surface.Min())], 0.3);
    }

    [Fact]
    public void A_surge_tank_spills_at_its_top()
    {
        SurgeResult result = Trip(Bare, 150, new SurgeTank(0, 1) { TopM = StaticM + 2 });
        Assert.Equal(StaticM + 2, result.Trace("M 0 m surge tank", Traced.HeadM).Max(), 1e-9);
        Assert.DoesNotContain("spills 0 m³", result.Devices[0].Finding, StringComparison.Ordinal);
        Assert.Contains("raise its top", Assert.Throws<DesignException>(() => Trip(Bare, 1, new SurgeTank(0, 1) { TopM = StaticM - 1 }))
            .Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_feed_tank_gives_the_water_that_stops_the_column_and_fails_its_check_if_it_cannot()
    {
        Assert.Equal(StoppingM3(30), Trip(Bare, 8, new FeedTank(0, 30, 50, 100, 0.5, 0)).Devices[0].VolumeM3, 0.005);
        SurgeCheck emptied = Trip(Bare, 8, new FeedTank(0, 30, 0.2, 100, 0.5, 0)).Checks.Single(check => check.Limit == SurgeLimit.Emptying);
        Assert.False(emptied.Passed);
        Assert.Equal(0.2, emptied.Value, 1e-6);
    }

    [Fact]
    public void An_air_valve_holds_atmospheric_pressure_and_a_small_outlet_softens_the_slam()
    {
        WaterSystem raised = Bare.WithMain(main => main with { Profile = new Polyline([(0, 30), (100, 0)]) });
        SurgeResult open = Trip(raised, 14, new AirValve(0, 0.2, 0.2));
        Assert.Equal(30, open.Mains[0].HeadMinM[0], 0.1);
        Assert.Equal(StoppingM3(30), open.Devices[0].VolumeM3, 0.005);
        Assert.True(Trip(raised, 14, new AirValve(0, 0.2, 0.005)).Mains[0].HeadMaxM[0] < 0.3 * open.Mains[0].HeadMaxM[0]);
    }

    [Fact]
    public void A_choked_air_valve_passes_sonic_flow()
    {
        WaterSystem raised = Bare.WithMain(main => main with { Profile = new Polyline([(0, 30), (100, 0)]) });
        SurgeResult result = Trip(raised, 1, new AirValve(0, 0.015, 0));
        double ratio = 1 + (result.Trace("S", Traced.HeadM)[^1] - 30) / Water.Standard.HeadM(Physics.AtmosphericPressurePa(30));
        Assert.InRange(ratio, 0.05, 0.528);
        Assert.Equal(0.6 * Physics.CircleAreaM2(0.015) * 0.5787 * 343.2, ratio * result.Trace("M 0 m air valve", Traced.AirM3)[^1] / result.DurationS, 2e-4);
    }

    [Fact]
    public void A_relief_valve_leaves_the_Joukowsky_rise_of_only_the_flow_that_it_does_not_pass()
    {
        WaterSystem system = Systems.Gravity.WithMain(main => main with { Devices = [new ReliefValve(4305, 0.05, 3e5)] });
        SurgeResult result = SurgeStudy.Run(system, SurgeEvent.Close, new SurgeOptions { OverS = 0.5, DurationS = 0.6 });
        (MainEnvelope main, double headM) = (result.Mains[0], result.Trace("RM-R1", Traced.HeadM)[^1]);
        double reliefM3PerS = 0.6 * Physics.CircleAreaM2(0.05) * Math.Sqrt(2 * 9.81 * (headM - 613));
        Assert.Equal(main.HeadInitialM[^1] + 1071 / (9.81 * system.Mains[0].AreaM2) * (main.FlowInitialM3PerS - reliefM3PerS), headM, 1.5);
    }

    [Fact]
    public void A_bypass_holds_the_header_at_the_sump_level()
    {
        WaterSystem bypassed = Bare.WithStation(station => station with { Bypass = new Pipework(0.5, 0, 1) });
        Assert.Equal(-Physics.VelocityHeadM(0.95), Trip(bypassed, 2).Mains[0].HeadMinM[0], 0.005);
        Assert.True(Trip(Bare, 2).Mains[0].HeadMinM[0] < -9);
    }

    [Fact]
    public void A_bladder_keeps_its_air_when_the_water_runs_out()
    {
        SurgeResult Small(bool bladder) =>
            Trip(
                Systems.Frictionless().WithStation(station => station with { AirVessel = station.AirVessel! with { VolumeM3 = 6, HasBladder = bladder } }), 20);
        Assert.Equal(6, Small(true).Vessel("S").AirMaxM3, 1e-9);
        Assert.Equal(6.284, Small(false).Vessel("S").AirMaxM3, 0.01);
        Assert.All([true, false], bladder => Assert.False(Small(bladder).Checks.Single(check => check.Limit == SurgeLimit.Emptying).Passed));
    }

    [Fact]
    public void A_pump_with_a_flywheel_runs_down_against_a_shut_valve_as_one_over_time()
    {
        WaterSystem system = Systems.Booster.WithPumps(pumps => pumps with { FlywheelKgM2 = 2.1 });
        SystemTransient plant = system.OnBench(0);
        TransientPump pump = plant.Station("booster").Pumps[0];
        pump.DriveSpeed = 1;
        plant.Advance(20);
        double halvingS = 3 * Math.Pow(2950 * Math.PI / 30, 2) / pump.ShaftPowerW;
        pump.DriveSpeed = null;
        plant.Advance(halvingS);
        Assert.Equal(0.5, pump.Speed, 0.02);
    }

    [Fact]
    public void A_slow_check_valve_slams()
    {
        WaterSystem slow = Systems.Booster.WithPumps(pumps => pumps with { CheckValveClosingS = 0.5 });
        SurgeResult slammed = Trip(slow, 5);
        Assert.True(slammed.Trace("booster", Traced.FlowM3PerS).Min() < -0.005);
        Assert.Equal(0, slammed.Trace("booster", Traced.FlowM3PerS)[^1]);
        Assert.Contains("between it and the vessel", slammed.Checks.Single(check => check.Limit == SurgeLimit.Slam).Finding, StringComparison.Ordinal);
        Assert.Equal(0, Trip(Systems.Booster, 5).Trace("booster", Traced.FlowM3PerS).Min());
    }

    [Fact]
    public void A_stroke_starts_from_open_even_if_its_first_point_is_later()
    {
        IReadOnlyList<double> Flow(params (double, double)[] stroke) => SurgeStudy
            .Run(Systems.Gravity, SurgeEvent.Close, new SurgeOptions { Stroke = new Polyline(stroke), DelayS = 2, DurationS = 10 })
            .Trace("RM-R1", Traced.FlowM3PerS);
        Assert.All(Flow((0, 1), (15, 0.3), (60, 0)).Zip(Flow((15, 0.3), (60, 0))), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(9)]
    public void A_very_short_pipe_neither_sets_the_step_nor_changes_the_result(double stubM)
    {
        Main whole = Systems.Gravity.Mains[0] with { Profile = new Polyline([(0, 500)]) };
        WaterSystem cut = Systems.Gravity with
        {
            Junctions = [new Junction("a", 500), new Junction("b", 500)],
            Mains =
            [
                whole with { Name = "up", To = "a", LengthM = 2000, Valve = null },
                whole with { Name = "stub", From = "a", To = "b", LengthM = stubM, Valve = null },
                whole with { From = "b", LengthM = 2305 - stubM },
            ],
        };
        (SurgeResult expected, SurgeResult found) = (SurgeStudy.Run(Systems.Gravity.With(whole), SurgeEvent.Close), SurgeStudy.Run(cut, SurgeEvent.Close));
        Assert.Equal(0, found.Main("stub").Reaches);
        Assert.Equal(expected.Mains[0].HeadMaxM[^1], found.Mains[^1].HeadMaxM[^1], 0.3);
        Assert.Equal(expected.Mains[0].HeadMinM[^1], found.Mains[^1].HeadMinM[^1], 0.3);
    }

    [Theory]
    [InlineData(17)]
    [InlineData(31)]
    public void A_short_pipe_before_a_slammed_valve_keeps_the_Joukowsky_head(double stubM)
    {
        Main whole = Systems.Gravity.Mains[0] with { Profile = new Polyline([(0, 400)]) };
        WaterSystem cut = Systems.Gravity with
        {
            Junctions = [new Junction("a", 400)],
            Mains = [whole with { Name = "up", To = "a", LengthM = 4305 - stubM, Valve = null }, whole with { From = "a", LengthM = stubM }],
        };
        var options = new SurgeOptions { OverS = 0, DurationS = 1 };
        MainEnvelope stub = SurgeStudy.Run(cut, SurgeEvent.Close, options).Mains[^1];
        Assert.True(Math.Abs(stub.WaveSpeedAdjustment) > 0.1);
        Assert.Equal(SurgeStudy.Run(Systems.Gravity.With(whole), SurgeEvent.Close, options).Mains[0].HeadMaxM[^1], stub.HeadMaxM[^1], 0.3);
    }

    [Fact]
    public void A_start_on_a_short_main_runs_until_a_heavy_rotor_is_up_to_speed()
    {
        WaterSystem system = Systems.Booster.WithoutVessel().WithPumps(pumps => pumps with { FlywheelKgM2 = 3 })
            .WithMain(main => main with { LengthM = 50, Profile = new Polyline([(0, 562)]) });
        Assert.Equal(1, SurgeStudy.Run(system, SurgeEvent.Start, new SurgeOptions { MaxStepS = 0.005 }).Trace("booster", Traced.Speed)[^1]);
    }

    [Fact]
    public void Unsteady_friction_damps_later_peaks_and_leaves_the_steady_state_alone()
    {
        var options = new SurgeOptions { ColumnSeparation = false, DurationS = 300, MaxStepS = 0.05 };
        double LatePeakM(bool unsteady) =>
            SurgeStudy.Run(Systems.Gravity, SurgeEvent.Close, options with { UnsteadyFriction = unsteady }).Trace("RM-R1", Traced.HeadM).TakeLast(400)
                .Max() - 639.5;
        Assert.InRange(LatePeakM(true) / LatePeakM(false), 0.3, 0.9);
        MainEnvelope still = SurgeStudy.Run(Systems.Gravity, SurgeEvent.None, options with { UnsteadyFriction = true }).Mains[0];
        Assert.Equal(still.HeadMinM[^1], still.HeadMaxM[^1], 1e-6);
    }

    [Fact]
    public void Devices_are_read_from_the_file_and_hold_still_until_something_happens()
    {
        WaterSystem system = Systems.Parse(File.ReadAllText(Repository.Example("bouira-ra")) + """
                air_valves: [{chainage: 2900 m, inlet: 80 mm, outlet: 5 mm}]
                relief_valves: [{chainage: 0 m, bore: 80 mm, set_pressure: 12 bar, closing_time: 5 s}]
                surge_tanks: [{chainage: 3200 m, diameter: 1 m, top: 650 m, nozzle: {bore: 100 mm, loss_out: 1, loss_in: 2}}]
                feed_tanks: [{chainage: 1500 m, surface: 590 m, volume: 5 m3, bore: 150 mm}]
                air_vessels: [{chainage: 700 m, volume: 1 m3, air: 0.3 m3, bladder: yes}]
            """);
        Assert.Equal(new AirValve(2900, 0.08, 0.005), system.Mains[0].Devices[0]);
        SurgeResult result = SurgeStudy.Run(system, SurgeEvent.None, new SurgeOptions { DurationS = 60 });
        Assert.Equal((4, 2), (result.Devices.Count, result.Vessels.Count));
        Assert.All(result.Mains[0].HeadMaxM.Zip(result.Mains[0].HeadMinM), range => Assert.Equal(range.First, range.Second, 1e-5));
    }

    [Theory]
    [InlineData("air_valves: [{chainage: 3500 m, inlet: 80 mm}]", "beyond the main's end")]
    [InlineData("feed_tanks: [{chainage: 1500 m, surface: 4 m, volume: 5 m3, bore: 150 mm}]", "not above the pipe")]
    [InlineData("air_vessels: [{chainage: 700 m}]", "'volume' is missing")]
    public void A_device_that_cannot_be_is_refused_at_its_line(string line, string cause)
    {
        string text = File.ReadAllText(Repository.Example("bouira-ra"));
        InputError error = Assert.Single(Assert.Throws<InputException>(() => Systems.Parse($"{text}    {line}")).Errors);
        Assert.Equal(text.Count(letter => letter == '\n') + 1, error.Line);
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    // How far the column runs against the head between the far tank and what feeds it.
    private static double StoppingM3(double feedM) => AreaM2 * 1000 / (2 * 9.81 * (StaticM - feedM));

    private static SurgeResult Trip(WaterSystem system, double durationS, params SurgeDevice[] devices) =>
        SurgeStudy.Run(system.WithMain(main => main with { Devices = devices }), SurgeEvent.Trip, new SurgeOptions { DurationS = durationS, MaxStepS = 0.005 });
}
