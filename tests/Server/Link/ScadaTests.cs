using System.Text;
using System.Text.Json.Nodes;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.Mqtt;
using PumpController.Server.Scada;

namespace PumpController.Server.Tests;

/// <summary>Another SCADA system on the embedded broker.</summary>
public sealed class ScadaTests(TestHost host) : IClassFixture<TestHost>
{
    private const string Births = "spBv1.0/pumps/DBIRTH/pumpctl/S0";
    private const string Data = "spBv1.0/pumps/DDATA/pumpctl/S0";
    private const string Writes = "spBv1.0/pumps/DCMD/pumpctl/S0";

    [SkippableFact]
    public async Task A_reader_is_given_engineering_units_and_a_flag_for_each_alarm()
    {
        host.Station.Change(status =>
        {
            (status.Values[Channel.MainHead], status.Qualities[Channel.Flow]) = (657_400, (int)Quality.Held);
            status.Pumps[1].Faults = Faults.Bit(Reason.MotorOverload);
        });
        await Wait.UntilAsync(() => host.Host.Core.Alarms.Standing("S0")
            .Exists(alarm => alarm.Name == "P2.MotorOverload"));
        using BrokerClient reader = await ConnectAsync(Role.Viewer);

        JsonNode birth = SparkplugPeerTests.Peer("decode", new[] { await reader.AwaitAsync(Births) })[0]!;

        Dictionary<string, JsonNode> tags =
            birth["metrics"]!.AsArray().ToDictionary(tag => $"{tag!["name"]}", tag => tag!);
        string Shown(string name) =>
            $"{tags[name]["type"]} {tags[name]["value"]} {tags[name]["properties"]?["engUnit"]?["value"]}".TrimEnd();
        Assert.Equal(("Double 657.4 m", "Double 0 m³"), (Shown("Main/Head"), Shown("Station/Volume")));
        Assert.Equal("500", $"{tags["Main/Flow"]["properties"]!["Quality"]!["value"]}");
        Assert.Equal(
            ["Alarms/Any", "Alarms/MotorOverload", "P2/Alarms/Any", "P2/Alarms/MotorOverload"],
            tags.Keys.Where(name => name.Contains("Alarms/") && Shown(name) == "Boolean true"));
        Assert.Equal(("Boolean false", "Boolean false"), (Shown("Alarms/Burst"), Shown("Commands/Reset")));
    }

    [Fact]
    public void The_birth_of_six_pumps_fits_a_packet()
    {
        List<Tag> tags = StationTags.Of(new StationStatus { PumpCount = Limits.MaxPumps }, [], "");
        Assert.InRange(Tag.Payload(1L << 41, 0, tags, birth: true).Length, 1, PayloadWriter.MaxBytes * 3 / 4);
    }

    [Theory]
    [InlineData(Role.Viewer, "Commands/Start", "Start refused: this needs an operator's token", null)]
    [InlineData(Role.Operator, "P1/Commands/Stop", "Stop P1 accepted", "Stop 0 0")]
    [InlineData(Role.Operator, "Commands/Reset", "Reset accepted", "Reset -1 0")]
    public async Task A_write_is_held_to_the_tokens_role_and_is_audited(
        Role role, string tag, string answer, string? asked)
    {
        string action = asked is null ? "command refused" : "command";
        (int askedBefore, int audited) = (host.Station.Asked.Count, OpenBrokerTests.Audited(host.Host, action));
        using BrokerClient reader = await ConnectAsync(role);
        await reader.AwaitAsync(Births);

        await reader.PublishAsync(Writes, Tag.Payload(1, null, [new Tag("Commands/Auto", false), new Tag(tag, true)]));

        await reader.AwaitAsync(Data, payload => Encoding.UTF8.GetString(payload).Contains(answer));
        await Wait.UntilAsync(() => OpenBrokerTests.Audited(host.Host, action) == audited + 1);
        Assert.Equal(asked, host.Station.Asked.Skip(askedBefore).SingleOrDefault());
    }

    [Fact]
    public async Task A_second_host_may_publish_its_own_state_but_not_this_hosts()
    {
        byte[] online = new HostState(true, 5).Encode();
        using BrokerClient second = await ConnectAsync(Role.Viewer);
        await second.PublishAsync(Topics.State("Ignition"), online, retain: true);
        await second.AwaitAsync(Topics.State("Ignition"));

        using BrokerClient later = await ConnectAsync(Role.Engineer);
        Assert.Equal(online, await later.AwaitAsync(Topics.State("Ignition")));
        Assert.True(second.IsConnected);

        await second.PublishAsync(Topics.State(Topics.DefaultHost), online, retain: true);
        await Wait.UntilAsync(() => !second.IsConnected);
        Assert.DoesNotContain(online, later.On(Topics.State(Topics.DefaultHost)));
    }

    [Fact]
    public async Task Readers_are_told_of_the_death_of_a_station_that_falls_silent()
    {
        var time = new Bench.Link.SimulatedTime();
        using var quiet = new TestHost { Configure = options => options with { Time = time } };
        await quiet.InitializeAsync();
        await using PumpHost running = quiet.Host;
        string password = StationCredentials.For(quiet.Options, "S1").Password;
        using BrokerClient reader = await BrokerClient.ConnectAsync(running.Broker, "viewer", quiet.Token(Role.Viewer));
        using var gateway = await BrokerTests.ConnectAsync(running.Broker, "S1", "S1", password);
        await MQTTnet.MqttClientExtensions.PublishBinaryAsync(
            gateway, "spBv1.0/pumps/NBIRTH/S1", Tag.Payload(1, 0, [Tag.BirthDeathSequence(42)]));
        await reader.AwaitAsync("spBv1.0/pumps/DBIRTH/pumpctl/S1");
        quiet.Disconnect();

        time.Advance(Bench.Link.StationSession.SilentAfterMs + 1);

        var death = new PayloadReader();
        Assert.True(death.Open(await reader.AwaitAsync("spBv1.0/pumps/NDEATH/S1")) && death.Next());
        Assert.Equal((true, 42), (death.NameIs("bdSeq"), death.Value));
        await reader.AwaitAsync("spBv1.0/pumps/DDEATH/pumpctl/S1");
    }

    private Task<BrokerClient> ConnectAsync(Role role) =>
        BrokerClient.ConnectAsync(host.Host.Broker, $"{role}", host.Token(role));
}
