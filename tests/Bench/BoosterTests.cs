using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>A booster that holds the pressure of a closed zone.</summary>
public sealed class BoosterTests
{
    private static readonly string Town = File.ReadAllText(Repository.Example("town-booster"));

    private static StationPlan Plan => Plans.Of("town-booster");

    [Fact]
    public void The_example_passes_its_checks_and_every_scenario_of_a_closed_zone()
    {
        string[] own =
            [.. ScenarioFile.Library.Where(each => each.Needs.Contains(Need.ClosedZone)).Select(each => each.Name)];
        ScenarioResult[] results = [.. own.Select(name => Plans.Result("town-booster", name))];

        Assert.True(Plan.Acceptable);
        Assert.Equal(Verdict.Pass, Plan.Checks.Single(check => check.Subject == "Regulation").Verdict);
        Assert.Equal("", Plans.Failures(results));
        Assert.All(results, result => Assert.Equal(Outcome.Passed, result.Outcome));
    }

    [Theory]
    [InlineData("weak-pump")]
    [InlineData("pump-wears-out")]
    [InlineData("main-bursts")]
    [InlineData("main-pressure-sticks")]
    [InlineData("supply-pressure-falls")]
    public void The_example_meets_the_faults_that_look_different_in_a_zone(string scenario) =>
        Assert.Equal(Outcome.Passed, Plans.Result("town-booster", scenario).Outcome);

    [Theory]
    [InlineData(3, "main-drained")]
    [InlineData(4, "zone-sleeps-and-wakes")]
    [InlineData(5, "zone-holds-pressure")]
    public void One_on_a_tank_or_with_no_meter_or_with_proportional_control_works_too(int seed, string scenario)
    {
        ScenarioResult result =
            BenchRunner.Run(Plans.From(BoosterGenerator.Yaml(seed)), Plans.Scenario(scenario), new());

        Assert.Equal((Outcome.Passed, ""), (result.Outcome, result.Message));
    }

    [Fact]
    public void A_fire_that_was_taken_for_a_burst_would_fail_the_bench() => Assert.Equal(Outcome.Failed,
        BenchRunner.Run(Plan, Plans.Scenario("fire-flow"),
            new() { Tamper = s => s.ZoneBurstMm = s.SetPoint - 5000 }).Outcome);

    [Theory]
    [InlineData("    air_vessel:", "    # air_vessel:", "no air vessel")]
    [InlineData("    control:", "    sensors: {without: [main_pressure]}\n    control:",
        "nothing measures the pressure")]
    public void A_zone_that_cannot_be_held_is_refused(string old, string with, string why) =>
        Assert.Contains(why, Assert.Throws<UnworkableException>(() => Plans.From(Town.Replace(old, with))).Message);

    [Theory]
    [InlineData("starter: variable", "starter: direct")]
    [InlineData("{mode: pressure, pressure: 6 bar}", "{mode: far_level}")]
    [InlineData("supply: trunk", "supply: nowhere")]
    public void A_file_that_cannot_describe_a_booster_is_refused(string old, string with) =>
        Assert.Throws<InputException>(() => SystemFile.Parse("test.yaml", Town.Replace(old, with)));

    [Fact]
    public void A_station_that_fills_a_tank_alarms_when_its_main_has_lost_its_pressure() =>
        Assert.Contains(Plans.Result("bouira-ra", "main-drained").Events,
            entry => entry is { Kind: EventKind.FaultRaised, Reason: Reason.DeliveryPressureLow });
}
