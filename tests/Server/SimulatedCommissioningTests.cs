using System.Text.Json;
using PumpController.Files.Systems;

namespace PumpController.Server.Tests;

public sealed class SimulatedCommissioningTests
{
    private const string Settings = "stations/booster/settings";

    // A short main, since every test lasts some of its periods.
    private const string Design = """
        tanks:
          sump: {floor: 200 m, depth: 4 m, volume: 300 m3, level: 3.2 m, inflow: 30 l/s}
          top: {floor: 260 m, depth: 5 m, volume: 900 m3, level: 2 m, outflow: 25 l/s}
        stations:
          booster:
            suction: {tank: sump, bore: 250 mm, length: 10 m, loss: 3}
            axis: 200 m
            pumps:
              duty: 1
              speed: 2950 rpm
              inertia: 0.5 kg m2
              curve:
                - {flow: 0 l/s, head: 86 m}
                - {flow: 15 l/s, head: 81 m, efficiency: 56 %, npshr: 2.2 m}
                - {flow: 30 l/s, head: 67 m, efficiency: 76 %, npshr: 3.5 m}
                - {flow: 42 l/s, head: 49 m, efficiency: 64 %, npshr: 5.2 m}
            valve: {kind: butterfly, bore: 125 mm, loss_open: 0.4, stroke: 25 s}
        mains:
          rising:
            from: booster
            to: top
            length: 1200 m
            bore: 200 mm
            wave_speed: 1200 m/s
            roughness: 0.2 mm
            allowable_pressure: 25 bar
            profile: [[0 m, 199 m], [1000 m, 210 m], [1200 m, 258 m]]
        """;

    [Fact]
    public async Task A_whole_commissioning_over_MQTT_finds_the_main_as_it_was_built()
    {
        const string Route = "stations/booster/commissioning";
        using var site = new SimulatedDeployment(Design);
        string built =
            site.Folder.Write("built.yaml", Design.Replace("1200 m/s", "1000 m/s").Replace("0.2 mm", "1.0 mm"));
        await site.StartAsync(speed: 1000, "--plant", built);
        await site.UntilAsync("stations", stations => stations[0].GetProperty("online").GetBoolean());
        await ChangeExerciseAsync(site);

        await site.PostAsync("stations/booster/simulation/technician", new { help = "every_question" });
        await site.PostAsync(Route, new { });
        JsonElement ended =
            await site.UntilAsync(Route, view => !view.GetProperty("running").GetBoolean(), limitS: 900);

        Assert.Null(ended.GetProperty("problem").GetString());
        Assert.DoesNotContain(ended.GetProperty("findings").EnumerateArray().Select(one => one.GetRawText()), one =>
            one.Contains("\"fail\""));
        Assert.True(ended.GetProperty("outcome").GetProperty("accepted").GetBoolean());
        Assert.Equal(8, ended.GetProperty("findings").EnumerateArray()
            .DistinctBy(one => one.GetProperty("step").GetString()).Count());
        var found = SystemFile.Parse("as-built.yaml", await site.Http.GetStringAsync($"{Route}/as-built"))
            .System.Main("rising");
        Assert.InRange(found.WaveSpeedMPerS, 970, 1030);
        Assert.InRange(found.RoughnessM, 0.7e-3, 1.3e-3);

        // Nothing of it can be taken for the real station's record.
        Assert.Contains("Rehearsal on a simulated plant", await site.Http.GetStringAsync($"{Route}/report"));
        Assert.Empty(Directory.GetFiles(site.Folder.Root, "*.json"));

        await AssertTestsAreMarkedAsync(site);
        site.Host.Stop("TERM");
        await site.Host.StartAsync();
        JsonElement again =
            await site.UntilAsync(Route, view => view.GetProperty("back_in_service").GetString() is not null);
        Assert.Equal(ended.GetProperty("findings").GetRawText(), again.GetProperty("findings").GetRawText());
        Assert.Equal(ended.GetProperty("outcome").GetRawText(), again.GetProperty("outcome").GetRawText());
        Assert.Contains("Fit for acceptance", await site.Http.GetStringAsync($"{Route}/report"));

        // The engineer's change has been kept, and the next one leaves all that was measured as it is.
        await site.PostAsync(Settings, new { changes = new { min_run_ms = (int[])[180_000] } });
        JsonElement settings =
            await site.UntilAsync(Settings, view => Newest(view, "hash").ValueKind == JsonValueKind.Number);
        Assert.True(settings.GetProperty("versions")[1].GetProperty("in_force").GetBoolean());
        Assert.True(settings.GetProperty("as_built").GetBoolean());
        Assert.Equal("""["exercise_ms"]""", settings.GetProperty("own").GetRawText());
        Assert.Equal(1, Newest(settings, "changes").GetArrayLength());
    }

    private static JsonElement Newest(JsonElement settings, string key) =>
        settings.GetProperty("versions")[0].GetProperty(key);

    private static async Task ChangeExerciseAsync(SimulatedDeployment site)
    {
        await site.UntilAsync(Settings, view => view.GetProperty("fields").GetArrayLength() > 0);
        await site.PostAsync("stations/booster/commands", new { kind = "stop" });
        await site.PostAsync(Settings, new { changes = new { exercise_ms = (int[])[45_000] } });
        JsonElement benched =
            await site.UntilAsync(Settings, view => Newest(view, "state").GetString() != "checking", limitS: 900);
        await site.PostAsync($"{Settings}/2/send", new { replaces_hash = benched.GetProperty("hash").GetInt32() });
        await site.UntilAsync(Settings, view => Newest(view, "in_force").GetBoolean());
    }

    private static async Task AssertTestsAreMarkedAsync(SimulatedDeployment site)
    {
        JsonElement[] bursts = [.. (await site.GetAsync("events?limit=1000")).EnumerateArray()
            .Where(one => one.GetProperty("reason").GetString() == "Burst")];
        Assert.NotEmpty(bursts);
        Assert.All(bursts, one => Assert.StartsWith("Test · ", one.GetProperty("text").GetString()));
        Assert.DoesNotContain((await site.GetAsync("trips")).EnumerateArray(),
            one => one.GetRawText().Contains("Burst") && !one.GetProperty("test").GetBoolean());

        // The far tank really does run low, and the sump fill, while the pumps are on test.
        Assert.Empty((await site.GetAsync("alarms")).EnumerateArray()
            .Select(alarm => alarm.GetProperty("name").GetString()).Except(["FarLevelLow", "SuctionLevelHigh"]));
        Assert.Contains("Fit for acceptance", (await site.GetAsync("audit")).GetRawText());
    }
}
