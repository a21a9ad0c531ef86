using PumpController.Design;
using PumpController.Design.Surge;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

public sealed class ScenarioTests
{
    // A share of what benchmarks/Bench runs in full.
    public static TheoryData<string> Sites =>
        ["bouira-ra", "bouira-gravity", "bouira-f5", "tichy-haf-cascade/Piton-1", "tichy-haf-cascade/SR2-pumps", "chlef-sr4-sr5/SR5", "generated-1"];

    [Theory]
    [MemberData(nameof(Sites))]
    public void Every_scenario_that_applies_passes(string site) => Assert.Equal("", Plans.Failures(
        ScenarioFile.Library.Where(scenario => Applicability.Lacks(Plans.Of(site), scenario) is null).Select(scenario => Plans.Result(site, scenario.Name))));

    [Theory]
    [MemberData(nameof(Sites))]
    public void Random_runs_break_nothing(string site) =>
        Assert.Equal("", Plans.Failures(
            BenchRunner.Run([.. Enumerable.Range(1, 15).Select(seed => (Plans.Of(site), RandomScenario.Of(Plans.Of(site), seed)))], new BenchOptions())));

    [Fact]
    public void A_plain_booster_gets_at_least_thirty_scenarios() =>
        Assert.True(ScenarioFile.Library.Count(scenario => Applicability.Lacks(Plans.Bouira, scenario) is null) >= 30);

    [Fact]
    public void A_seed_replays_exactly()
    {
        string Trace() => BenchReport.Trace(BenchRunner.Run(Plans.Bouira, RandomScenario.Of(Plans.Bouira, 5), new BenchOptions { SampleEveryScans = 1 }));

        Assert.Equal(Trace(), Trace());
    }

    [Theory]
    [InlineData(101, 1, false)]
    [InlineData(102, 2, false)]
    [InlineData(103, 3, false)]
    [InlineData(104, 1, true)]
    [InlineData(105, 2, true)]
    [InlineData(106, 3, true)]
    public void Start_stop_keeps_the_band_as_worked_out_afresh(int seed, int duty, bool vessel)
    {
        StationPlan plan = Plans.From(StationGenerator.Yaml(seed, duty, vessel));
        SteadyState steady = SteadyState.AtDuty(plan.Site.System);
        double flow = steady.StationFlowM3PerS("booster");
        double bandM = 0.15 * plan.Site.Main.WaveSpeedMPerS * flow / plan.Site.Main.AreaM2 / Physics.GravityMPerS2;

        ScenarioResult result = BenchRunner.Run(plan, Plans.Scenario("start-stop"), new BenchOptions { SampleEveryScans = 1 });

        Assert.Equal("", result.Message);
        Assert.InRange(result.Samples.Min(sample => sample.HeadM), steady.HeadM("top") - bandM, steady.HeadM("top"));
        Assert.InRange(result.Samples.Max(sample => sample.HeadM), steady.HeadM("booster") - 0.1, steady.HeadM("booster") + bandM);
        Assert.Contains(result.Samples, sample => Math.Abs(sample.FlowM3PerS / flow - 1) < 0.01);
        Assert.All(result.Samples.TakeLast(600), sample => Assert.All(sample.Pumps, share => Assert.InRange(share, 0, 0.1)));
    }

    [Fact]
    public void With_its_inflow_lost_Bouira_stops_in_order_on_NPSH_before_it_cavitates()
    {
        var station = new SimulatedStation(Plans.Bouira.Site.AtLevels(null, 1.5), Plans.Bouira.Settings);
        station.Plant.Tank.InflowM3PerS = 0;
        (double leastMarginM, double easedAtM) = (double.MaxValue, 0);

        while (station.Plant.TimeS < 5000)
        {
            station.Step();
            leastMarginM = station.Plant.Pumps.Where(unit => unit.Energised)
                .Select(unit => unit.Pump.NpshAvailableM - unit.Pump.NpshRequiredM).Append(leastMarginM).Min();
            easedAtM = easedAtM == 0 && station.Controller.Describe()!.Limit == Reason.NpshEasing ? station.Plant.Tank.LevelM : easedAtM;
        }

        StationStatus status = station.Controller.Describe()!;
        Assert.Equal((Reason.NpshLow, Faults.Bit(Reason.NpshLow)), (status.FirstCause, status.Faults));
        Assert.InRange(leastMarginM, 0.5, 0.65);
        Assert.InRange(easedAtM, 1.6, 1.9);
        Assert.False(station.Board.Firmware.HasTripped);
        Assert.All(station.Plant.Pumps, unit => Assert.False(unit.Energised));
    }
}
