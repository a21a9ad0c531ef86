using PumpController.Design.Systems;
using PumpController.Files.Systems;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>Instruments and plants as the field has them, each with the right result.</summary>
public sealed class FieldTests
{
    public static TheoryData<string> WrongTransmitters =>
        [.. Stories("one-transmitter-wrong").Select(story => story.Name)
            .Where(name => !name.StartsWith("vessel", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(WrongTransmitters))]
    public void A_transmitter_at_the_end_of_its_range_is_named_and_cuts_no_pump(string name)
    {
        Scenario story = Story("one-transmitter-wrong", name);
        ScenarioStep fault = story.Steps.Single(step => step.Do == Act.DriftSensor);
        ScenarioStep named = new() { Expect = Sign.SensorNamed, Sensor = fault.Sensor, Seconds = 0 };

        // The far tank is below its low float, so nothing contradicts a probe that reads empty.
        AssertPasses("no-vessel", name == "far_level-low" ? story : Then(story, named));
    }

    [Theory]
    [InlineData("meter-zero-1pc")]
    [InlineData("meter-zero-half-pc")]
    public void A_meter_that_reads_a_little_low_raises_nothing(string name) =>
        AssertPasses("bouira-f5", Then(Story("meter-zero", name), Now(Sign.NeverAlarmed)));

    [Fact]
    public void A_stuck_transducer_with_a_flicker_on_it_is_found_and_the_whole_lockout_runs()
    {
        ScenarioResult result = AssertPasses("no-vessel", Flickering("frozen-main-restart"));

        long cutMs = result.Events.Single(entry =>
            entry is { Kind: EventKind.FaultRaised, Reason: Reason.PowerFailed }).UptimeMs;
        long startMs = result.Events.Last(entry =>
            entry is { Kind: EventKind.StepChanged, Value: (int)PumpStep.Starting }).UptimeMs;
        Assert.Contains(result.Events, entry => entry is { Kind: EventKind.SensorFailed, Value: Channel.MainHead });
        Assert.InRange(startMs - cutMs, result.Plan.Settings.LockoutMs - Limits.ScanMs, long.MaxValue);
    }

    [Fact]
    public void A_transducer_that_sticks_just_as_the_pumps_trip_is_named() =>
        Assert.Equal("", Plans.Result("generated-2", "main-pressure-sticks").Message);

    [Fact]
    public void A_pump_transducer_at_the_top_of_its_range_does_not_deny_a_higher_head() =>
        Assert.Equal("", Plans.Result("generated-9", "overpressure").Message);

    [Fact]
    public void Pumps_that_run_out_into_a_burst_are_seen_short_of_npsh_while_another_ramps_down()
    {
        StationPlan plan = Plans.From(StationGenerator.Yaml(10, starter: Starter.Soft, valve: false));

        Assert.Equal("", BenchRunner.Run(plan, Plans.Scenario("main-bursts"), new BenchOptions()).Message);
    }

    [Fact]
    public void A_stuck_level_probe_with_a_flicker_on_it_does_not_let_the_pump_cavitate() =>
        AssertPasses("no-vessel", Then(Flickering("frozen-suction-level"), Now(Sign.Alarmed)));

    [Fact]
    public void Spikes_that_the_board_holds_for_five_scans_stop_nothing() =>
        AssertPasses("bouira-f5",
            Then(Story("level-spikes", "level-spikes"), Now(Sign.Delivering), Now(Sign.NeverAlarmed)));

    [Fact]
    public void Noise_is_seen_in_samples_that_the_board_holds()
    {
        ScenarioStep named = new() { Expect = Sign.SensorNamed, Sensor = Sensor.SuctionLevel, Seconds = 0 };

        AssertPasses("bouira-f5", Then(Story("level-spikes", "level-noisy"), named));
        Assert.Equal("", Plans.Result("bouira-ra", "level-loop-noisy").Message);
    }

    [Theory]
    [InlineData("two-pumps", 0.8)]
    [InlineData("tichy-haf-cascade/SR1-pumps", 0.72)]
    [InlineData("tichy-haf-cascade/SR2-pumps", 0.72)]
    public void A_weak_pump_beside_a_sound_one_stops_and_the_standby_starts(string site, double share)
    {
        Scenario story = Stories("weak-pump")[0];
        ScenarioStep[] steps =
            [.. story.Steps.Select(step => step.Do == Act.WearPump ? step with { Value = share } : step)];

        // To lose so much head at once is a sudden failure, which moves the water.
        story = story with { Steps = steps, Exemptions = [Exemption.Motor] };
        AssertPasses(site, Then(story, Now(Sign.PumpStopped) with { Pump = 1 }, new() { Expect = Sign.FullDuty }));
    }

    [Fact]
    public void A_fault_on_an_idle_pump_exempts_nothing()
    {
        Scenario story = Stories("idle-pump-excuse")[0];
        ScenarioStep[] steps =
            [.. story.Steps.Select(step => step.Expect is Sign.MotorsOff ? new() { Do = Act.Settle } : step)];

        ScenarioResult result = AssertPasses("no-vessel", story with { Steps = steps });

        Assert.Equal(1, result.Coverage.BandShare);
        Assert.Equal(result.Coverage.Stops, result.Coverage.JudgedStops);
    }

    [Fact]
    public void Settings_for_a_butterfly_valve_keep_the_band_on_a_gate_valve_with_an_alarm()
    {
        StationSite built =
            StationSite.All(SystemFile.Read(Repository.PathTo("tests/Bench/Field/no-vessel-with-gate.yaml")))[0];
        Scenario startStop = Plans.Scenario("start-stop");
        Scenario story = Then(startStop with { Steps = [.. startStop.Steps.SkipLast(1)] }, Now(Sign.Alarmed));

        Assert.Equal("",
            BenchRunner.Run(Plans.Of("no-vessel"), story, new BenchOptions { TruePlant = _ => built }).Message);
    }

    [Theory]
    [InlineData(22)]
    [InlineData(1068)]
    [InlineData(1109)]
    public void No_drive_is_started_in_the_lock_out_after_a_trip(int story) =>
        Plans.AssertSeedPasses(Plans.Of("three-drives"), story);

    [Fact]
    public void None_of_three_drives_runs_short_of_NPSH() => Plans.AssertSeedPasses(Plans.Of("three-drives"), 1009);

    [Fact]
    public void None_of_three_drives_runs_dry() => Plans.AssertSeedPasses(Plans.Of("three-drives"), 1273);

    [Theory]
    [InlineData(19, Starter.Direct, true, 86_058)]
    [InlineData(10, Starter.Soft, false, 200_070)]
    [InlineData(11, Starter.Variable, false, 300_292)]
    [InlineData(23, Starter.Variable, false, 300_318)]
    public void No_pump_runs_short_of_NPSH_while_water_runs_back_through_another(
        int station, Starter starter, bool valve, int story) =>
        Plans.AssertSeedPasses(Generated(station, starter, valve), story);

    [Fact]
    public void A_drive_that_is_stopping_for_NPSH_is_not_cut_under_flow() =>
        Plans.AssertSeedPasses(Generated(23, Starter.Variable, valve: false), 82_586);

    [Fact]
    public void With_the_meter_lost_and_the_main_shut_no_pump_is_cut_under_flow() =>
        Plans.AssertSeedPasses(Generated(23, Starter.Variable, valve: false), 200_146);

    [Fact]
    public void A_stop_on_a_drive_and_a_valve_stays_above_the_bottom_of_the_band() =>
        Plans.AssertSeedPasses(Generated(17, Starter.Variable, valve: true), 75_364);

    [Fact]
    public void With_its_meter_frozen_no_pump_is_started_into_back_spin() =>
        Plans.AssertSeedPasses(Plans.Of("tichy-haf-cascade/SR2-pumps"), 89_370);

    [Fact]
    public void What_few_instruments_cannot_show_is_stated_and_counted_apart()
    {
        StationPlan plan = Plans.Of("few-sensors");
        IEnumerable<Scenario> stories = Applicability.BuiltInFor(plan)
            .Concat(Enumerable.Range(1, 20).Select(seed => RandomScenario.Of(plan, seed)));

        IReadOnlyList<ScenarioResult> results =
            BenchRunner.Run([.. stories.Select(story => (plan, story))], new BenchOptions());

        Assert.Contains(plan.BlindSpots, spot =>
            spot is { Hazard: Hazard.BlockedStrainer, Remedy: "a suction transducer" });
        Assert.All(results.Where(result => result.Scenario.Name is "strainer-clogs" or "suction-shut" or "main-bursts"),
            result => Assert.Equal(Outcome.Unprotected, result.Outcome));
        Assert.Equal("", Plans.Failures(results));
    }

    [Fact]
    public void A_motor_far_too_large_for_its_pump_is_still_found_to_bind() =>
        AssertPasses("large-motor", Plans.Scenario("motor-binds"));

    // One in seven of the sweep, which benchmarks/Bench runs in full. Seven shares no factor with its steps or faults.
    [Theory]
    [InlineData("generated-1", 0)]
    [InlineData("generated-3", 3)]
    public void No_single_transmitter_that_is_wrong_at_any_step_takes_the_head_out_of_the_band(string site, int first)
    {
        StationPlan plan = Plans.Of(site);
        IEnumerable<Scenario> stories =
            WrongTransmitter.Sweep.Where((story, i) => i % 7 == first && Applicability.Lacks(plan, story) is null);

        IReadOnlyList<ScenarioResult> results =
            BenchRunner.Run([.. stories.Select(story => (plan, story))], new BenchOptions());

        Assert.Equal("", Plans.Failures(results));
        Assert.All(results, result => Assert.Equal((Outcome.Passed, 1), (result.Outcome, result.Coverage.BandShare)));
    }

    private static IReadOnlyList<Scenario> Stories(string file) =>
        ScenarioFile.Read(Repository.PathTo($"tests/Bench/Field/{file}.scenario.yaml"));

    private static Scenario Story(string file, string name) => Stories(file).Single(story => story.Name == name);

    private static Scenario Flickering(string name)
    {
        Scenario story = Story("frozen", name);
        return story with
        {
            Steps =
                [.. story.Steps.Select(step => step.Fault is null ? step : step with { Fault = LoopFault.Stuck })]
        };
    }

    private static Scenario Then(Scenario story, params ScenarioStep[] more) =>
        story with { Steps = [.. story.Steps, .. more] };

    private static ScenarioStep Now(Sign sign) => new() { Expect = sign, Seconds = 0 };

    private static ScenarioResult AssertPasses(string site, Scenario story)
    {
        ScenarioResult result = BenchRunner.Run(Plans.Of(site), story, new BenchOptions());
        Assert.Equal("", result.Message);
        return result;
    }

    private static StationPlan Generated(int seed, Starter starter, bool valve) =>
        Plans.From(StationGenerator.Yaml(seed, starter: starter, valve: valve));
}
