using System.Text.Json;

namespace PumpController.Cli.Tests;

public sealed class ScheduleTests
{
    private static readonly string Town = Repository.PathTo("examples/hill-town.inp");

    private static Task<CliRun> Schedule(string file, params string[] args) =>
        CliRun.Of(["schedule", file, "--effort", "0.005", .. args]);

    [Fact]
    public async Task It_avoids_the_dear_hours_and_writes_a_file_that_costs_the_same()
    {
        using var folder = new ScratchFolder();
        string input = folder.Write("town.inp", File.ReadAllText(Town).Replace("Tower", "<b>Tower"));
        string[] args =
        [
            "--tariff", "17:00=0.5", "19:00=0.1", "--max-starts", "2", "--min-pressure", "Market=5m", "--json",
            "--export", folder.PathTo("day.inp"), "--report", folder.PathTo("day.html"), "--lang", "fr",
        ];

        (CliRun run, CliRun again) = (await Schedule(input, args), await Schedule(input, args));
        CliRun exported = await Schedule(folder.PathTo("day.inp"), "--passes", "0", "--json");

        JsonElement pump = run.Json.GetProperty("pumps").GetProperty("P1");
        int[] on = [.. pump.GetProperty("on").EnumerateArray().Select(hour => hour.GetInt32())];
        Assert.Equal((0, run.Output), (run.ExitCode, again.Output));
        Assert.Equal((24, 0, 0, 1), (on.Length, on[17], on[18], on.Max()));
        double exportedCost = exported.Json.GetProperty("present").GetProperty("cost").GetDouble();
        Assert.Equal(run.Json.GetProperty("cost").GetDouble(), exportedCost, 1e-3);
        string report = File.ReadAllText(folder.PathTo("day.html"));
        Assert.All(["Prix du kWh", "Niveaux prévus", "Commande actuelle", "&lt;b&gt;Tower"],
            text => Assert.Contains(text, report));
        Assert.DoesNotContain("<b>Tower", report);
    }

    [Fact]
    public async Task A_limit_that_no_day_keeps_is_a_failed_check()
    {
        CliRun run = await Schedule(Town, "--min-pressure", "School=20bar");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("FAILED: node 'School' falls below its least pressure", run.Output);
    }

    [Theory]
    [InlineData("there is no node 'Nowhere'", "--min-pressure", "Nowhere=10m")]
    [InlineData("names no tank", "--reserve", "2m")]
    [InlineData("cannot be negative", "--max-starts", "-1")]
    [InlineData("not a time of day", "--tariff", "25:00=1")]
    [InlineData("two prices", "--tariff", "7:00=1", "07:00=2")]
    [InlineData("there is no pump 'P9'", "--pump", "P9")]
    public async Task Bad_options_are_refused(string cause, params string[] args)
    {
        CliRun run = await Schedule(Town, args);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }
}
