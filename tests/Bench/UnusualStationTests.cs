using PumpController.Design;

namespace PumpController.Bench.Tests;

/// <summary>Stations unlike the examples, each in the scenarios that its physics makes hard.</summary>
public sealed class UnusualStationTests
{
    [Fact]
    public void On_a_low_lift_the_water_that_runs_on_after_a_power_cut_is_not_taken_for_a_burst() => AssertPasses("low-lift", "power-flickers");

    [Fact]
    public void The_lockout_counts_from_the_end_of_a_soft_starters_ramp() => AssertPasses("low-lift", "valve-sticks");

    [Fact]
    public void On_a_low_lift_a_blocked_strainer_takes_the_flow_and_not_the_NPSH()
    {
        AssertPasses("low-lift", "strainer-starves");
        Assert.Equal(Outcome.Skipped, Plans.Result("low-lift", "strainer-clogs").Outcome);
    }

    [Fact]
    public void Where_a_burst_would_not_show_the_settings_say_so()
    {
        Assert.Contains(Plans.Of("low-lift").Checks, check => check is { Verdict: Verdict.Warn, Subject: "Burst" });
        Assert.DoesNotContain(Plans.Bouira.Checks, check => check.Subject == "Burst");
    }

    [Fact]
    public void A_main_that_rings_faster_than_its_transducer_can_show_waits_out_the_whole_lockout()
    {
        AssertPasses("short-main", "suction-shut");

        // Steady friction alone would have it ring for ten minutes.
        Assert.InRange(Plans.Of("short-main").Settings.MinLockoutMs, 30_000, 120_000);
    }

    [Fact]
    public void A_second_tank_that_nothing_watches_is_warned_of()
    {
        Assert.Contains(Plans.Of("branched-main").Checks, check => check is { Verdict: Verdict.Warn, Subject: "Other tank" } && check.Finding.Contains("west"));
        Assert.Equal("it needs one_outlet", Plans.Result("branched-main", "outlet-shuts").Message);
    }

    [Fact]
    public void A_drained_main_is_found_behind_a_vessel_with_no_nozzle() => AssertPasses("drives-on-pressure", "main-drained");

    [Fact]
    public void A_quick_valve_of_the_wrong_kind_keeps_a_short_main_in_its_band() =>
        AssertPasses("quick-valve", "wrong-valve");

    [Fact]
    public void A_hold_that_is_short_beside_the_valves_own_time_raises_no_alarm() =>
        AssertPasses("branched-main", "scan-2s-late");

    [Fact]
    public void On_a_low_lift_a_meter_that_steps_with_no_water_hammer_is_named() =>
        AssertPasses("low-lift", "meter-steps");

    [Fact]
    public void A_dry_pump_is_found_at_the_low_speed_that_fills_a_drained_main() => Plans.AssertSeedPasses(Plans.Of("drives-on-pressure"), 26_719);

    [Fact]
    public void A_direct_start_that_needs_most_of_the_band_waits_for_a_calmer_main()
    {
        StationPlan plan = Plans.Of("small-borehole");

        Assert.True(plan.Envelope!.IsBand);
        Plans.AssertSeedPasses(plan, 20_052);
    }

    [Theory]
    [InlineData(20_167)]
    [InlineData(27_911)]
    public void A_vessel_that_is_mended_while_its_main_is_burst_gets_its_air_back(int seed) => Plans.AssertSeedPasses(Plans.Of("small-borehole"), seed);

    [Theory]
    [InlineData("motor-runs-uncommanded")]
    [InlineData("outlet-shuts-unmetered")]
    public void On_a_long_plastic_main_the_slow_strokes_leave_no_pump_below_its_minimum_flow(string scenario) => AssertPasses("long-plastic-main", scenario);

    [Theory]
    [InlineData("without: [flow]", "main-bursts")]
    [InlineData("without: [flow], flow_pulse: 10 l", "check-valve-fails")]
    [InlineData("without: [flow], flow_pulse: 10 l", "flow-meter-fails")]
    [InlineData("without: [valve_position]", "valve-sticks")]
    [InlineData("without: [main_pressure]", "demand-withdrawn")]
    [InlineData("without: [pump_pressure, motor_current]", "prime-lost-running")]
    public void Bouira_with_fewer_instruments_is_still_protected(string sensors, string scenario) =>
        Assert.Equal("", BenchRunner.Run(BouiraWith(sensors), Plans.Scenario(scenario), new BenchOptions()).Message);

    [Fact]
    public void A_pump_that_trips_short_of_NPSH_on_a_welded_contactor_is_cut_off_in_time() =>
        Plans.AssertSeedPasses(BouiraWith("without: [flow], flow_pulse: 10 l"), 46_129);

    [Fact]
    public void With_no_vessel_a_stop_early_in_a_start_keeps_the_band() => Plans.AssertSeedPasses(Plans.Of("generated-3"), 48_422);

    private static StationPlan BouiraWith(string sensors) =>
        Plans.From(Plans.BouiraText.Replace("    air_vessel:", $"    sensors: {{{sensors}}}\n    air_vessel:"));

    private static void AssertPasses(string site, string scenario) => Assert.Equal("", Plans.Result(site, scenario).Message);
}
