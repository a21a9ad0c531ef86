using System.Text.Json;

namespace PumpController.Cli.Tests;

/// <summary>Mains that a station does not have to itself.</summary>
public sealed class SharedMainTests
{
    [Fact]
    public async Task The_second_station_is_tuned_beside_the_first_and_starts_after_it()
    {
        CliRun run = await CliRun.Of("settings", Field("two-stations-one-main"), "--station", "small", "--json");

        JsonElement settings = run.Json.GetProperty("stations").GetProperty("small").GetProperty("settings");
        Assert.Contains("49.6 l/s alone, and 32.5 l/s beside big", run.Output);
        Assert.Equal(300_000, settings.GetProperty("start_delay_ms").GetProperty("value").GetInt32());

        // The first station stops at 92 % of the 32 ft, and the second one step of 5 % lower.
        Assert.Equal(0.87 * 32 * 304.8, settings.GetProperty("stop_levels_mm").GetProperty("value")[0].GetInt32(), 1.0);
    }

    [Theory]
    [InlineData("settings")]
    [InlineData("design")]
    public async Task A_draw_off_that_no_tank_can_feed_at_rest_fails_and_no_transient_starts_from_there(string command)
    {
        CliRun run = await CliRun.Of(command, Field("slow-to-derive"));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("no tank can feed the 20 l/s drawn at zone", run.Output + run.Error);
        Assert.DoesNotContain("On a start", run.Output);
    }

    private static string Field(string name) => Repository.PathTo($"tests/Cli/Field/{name}.yaml");
}
