using System.Text.Json;

namespace PumpController.Cli.Tests;

public class SurgeTests
{
    private static readonly string Booster = Repository.Example("bouira-ra");
    private static readonly string Gravity = Repository.Example("bouira-gravity");

    [Fact]
    public async Task A_trip_prints_the_keys_that_scripts_rely_on()
    {
        CliRun run = await CliRun.Of("surge", Booster, "--event", "trip", "--json");
        JsonElement main = run.Json.GetProperty("mains").GetProperty("RA-RM");
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(0.0485, main.GetProperty("flow_initial_m3s").GetDouble(), 1e-4);
        Assert.Equal(3400, main.GetProperty("chainage_m").EnumerateArray().Last().GetDouble());
        Assert.Equal(657.4, main.GetProperty("head_max_m")[0].GetDouble(), 0.1);
        Assert.Equal(629.7, main.GetProperty("head_min_m")[0].GetDouble(), 0.3);
        Assert.Equal(3.74, run.Json.GetProperty("stations").GetProperty("booster").GetProperty("air_max_m3").GetDouble(), 0.02);
    }

    [Fact]
    public async Task An_unsafe_closure_exits_1_and_says_where_and_a_shaped_stroke_mends_it()
    {
        CliRun run = await CliRun.Of("surge", Gravity, "--event", "close");
        Assert.Equal(1, run.ExitCode);
        Assert.Matches("FAILED RM-R1: .*vapour pressure.*chainage", run.Output);
        Assert.Equal(0, (await CliRun.Of("surge", Gravity, "--event", "close", "--stroke", "0 s = 100 % 15s=30%; 1 min=0 %")).ExitCode);
    }

    [Fact]
    public async Task It_writes_a_report_and_a_trace()
    {
        using var folder = new ScratchFolder();
        CliRun run = await CliRun.Of(
            "surge", Booster, "--event", "start", "--report", folder.PathTo("r.html"), "--trace", folder.PathTo("t.csv"), "--lang", "fr");
        Assert.Equal("", run.Error);
        Assert.Contains("Pression de vapeur", File.ReadAllText(folder.PathTo("r.html")), StringComparison.Ordinal);
        Assert.StartsWith("time_s;booster_head_m;", File.ReadLines(folder.PathTo("t.csv")).First(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task It_sizes_a_vessel_whose_volume_is_left_out_and_a_stroke()
    {
        using var folder = new ScratchFolder();
        string open = folder.Write(
            "open.yaml", string.Join('\n', File.ReadLines(Booster).Where(line => !line.StartsWith("      volume:", StringComparison.Ordinal))));
        Assert.Equal(2, (await CliRun.Of("surge", open, "--event", "trip")).ExitCode);
        string report = folder.PathTo("r.html");
        JsonElement vessel = (await CliRun.Of("surge", open, "--size", "vessel", "--step", "0.1s", "--json", "--report", report, "--lang", "fr")).Json;
        Assert.StartsWith("In hand at the worst moment", vessel.GetProperty("sizing").GetProperty("advice")[0].GetString(), StringComparison.Ordinal);
        Assert.Matches("le plus petit réservoir d’air fait \\d+,\\d+ m³", File.ReadAllText(report));
        Assert.True(vessel.GetProperty("ok").GetBoolean());
        Assert.InRange(vessel.GetProperty("sizing").GetProperty("vessel_m3").GetDouble(), 0.1, 4.5);
        JsonElement stroke = (await CliRun.Of("surge", Gravity, "--size", "stroke", "--json")).Json;
        Assert.InRange(stroke.GetProperty("sizing").GetProperty("stroke_s").GetDouble(), 25, 60);
    }

    [Fact]
    public async Task It_runs_an_EPANET_file()
    {
        CliRun run = await CliRun.Of(
            "surge", Repository.PathTo("examples/hill-town.inp"), "--event", "trip", "--duration", "5s", "--wave-speed", "900m/s", "--json");
        Assert.All(run.Json.GetProperty("mains").EnumerateObject(), pipe => Assert.Equal(900, pipe.Value.GetProperty("wave_speed_ms").GetDouble()));
    }

    [Theory]
    [InlineData("", "Station")]
    [InlineData("--at market", "Market")]
    public async Task It_sizes_a_vessel_in_an_EPANET_file(string at, string junction)
    {
        string[] options = $"--size vessel --allowable-pressure 10bar --data-error 0% --step 0.1s --json {at}".Trim().Split(' ');
        JsonElement sized = (await CliRun.Of(["surge", Repository.PathTo("examples/hill-town.inp"), .. options])).Json;
        Assert.Equal(
            sized.GetProperty("sizing").GetProperty("vessel_m3").GetDouble(),
            sized.GetProperty("vessels").GetProperty($"{junction} air vessel").GetProperty("vessel_m3").GetDouble());
    }

    [Theory]
    [InlineData("", "say what happens")]
    [InlineData("--event flood", "flood")]
    [InlineData("--event 17", "--event must be")]
    [InlineData("--event trip", "no pumps")]
    [InlineData("--event close --at R2", "no main or station with a valve named 'R2'")]
    [InlineData("--event close --over 30", "--over")]
    [InlineData("--event close --over=-3s", "zero or more")]
    [InlineData("--event close --stroke 5s", "not a point")]
    [InlineData("--event close --stroke 5s=150%", "between 0 and 1")]
    [InlineData("--event close --stroke 9s=0%;5s=10%", "order of time")]
    [InlineData("--size stroke --data-error 5%", "only with --size vessel")]
    [InlineData("--event close --step 1e-9s", "longer time step")]
    [InlineData("--event close --duration 1e9s", "too long a run")]
    [InlineData("--event close --chainage 10m", "applies only to --event burst")]
    [InlineData("--event burst --chainage 5km", "chainage")]
    [InlineData("--event close --wave-speed 900m/s", "for EPANET networks")]
    [InlineData("--size vessel", "no station")]
    public async Task Bad_usage_is_explained(string arguments, string expected)
    {
        CliRun run = await CliRun.Of(["surge", Gravity, .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error, StringComparison.Ordinal);
    }
}
