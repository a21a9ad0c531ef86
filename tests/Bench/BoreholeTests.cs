using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Protocol;

namespace PumpController.Bench.Tests;

/// <summary>A village borehole: the verdict on its surge, waivers, its motor's limits and its alarms.</summary>
public sealed class BoreholeTests
{
    private const string Floats = "control: {far_level: floats}";

    private static readonly string Village = File.ReadAllText(Repository.Example("village-borehole"));
    private static readonly string Banded = Village.Replace("format: 1", "format: 1\nsurge_band: 15 %");

    [Fact]
    public void A_band_out_of_reach_is_a_warning_while_the_main_stays_inside_its_rating()
    {
        StationPlan plan = Plans.From(Village);

        Assert.True(plan.Acceptable);
        Assert.False(plan.Envelope!.IsBand);
        Assert.Equal(Verdict.Warn, Check(plan, "Surge band").Verdict);
    }

    [Theory]
    [InlineData("format: 1", "format: 1\nsurge_band: 15 %", "asks for this surge_band")]
    [InlineData("allowable_pressure: 10 bar", "", "no allowable_pressure")]
    [InlineData("allowable_pressure: 10 bar", "allowable_pressure: 5 bar", "leaves its limits")]
    public void It_fails_with_a_stated_band_with_no_rating_or_beyond_the_rating(string old, string now, string why)
    {
        PlanCheck check = Check(Plans.From(Village.Replace(old, now)), "Surge band");

        Assert.Equal(Verdict.Fail, check.Verdict);
        Assert.Contains(why, check.Finding);
    }

    [Fact]
    public void A_waiver_lets_its_own_check_stand_and_says_who_gave_it_and_why()
    {
        StationPlan plan = Plans.From(Waived("{check: surge_band, by: The designer, why: It is a test rig}"));

        Assert.True(plan.Acceptable);
        Assert.EndsWith("Waived by The designer: It is a test rig.", Check(plan, "Surge band").Finding);
        Assert.Equal(Plans.From(Banded).Encoded, plan.Encoded);
    }

    [Fact]
    public void A_waiver_of_another_check_waives_nothing()
    {
        StationPlan plan = Plans.From(Waived("{check: Power cut, by: The designer, why: It is a test rig}"));

        Assert.False(plan.Acceptable);
        Assert.Contains("one of: Surge band", Check(plan, "Waiver").Remedy);
    }

    [Theory]
    [InlineData("{check: Surge band, by: The designer}")]
    [InlineData("{check: Surge band, by: The designer, why: ' '}")]
    public void A_waiver_needs_its_reason(string waiver) =>
        Assert.Contains("why", Assert.Throws<InputException>(() => Plans.From(Waived(waiver))).Message);

    [Fact]
    public void The_pressure_stop_lies_below_the_rating_with_the_switch_between()
    {
        StationPlan plan = Plans.From(Village);
        double barM = plan.Site.System.Water.HeadM(1e5);

        Assert.Equal(99 + 9 * barM, plan.Settings.HighHeadMm / 1000.0, 0.001);
        Assert.Contains("switch to 9.5 bar", Check(plan, "Pressure switch").Finding);
    }

    [Theory]
    [InlineData("80 m", true)]
    [InlineData("110 m", false)]
    [InlineData("40 m", false)]
    public void A_stated_pressure_stop_must_lie_between_the_duty_and_the_rating(string stated, bool acceptable)
    {
        StationPlan plan =
            Plans.From(Village.Replace(Floats, $"control: {{far_level: floats, high_pressure: {stated}}}"));

        Assert.Equal(99_000 + 1000 * int.Parse(stated[..^2], null), plan.Settings.HighHeadMm);
        Assert.Equal(acceptable, plan.Acceptable);
    }

    [Fact]
    public void A_soft_starter_is_given_no_longer_a_ramp_than_a_submersible_motor_allows() =>
        Assert.InRange(Field("borehole-long-ramp").Settings.RunUpMs, 100, 3000);

    [Fact]
    public void A_drive_passes_quickly_through_the_speeds_that_the_motor_cannot_hold()
    {
        StationPlan plan = Plans.From(Village.Replace("starter: direct", "starter: variable\n      min_speed: 80 %"));
        SimulatedStation station = Plans.Started(plan, 1, 0);
        int slowScans = 0;
        foreach (CommandKind command in new[] { CommandKind.Start, CommandKind.Stop })
        {
            station.Controller.Command(command, -1, 0);
            for (int scan = 0; scan < 6000; scan++)
            {
                station.Step();
                slowScans += station.Plant.Pumps[0].Energised && station.Outputs.Speeds[0] < 8000 ? 1 : 0;
            }
        }

        Assert.InRange(slowScans, 1, 12);
    }

    [Fact]
    public void A_start_that_is_given_up_stays_inside_the_envelope() => Assert.Equal("", Plans.Failures(
        [BenchRunner.Run(Field("borehole-soft-start"), Plans.Scenario("settings-roll-back"), new BenchOptions())]));

    [Fact]
    public void A_cut_pilot_wire_is_alarmed_as_the_tower_empties() => Assert.Equal("", Plans.Failures(
        [BenchRunner.Run(Field("borehole-soft-start"), Plans.Scenario("pilot-wire-stays-cut"), new BenchOptions())]));

    private static StationPlan Field(string name) =>
        Plans.From(File.ReadAllText(Repository.PathTo($"tests/Bench/Field/{name}.yaml")));

    private static string Waived(string waiver) => Banded.Replace(Floats, $"waivers: [{waiver}]\n    {Floats}");

    private static PlanCheck Check(StationPlan plan, string name) => plan.Checks.Single(check => check.Subject == name);
}
