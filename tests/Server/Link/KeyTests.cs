using PumpController.Bench.Link;
using PumpController.Files.Input;
using PumpController.Protocol;
using PumpController.Server.Alarms;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>A station's keys, from its credentials to a running host.</summary>
public sealed class KeyTests
{
    [Fact]
    public async Task A_station_of_release_0_2_0_is_unsigned_until_it_is_given_a_key_and_obeys_through_every_change()
    {
        using var folder = new ScratchFolder();
        string path = StationCredentials.PathOf(folder.Root, "S0");
        string released = File.ReadAllText(Repository.PathTo("tests/Project/samples/0.1/host/credentials/S0.json"));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, released);
        using var host = new TestHost { Configure = options => options with { DataFolder = folder.Root } };
        await host.InitializeAsync();
        await using PumpHost running = host.Host;
        StationSession session = running.Core.Fleet.All[0].Session;
        StationCredentials Stored() => StationCredentials.Read(path);
        async Task AssertObeysAsync(Signing signing, string shown)
        {
            await Wait.UntilAsync(() => session.Online && session.Signing == signing);
            Assert.Equal(Reason.None, await session.SendAsync(CommandKind.Auto));
            Assert.Equal(shown, (await host.GetAsync("api/stations"))[0].GetProperty("signing").GetString());
        }

        await AssertObeysAsync(Signing.Unsigned, "unsigned");
        Assert.Equal(released, File.ReadAllText(path));
        Assert.NotNull(StationCredentials.For(host.Options, "S1").Key);

        await PumpctlAsync("key", "S0");
        await AssertObeysAsync(Signing.Unsigned, "unsigned");
        host.Disconnect();
        using (new Swarm(running.Broker, [(Stored(), host.Station)], eager: true))
        {
            await AssertObeysAsync(Signing.Signed, "signed");
            await PumpctlAsync("key", "S0");
            await PumpctlAsync("unsigned", "S0");
            await AssertObeysAsync(Signing.FormerKey, "former_key");
        }

        using (new Swarm(running.Broker, [(Stored().WithNewKey(), host.Station)], eager: true))
        {
            await Wait.UntilAsync(() => running.Core.Alarms.Standing("S0")
                .Exists(alarm => alarm.Name == Alarm.KeyUnknown));
        }

        await PumpctlAsync("primary-host", "S0", "no");
        Assert.True(Stored().ToLinkOptions() is { Key: null, WaitsForHost: false });

        Task PumpctlAsync(params string[] arguments) =>
            Task.Run(() => Service.Run(Deployment.Pumpctl(["station", .. arguments, "--data", folder.Root])));
    }

    [Theory]
    [InlineData("\"key\": \"\"")]
    [InlineData("\"key\": \"abc\"")]
    [InlineData("\"former_keys\": [null]")]
    public void A_damaged_key_is_refused_and_never_taken_for_none(string member)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("S0.json",
            $$"""{"station": "S0", "password": "0123456789abcdef", "group": "g", "host_id": "h", {{member}}}""");
        Assert.Throws<InputException>(() => StationCredentials.Read(path));
    }
}
