using MQTTnet;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>A small share of the soak in benchmarks/Host, with pumpctl serve as a process of its own.</summary>
public sealed class CrashTests
{
    [SkippableFact]
    public async Task Killing_host_broker_and_database_loses_no_event_and_moves_no_output()
    {
        using var soak = new Soak(new Stack(Needs.Program("mosquitto", "/usr/sbin"), Needs.Program("initdb", Postgres.Folders)), stations: 3);
        AssertWhole(await soak.RunAsync(killsEach: 1, seed: 5, _ => { }));

        // These need a host on Mosquitto too, and starting another would cost more than they do.
        await AssertStationKeepsToItsTopicsAndSeesTheHostStopAsync(soak.Deployment);
    }

    [Fact]
    public async Task Killing_a_host_that_is_one_process_loses_no_event_and_moves_no_output()
    {
        using var soak = new Soak(new Stack(), stations: 3);
        AssertWhole(await soak.RunAsync(killsEach: 1, seed: 5, _ => { }));
    }

    private static async Task AssertStationKeepsToItsTopicsAndSeesTheHostStopAsync(Deployment deployment)
    {
        await Assert.ThrowsAsync<HostException>(() => BrokerTests.ConnectAsync(deployment.BrokerAddress, "anyone", null, null));
        string password = StationCredentials.For(deployment.Options, "S1").Password;
        using IMqttClient station = await BrokerTests.ConnectAsync(deployment.BrokerAddress, "S1", "S1", password);
        HostState? state = null;
        station.ApplicationMessageReceivedAsync += received => Task.FromResult(state = HostState.Decode(received.ApplicationMessage.Payload.First.ToArray()));
        await station.SubscribeAsync(Topics.State(Topics.DefaultHost));
        await Wait.UntilAsync(() => state is { Online: true });

        MqttClientPublishResult forged = await station.PublishBinaryAsync("spBv1.0/pumps/NCMD/S0", [1], MQTTnet.Protocol.MqttQualityOfServiceLevel.AtLeastOnce);
        Assert.Equal(MqttClientPublishReasonCode.NotAuthorized, forged.ReasonCode);

        long stoppedMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        Assert.Equal(0, deployment.Host.Stop("TERM"));
        await Wait.UntilAsync(() => state is { Online: false });
        Assert.InRange(state!.UtcMs, stoppedMs, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
    }

    private static void AssertWhole(SoakResult result)
    {
        Assert.True(result.Events > 10 && result.Scans > 0, $"{result}");
        Assert.Equal((0, 0, 0), (result.Lost, result.Doubled, result.ScansDiffering));
    }
}
