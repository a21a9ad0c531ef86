using System.Text.Json;
using static PumpController.Cli.Tests.DesignStudiesTests;

namespace PumpController.Cli.Tests;

/// <summary>Every command gives a design the same verdict, and a hazard is never only a note.</summary>
public sealed class VerdictTests
{
    [Theory]
    [InlineData("surge --event trip")]
    [InlineData("design")]
    [InlineData("settings")]
    public async Task A_slam_above_the_rating_fails(string command)
    {
        CliRun run = await Run("slam.yaml", command);

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("FAIL.*slams.*adds 23[5-9] m.*above the allowable 163 m", run.Output);
    }

    [Fact]
    public async Task A_slam_is_reckoned_on_the_riser_where_there_is_no_valve() =>
        Assert.Matches("FAIL.*adds 2[34][0-9] m", (await Run("slam-no-valve.yaml", "surge --event trip")).Output);

    [Theory]
    [InlineData("surge --event trip")]
    [InlineData("design")]
    [InlineData("settings")]
    public async Task An_air_valve_holds_a_limit_of_zero(string command) =>
        Assert.Equal(0, (await Run("air-valve-at-zero.yaml", command)).ExitCode);

    [Theory]
    [InlineData("design")]
    [InlineData("settings")]
    public async Task Set_points_that_are_too_close_get_the_volume_needed(string command) =>
        Assert.Matches(@"WARN.*holds 1\.0 m³.*need 4\.8 m³ \(2\.4", (await Run("narrow-set-points.yaml", command)).Output);

    [Theory]
    [InlineData("design", "makes 52.0 m, above the next one's 50.0 m")]
    [InlineData("settings", "makes 52.0 m, above the next one's 50.0 m")]
    [InlineData("network", "pump 'st.P2' must start against 52.0 m")]
    public async Task A_second_pump_that_cannot_open_its_check_valve_fails(string command, string finding)
    {
        CliRun run = await Run("drooping-curve.yaml", command);

        Assert.Equal(1, run.ExitCode);
        Assert.Matches($"FAIL.*{finding}", run.Output);
    }

    [Fact]
    public async Task A_steady_state_below_vapour_pressure_is_called_so()
    {
        CliRun run = await Run("steady-below-vapour.inp", "surge --event none --duration 1s");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("the steady state is already at -20.0 m", run.Output);
        Assert.DoesNotContain("column parts", run.Output);
    }

    [Theory]
    [InlineData("trip --running PU", true)]
    [InlineData("trip --at pu", true)]
    [InlineData("trip --time 3h", true)]
    [InlineData("start --running PU", false)]
    [InlineData("start --time 3h", false)]
    public async Task A_pump_that_is_off_at_first_can_be_tripped_and_started(string arguments, bool runsBefore)
    {
        CliRun run = await Run("pump-off-at-first.inp", $"surge --json --duration 5s --event {arguments}");
        JsonElement pipe = run.Json.GetProperty("mains").GetProperty("p1");

        Assert.Equal(runsBefore ? 0.031 : 0, pipe.GetProperty("flow_initial_m3s").GetDouble(), 0.002);
        Assert.True(pipe.GetProperty("head_max_m")[0].GetDouble() - pipe.GetProperty("head_min_m")[0].GetDouble() > 10);
    }

    [Fact]
    public async Task With_no_pump_running_it_says_how_to_choose_one() =>
        Assert.Contains("--running PU", (await Run("pump-off-at-first.inp", "surge --event trip")).Error);

    [Fact]
    public async Task A_shut_off_head_and_a_duty_point_are_a_curve_with_a_warning_and_a_modest_motor()
    {
        CliRun run = await Run("village-borehole.yaml", "design --json");

        Assert.Contains("parabola", run.Error);
        Assert.Equal(["village"], Flagged(run.Json, "pump_curve", "warn"));
        Assert.Empty(Flagged(run.Json, "run_out", "fail"));
        Assert.Equal(17, 3600 * Value(run.Json, "stations", "village", "flow_m3s"), 1.0);
        Assert.Contains("Fit 7.5 kW motors", run.Output);
    }

    [Theory]
    [InlineData("curve-Q-H-eta-headings.csv")]
    [InlineData("curve-dash-for-no-value.csv")]
    [InlineData("curve-french-headings.csv")]
    [InlineData("curve-with-power-column.csv")]
    public async Task A_makers_table_gives_the_duty(string table)
    {
        using var folder = new ScratchFolder();
        string text = File.ReadAllText(Field("curve-from-table.yaml")).Replace("curve-french-headings.csv", Field(table));
        CliRun run = await CliRun.Of("network", folder.Write("x.yaml", text), "--json");

        Assert.Equal(32.095, 1000 * Flow(run, "m"), 0.001);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public async Task A_name_in_two_Unicode_forms_is_one_name() =>
        Assert.Equal(32.095, 1000 * Flow(await Run("decomposed-accents.yaml", "network --json"), "m"), 0.001);

    [Fact]
    public async Task A_station_typed_in_US_units_has_one_duty_in_every_command()
    {
        const double FootM = 0.3048, GpmM3PerS = 6.30902e-5, PsiM = 0.7035;
        CliRun network = await Run("us-one-pump.yaml", "network --json");
        JsonElement trip = (await Run("us-one-pump.yaml", "surge --event trip --json --step 0.05s")).Json;
        JsonElement main = trip.GetProperty("mains").GetProperty("rising");
        (double flowM3PerS, double headM) = (Flow(network, "rising"), main.GetProperty("head_initial_m")[0].GetDouble());

        // Hazen and Williams as US handbooks give it, in feet, gallons a minute and inches.
        double lossFt = 10.44 * 12_000 * Math.Pow(flowM3PerS / GpmM3PerS / 130, 1.85) / Math.Pow(14.5, 4.8655);
        Assert.Equal(lossFt, headM / FootM - 704, 0.01 * lossFt);
        Assert.Equal(flowM3PerS, main.GetProperty("flow_initial_m3s").GetDouble(), 1e-5);
        Assert.Equal(flowM3PerS, Value((await Run("us-one-pump.yaml", "design --json")).Json, "stations", "transfer", "flow_m3s"), 1e-5);

        double dutyPsi = (headM - 498 * FootM - 1) / PsiM;
        Assert.Equal(5.678 * (45 + 14.43) / (dutyPsi + 14.43), Value(trip, "stations", "transfer", "air_initial_m3"), 0.01);
    }

    [Fact]
    public async Task Demand_is_printed_even_when_nothing_can_be_checked()
    {
        using var folder = new ScratchFolder();
        CliRun run = await CliRun.Of("design", folder.Write("x.yaml", "demand: {allowance: 150 l/d, towns: [[Akbou, 20000]]}"));

        Assert.Contains("Akbou", run.Output);
        Assert.Matches(@"20\s000 people need a supply of 3\s000 m³", run.Output);
    }

    private static string Field(string name) => Repository.PathTo($"tests/Cli/Field/{name}");

    private static double Flow(CliRun run, string link) =>
        run.Json.GetProperty("links").GetProperty(link).GetProperty("flow_m3s")[0].GetDouble();

    private static Task<CliRun> Run(string file, string command) => CliRun.Of([.. command.Split(' '), Field(file)]);
}
