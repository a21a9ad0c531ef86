using PumpController.Design;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

public sealed class SettingsTests
{
    private static string Without(string text, string from, string upTo) =>
        text[..text.IndexOf(from, StringComparison.Ordinal)] + text[text.IndexOf(upTo, StringComparison.Ordinal)..];

    private static string WithControl(string control) => Plans.BouiraText.Replace("    air_vessel:", $"    {control}\n    air_vessel:");

    [Theory]
    [InlineData(2.8, 2.0)]
    [InlineData(1.4, 0.6)]
    public void The_station_works_out_the_reference_NPSH_margin(double levelM, double marginM)
    {
        var station = new SimulatedStation(Plans.Bouira.Site.AtLevels(levelM, null), Plans.Bouira.Settings);

        station.Run(5);

        Assert.Equal(marginM, station.Controller.Describe()!.NpshMarginMm / 1000.0, 0.06);
    }

    [Fact]
    public void Every_setting_that_is_not_a_default_has_its_reason()
    {
        foreach (StationPlan plan in new[] { Plans.Bouira, Plans.Of("bouira-gravity"), Plans.Of("tichy-haf-cascade/SR2-pumps") })
        {
            IEnumerable<string> changed = StationPlan.List(plan.Settings).Zip(StationPlan.List(new StationSettings()))
                .Where(pair => !pair.First.Values.SequenceEqual(pair.Second.Values)).Select(pair => pair.First.Name);

            Assert.Empty(changed.Except(plan.Reasons.Keys));
            Assert.Empty(plan.Reasons.Keys.Except(StationPlan.List(plan.Settings).Select(line => line.Name)));
        }
    }

    [Fact]
    public void Without_its_vessel_Bouira_keeps_the_band_but_cannot_survive_a_power_cut()
    {
        StationPlan plan = Plans.From(Without(Plans.BouiraText, "    air_vessel:", "mains:"));

        Assert.True(plan.Envelope!.IsBand);
        Assert.False(plan.Acceptable);
        Assert.Contains(plan.Checks, check => check is { Verdict: Verdict.Fail, Subject: "Power cut" } && check.Finding.Contains("chainage"));
    }

    [Fact]
    public void With_neither_valve_nor_vessel_the_envelope_and_a_remedy_are_given_and_the_bench_holds_to_it()
    {
        StationPlan plan = Plans.From(Without(Plans.BouiraText, "    valve:", "mains:"));

        Assert.Contains(plan.Checks, check => check is { Verdict: Verdict.Fail, Subject: "Surge band" } && check.Remedy.Contains("drive"));
        Assert.True(plan.Envelope!.BelowM > 2 * plan.Site.Hydraulics!.BandM);
        Assert.Equal("", BenchRunner.Run(plan, Plans.Scenario("start-stop"), new BenchOptions()).Message);
    }

    [Fact]
    public void Pumps_that_cannot_lift_get_no_settings() =>
        Assert.Contains("cannot lift", Assert.Throws<UnworkableException>(() => Plans.From(Plans.BouiraText.Replace("floor: 637 m", "floor: 737 m"))).Message);

    [Fact]
    public void Limits_and_ranges_under_which_the_station_cannot_work_fail_their_checks()
    {
        const string Sensors = "sensors: {far_level: {at_4ma: 0 m, at_20ma: 2 m}, without: [pump_pressure, motor_current]}";
        StationPlan plan = Plans.From(WithControl($"control: {{suction_stop: 2.9 m, max_flow: 10 l/s}}\n    {Sensors}"));

        Assert.Superset(
            new HashSet<string> { "Suction tank", "Flow limit", "Sensor range" },
            plan.Checks.Where(check => check.Verdict == Verdict.Fail).Select(check => check.Subject).ToHashSet());
        Assert.Contains(plan.Checks, check => check.Verdict == Verdict.Warn && check.Finding.Contains("may run dry"));
    }

    [Fact]
    public void A_set_point_out_of_the_pumps_reach_fails_its_check()
    {
        StationPlan sound = Plans.Of("drives-on-pressure");

        StationPlan plan = StationPlan.Derive(sound.Site.With(sound.Site.Control with { SetHeadM = 75 }));

        Assert.True(sound.Acceptable);
        Assert.Equal("Set point", plan.Checks.Single(check => check.Verdict == Verdict.Fail).Subject);
    }

    [Fact]
    public void Damaged_settings_are_refused_and_those_that_pass_the_check_never_break_a_scan()
    {
        var random = new Random(4);
        byte[] good = Plans.Of("tichy-haf-cascade/Piton-1").Encoded;
        int accepted = 0;
        for (int i = 0; i < 400; i++)
        {
            byte[] bytes = [.. good];
            bytes[random.Next(4, bytes.Length - 4)] ^= (byte)random.Next(1, 256);
            Assert.Null(SettingsCodec.Decode(bytes));

            Bytes.Seal(bytes);
            if (SettingsCodec.Decode(bytes) is { } settings && SettingsCheck.Of(settings).Name is null)
            {
                StationPlan plan = Plans.Of("tichy-haf-cascade/Piton-1");
                var station = new SimulatedStation(new Plant(plan.Site.AtLevels(null, 1), plan.Settings), new SimulatedBoard(settings));
                station.Run(150);
                accepted += station.Outputs.FeedWatchdog ? 1 : 0;
            }
        }

        Assert.InRange(accepted, 20, 380);
    }

    [Fact]
    public void An_idle_pump_is_exercised_and_a_long_run_changes_over()
    {
        StationPlan plan = Plans.From(WithControl("control: {exercise_after: 30 min, changeover: 20 min, rotation: hours}"));
        var (idle, busy) = (new SimulatedStation(plan.Site, plan.Settings), new SimulatedStation(plan.Site.AtLevels(null, 1), plan.Settings));
        idle.Plant.HoldLevels();
        busy.Plant.HoldLevels();

        idle.Run(3000);
        busy.Run(3 * 3600);

        Assert.All(idle.Controller.Describe()!.Pumps.Take(2), pump => Assert.Equal((1, true), (pump.Starts, pump.RunS is > 60 and < 240)));
        PumpStatus[] pumps = busy.Controller.Describe()!.Pumps;
        Assert.InRange(pumps[0].RunS + pumps[1].RunS, 0.85 * 3 * 3600, 3 * 3600);
        Assert.InRange(pumps[0].RunS - pumps[1].RunS, -1300, 1300);
    }

    [Fact]
    public void A_fault_set_to_reset_itself_is_tried_again_and_one_set_to_latch_is_not()
    {
        StationPlan plan = Plans.From(WithControl("control: {self_resetting: [no_pressure], latching: [power_failed], retry: 5 min}"));
        var station = new SimulatedStation(plan.Site.AtLevels(null, 1), plan.Settings);
        station.Plant.HoldLevels();
        station.Plant.Pumps.ToList().ForEach(unit => unit.Pump.HeadFactor = 0);
        station.Run(330);
        Assert.Equal(Reason.NoPressure, station.Controller.Describe()!.FirstCause);

        station.Plant.Pumps.ToList().ForEach(unit => unit.Pump.HeadFactor = 1);
        station.Run(600);
        Assert.True(station.Plant.FlowM3PerS > 0.04);

        station.Plant.PowerOn = false;
        station.Run(1);
        station.Plant.PowerOn = true;
        station.Run(1800);
        Assert.Equal(Reason.PowerFailed, station.Controller.Describe()!.FirstCause);

        // The bench goes by the file's latches too.
        Assert.Equal("", BenchRunner.Run(plan, Plans.Scenario("power-flickers"), new BenchOptions()).Message);
    }

    [Fact]
    public void A_day_offline_keeps_within_the_flash_budget_and_a_reset_keeps_the_counters()
    {
        var station = new SimulatedStation(Plans.Bouira.Site, Plans.Bouira.Settings);
        station.Plant.Tank.InflowM3PerS = 0.0402;
        station.Run(86_400);
        StationStatus before = station.Controller.Describe()!;
        (int starts, int runS, long volumeL) = (before.Pumps.Sum(pump => pump.Starts), before.Pumps.Sum(pump => pump.RunS), before.VolumeL);

        station.Board.Reset();
        station.Run(5);

        StationStatus after = station.Controller.Describe()!;
        Assert.InRange(station.Board.Flash.Writes, starts, starts + 24 + 144 + 5);
        Assert.Equal(starts, after.Pumps.Sum(pump => pump.Starts));
        Assert.InRange(runS - after.Pumps.Sum(pump => pump.RunS), 0, 3600);
        Assert.InRange(after.VolumeL, volumeL - 3600 * 50, volumeL);
        Assert.InRange(volumeL, 0.9 * 86_400 * 40, 1.1 * 86_400 * 40);
    }
}
