using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace PumpController.Server.Tests;

/// <summary>Simulated stations behind the real serve command, over real MQTT.</summary>
public sealed class SimulateTests
{
    private const string Station = "stations/S0";

    [Fact]
    public async Task A_station_obeys_pumps_through_a_lost_link_and_a_lost_host_and_keeps_its_flash()
    {
        using var site = new SimulatedDeployment(
            Deployment.FleetText(1).Replace("volume: 48 m3, level: 2 m", "volume: 4800 m3, level: 1 m")
            .Replace("inflow: 40 l/s", "inflow: 60 l/s"));
        using var cable = new Cable(site.MqttPort);
        await site.StartAsync(speed: 100, "--mqtt-port", $"{cable.Port}");
        JsonElement first = await site.UntilAsync(Station, station => Delivers(station));
        Assert.EndsWith("(simulated)", first.GetProperty("firmware").GetString());

        // A command.
        Assert.True(
            (await site.PostAsync($"{Station}/commands", new { kind = "stop" })).GetProperty("accepted").GetBoolean());
        await site.UntilAsync(Station, station =>
            Pumps(station).All(pump => pump.GetProperty("step").GetString() == "stopped"));
        Assert.True(
            (await site.PostAsync($"{Station}/commands", new { kind = "auto" })).GetProperty("accepted").GetBoolean());
        JsonElement before = await site.UntilAsync(Station, Delivers);

        // A lost link: nothing is sent, the pump runs on, and what happened meanwhile arrives afterwards.
        cable.Cut();
        await site.UntilAsync(Station, station => !IsOnline(station));
        Assert.Equal(HttpStatusCode.Conflict,
            (await site.Http.PostAsJsonAsync($"{Station}/commands", new { kind = "stop" })).StatusCode);
        string standby = Pumps(before).Single(pump => pump.GetProperty("step").GetString() == "stopped")
            .GetProperty("name").GetString()!;
        await site.PostAsync($"{Station}/simulation/panel", new { control = $"{standby}_overload", value = 1 });
        cable.Mend();
        await site.UntilAsync("events", events => events.EnumerateArray().Any(one =>
            one.GetProperty("kind").GetString() == "FaultRaised" && one.GetProperty("pump").GetString() == standby));
        Assert.Equal(Total(before, "starts"), Total(await site.UntilAsync(Station, Delivers), "starts"));

        // A host that is killed and started again.
        site.Host.Kill();
        await site.Host.StartAsync();
        Assert.Equal(Total(before, "starts"), Total(await site.UntilAsync(Station, Delivers), "starts"));
        Assert.Equal(2, (await site.GetAsync("commands")).GetArrayLength());

        // Ten minutes of pumping are judged in less than that.
        JsonElement judged = await site.UntilAsync($"{Station}/performance",
            view => view.GetProperty("measured").GetProperty("main_loss_m").ValueKind == JsonValueKind.Object);
        JsonElement loss = judged.GetProperty("measured").GetProperty("main_loss_m");
        Assert.InRange(loss.GetProperty("measured").GetDouble() / loss.GetProperty("design").GetDouble(), 0.9, 1.1);

        // The controller's own restart: its settings and its counters come from its flash.
        await site.PostAsync($"{Station}/commands", new { kind = "stop" });
        await site.UntilAsync(Station, station =>
            Pumps(station).All(pump => pump.GetProperty("step").GetString() == "stopped"));
        Assert.Equal(0, site.Simulation!.Stop("TERM"));
        await site.UntilAsync(Station, station => !IsOnline(station));
        await site.Simulation.StartAsync();
        Assert.True(Total(await site.UntilAsync(Station, IsOnline), "starts") >= Total(before, "starts"));
        Assert.Single(site.Simulation.Output.Split('\n'), line => line.Contains("flashed with"));
    }

    private static bool IsOnline(JsonElement station) =>
        station.GetProperty("summary").GetProperty("online").GetBoolean();

    private static JsonElement.ArrayEnumerator Pumps(JsonElement station) =>
        station.GetProperty("pumps").EnumerateArray();

    private static bool Delivers(JsonElement station) =>
        IsOnline(station) && Pumps(station).Any(pump => pump.GetProperty("step").GetString() == "running");

    private static int Total(JsonElement station, string counter) =>
        Pumps(station).Sum(pump => pump.GetProperty(counter).GetInt32());
}
