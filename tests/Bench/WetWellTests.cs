using PumpController.Design;
using PumpController.Design.Networks;
using PumpController.Design.Surge;
using PumpController.Design.Systems;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>A sewage lift station: its outfall, its floats, and what it measures by its level.</summary>
public sealed class WetWellTests
{
    private static readonly string Lift = File.ReadAllText(Repository.Example("sewage-lift"));

    private static StationPlan Plan => Plans.Of("sewage-lift");

    private static StationPlan AsTanks =>
        Plans.From(File.ReadAllText(Repository.PathTo("tests/Bench/Field/wet-well-as-tanks.yaml")));

    [Fact]
    public void The_example_passes_its_checks_and_every_scenario_of_a_wet_well()
    {
        string[] own =
            [.. ScenarioFile.Library.Where(each => each.Needs.Contains(Need.WetWell)).Select(each => each.Name)];

        Assert.True(Plan.Acceptable);
        Assert.Equal(8, own.Length);
        Assert.Equal("", Plans.Failures(own.Select(name => Plans.Result("sewage-lift", name))));
    }

    [Fact]
    public void Without_its_high_float_a_well_with_a_dead_probe_is_not_emptied() => Assert.Equal(Outcome.Failed,
        BenchRunner.Run(Plan, Plans.Scenario("well-probe-fails"), new() { Tamper = s => s.HighFloatMm = -1 }).Outcome);

    [Theory]
    [InlineData("well-probe-fails")]
    [InlineData("well-spills")]
    public void A_well_that_pumps_into_a_tank_has_the_same_backup_and_alarms(string scenario) =>
        Assert.Equal("", Plans.Failures([BenchRunner.Run(AsTanks, Plans.Scenario(scenario), new BenchOptions())]));

    [Fact]
    public void A_stop_level_from_which_an_orderly_stop_could_draw_air_fails() =>
        Assert.Equal(["Stop level"],
            AsTanks.Checks.Where(check => check.Verdict == Verdict.Fail).Select(check => check.Subject));

    [Theory]
    [InlineData("mode: suction_level", "mode: far_level", "has no level to call the pumps")]
    [InlineData("mode: suction_level", "far_level: floats", "remove far_level")]
    [InlineData("tank: wetwell", "tank: manhole", "gives no water")]
    public void An_outfall_has_no_level_and_gives_no_water(string old, string now, string said) => Assert.Contains(
        Assert.Throws<InputException>(() => SystemFile.Parse("lift.yaml", Lift.Replace(old, now))).Errors,
        error => $"{error.Cause} {error.Fix}".Contains(said, StringComparison.Ordinal));

    [Fact]
    public void Nothing_runs_back_in_through_an_outfall_in_either_solver()
    {
        WaterSystem system = SystemFile.Parse("back.yaml", """
            format: 1
            tanks: {low: {floor: 10 m, depth: 4 m, volume: 100 m3}}
            outfalls: {high: {level: 30 m}}
            mains: {pipe: {from: low, to: high, length: 500 m, bore: 200 mm}}
            """).System;
        NetworkResult network = NetworkSolver.Steady(SystemNetwork.Of(system));

        Assert.Equal(0, SteadyState.AtDuty(system).MainFlowM3PerS("pipe"), 1e-9);
        Assert.Equal(0, network.States[0].FlowM3PerS[network.LinkIndex("pipe")], 1e-6);
    }

    [Fact]
    public void The_level_gives_the_inflow_and_each_pumps_capacity_and_the_start_level_varies()
    {
        SimulatedStation station = Started();
        station.Plant.Pumps[1].Pump.HeadFactor = 0.9;
        List<double> startsM = [];
        double[] passedM3PerS = new double[2];
        for (bool ran = false; station.Plant.TimeS < 3600; station.Run(1))
        {
            int pump = station.Plant.Pumps.Index().FirstOrDefault(each => each.Item.Energised, (-1, null!)).Index;
            startsM.AddRange(pump >= 0 && !ran ? [station.Plant.Tank.LevelM] : []);
            ran = pump >= 0;
            if (ran && station.Plant.Tank.LevelM > 1.3)
            {
                passedM3PerS[pump] = station.Plant.Pumps[pump].Pump.FlowM3PerS;
            }
        }

        StationStatus status = station.Controller.Describe()!;
        Assert.Equal(9000, status.InflowMlPerS, 300.0);
        Assert.All([0, 1], pump => Assert.Equal(1, status.Pumps[pump].CapacityMlPerS / 1e6 / passedM3PerS[pump], 0.03));
        Assert.All(startsM, levelM => Assert.InRange(levelM, 1.53, 1.72));
        Assert.True(startsM.Max() - startsM.Min() > 0.1);
    }

    [Fact]
    public void A_well_that_stands_below_its_start_level_is_emptied_after_its_longest_rest()
    {
        SimulatedStation station = Started(s => s.LongestRestS = 600);
        (station.Plant.Tank.InflowM3PerS, station.Plant.Tank.LevelM) = (0, 1.5);

        station.Run(590);
        Assert.Equal(1.5, station.Plant.Tank.LevelM, 0.01);
        station.Run(30);
        Assert.Equal(Reason.LongestRest, station.Controller.Describe()!.Pumps[0].Reason);
        station.Run(200);
        Assert.Equal(0.9, station.Plant.Tank.LevelM, 0.03);
        Assert.Equal(0, station.Controller.Describe()!.Faults);
    }

    [Theory]
    [InlineData(LoopFault.None)]
    [InlineData(LoopFault.Open)]
    public void A_spills_time_and_volume_are_journalled_even_if_the_probe_dies_before_it(LoopFault probe)
    {
        SimulatedStation station = Started();
        station.Run(2);
        station.Controller.Command(CommandKind.Stop, -1, 0);
        station.Run(200);
        station.Plant.Loops.Faults[Channel.SuctionLevel] = probe;
        station.Run(2400);
        station.Controller.Command(CommandKind.Auto, -1, 0);
        station.Run(120);

        Dictionary<EventKind, int> last = [];
        var entry = new EventRecord();
        for (int i = 0; station.Board.Firmware.PeekEvent(i, entry); i++)
        {
            last[entry.Kind] = entry.Value;
        }

        double spiltM3 = station.Plant.Tank.OverflowedM3;
        Assert.Equal(1, last[EventKind.SpillEstimated] / 1000.0 / spiltM3, 0.06);
        Assert.Equal(spiltM3 / 0.009, last[EventKind.SpillTimed], 120.0);
    }

    private static SimulatedStation Started(Action<StationSettings>? change = null)
    {
        StationSettings settings = Derivation.Copy(Plan.Settings);
        change?.Invoke(settings);
        return new SimulatedStation(Plan.Site, settings);
    }
}
