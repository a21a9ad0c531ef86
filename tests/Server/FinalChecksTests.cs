using PumpController.Bench;
using PumpController.Design;
using PumpController.Protocol;
using PumpController.Server.Settings;

namespace PumpController.Server.Tests;

public sealed class FinalChecksTests
{
    private static StationPlan Plan => AdviceTests.Plan;

    [Theory]
    [InlineData("stop_levels_mm", 27_600, "Stop level", "is 27.6 m, and must be at most 3 m (the depth of RM)")]
    [InlineData("start_levels_mm", 0, "Start level", "RM is empty")]
    [InlineData("npsh_margin_mm", 0, "NPSH margin", "must be at least 0.6 m")]
    [InlineData("suction_stop_mm", 0, "Suction stop", "may empty RA")]
    [InlineData("far_high_mm", 3000, "Far tank", "overflows RM")]
    [InlineData("high_head_mm", 800_000, "High pressure", "must be at most")]
    [InlineData("high_head_mm", 640_000, "High pressure", "the head at full duty")]
    [InlineData("starts_per_hour", 20, "Starts per hour", "the equipment's limit")]
    [InlineData("suction_restart_mm", 3100, "Suction tank", "the depth of RA")]
    public void A_harmful_value_fails_a_check_by_name(string setting, int value, string check, string finding)
    {
        Assert.Empty(FinalChecks.Of(Plan.Site, Plan.Settings));
        PlanCheck failed =
            Assert.Single(FinalChecks.Of(Plan.Site, With(setting, value)), one => one.Verdict == Verdict.Fail);
        Assert.Equal(check, failed.Subject);
        Assert.Contains(finding, failed.Finding);
    }

    [Theory]
    [InlineData(
        "start_levels_mm", 2900, "Start level is 2.9 m, and must be below 2.76 m (Stop level). Lower it, or raise")]
    [InlineData("stop_levels_mm", 1000, "Stop level is 1 m, and must be above")]
    [InlineData("retry_ms", 0, "Wait before another try is 0 min, and must be at least")]
    public void A_refusal_names_the_setting_that_was_changed(string setting, int value, string refusal) =>
        Assert.StartsWith(refusal, FinalChecks.Refusal(Plan.Site, With(setting, value), [setting])!.English);

    [Fact]
    public void New_settings_keep_an_engineers_values_unless_they_fail_a_check_that_was_not_waived()
    {
        Dictionary<string, int[]> values = new() { ["exercise_ms"] = [45_000], ["stop_levels_mm"] = [27_600] };
        StationPlan plan = new OwnValues(values).Over(Plan);
        Assert.Equal(
            (45_000, Plan.Settings.StopLevelsMm[0]), (plan.Settings.ExerciseMs, plan.Settings.StopLevelsMm[0]));
        Assert.Contains(
            plan.Checks, check => check.Finding.StartsWith("It is not kept. Stop level", StringComparison.Ordinal));
        Assert.Equal([27_600], new OwnValues(values) { Waived = ["Stop level"] }.Over(Plan).Settings.StopLevelsMm);
    }

    [Fact]
    public void An_engineers_value_is_found_in_a_version_that_release_0_2_0_stored()
    {
        var stored = new SettingsVersion(2, 0, "someone", "", BenchState.Passed)
        {
            Encoded = SettingsCodec.Encode(With("exercise_ms", 45_000)),
            Reasons = Plan.Reasons.Where(reason => reason.Key != "exercise_ms").ToDictionary(),
        };
        Assert.Equal("exercise_ms", Assert.Single(stored.OwnValues().Values).Key);
    }

    private static StationSettings With(string setting, int value) =>
        new OwnValues(new Dictionary<string, int[]> { [setting] = [value] }).PutInto(Plan.Settings);
}
