using System.Diagnostics;
using System.Security.Cryptography;
using PumpController.Bench.Link;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.Alarms;
using PumpController.Server.Mqtt;
using PumpController.Server.Scada;

namespace PumpController.Server.Tests;

/// <summary>A host and a station on a Mosquitto of the test's own, where a third login may publish anything.</summary>
public sealed class OpenBrokerTests
{
    private const string Commands = "spBv1.0/pumps/NCMD/S0";
    private const string Writes = "spBv1.0/pumps/DCMD/pumpctl/S0";

    [SkippableFact]
    public async Task A_forged_altered_or_replayed_command_moves_nothing_and_a_scada_write_needs_a_role()
    {
        string mosquitto = Needs.Program("mosquitto", "/usr/sbin");
        using var folder = new ScratchFolder();
        var address = new BrokerAddress("127.0.0.1", Service.FreePort());
        folder.Write("host.yaml",
            $"port: 0\nbroker: {{address: 127.0.0.1, port: {address.Port}}}\nscada: {{commands_as: Desk}}");
        HostOptions options = HostFile.Read(folder.Root);
        await using PumpHost host =
            await PumpHost.StartAsync(SystemFile.Read(folder.Write("system.yaml", Deployment.FleetText(1))), options);
        using Service broker = Mosquitto(mosquitto, folder, address.Port);
        await broker.StartAsync();
        using BrokerClient other = await BrokerClient.ConnectAsync(address, "other", "secret");
        var station = new FakeStation();
        using var swarm = new Swarm(address, [(StationCredentials.For(options, "S0"), station)], eager: true);
        StationSession session = host.Core.Fleet.All[0].Session;
        await Wait.UntilAsync(() => session.Online);
        Assert.Equal((Signing.Signed, Reason.None), (session.Signing, await session.SendAsync(CommandKind.Stop)));
        byte[] genuine = await other.AwaitAsync(Commands, payload => Find(payload, Metrics.CommandKind) is not null);

        byte[] altered = Restart(genuine, genuine[^HmacSha256.MacBytes..]);
        byte[] body = altered[..^HmacSha256.MacBytes];
        byte[] forged = [.. body, .. HMACSHA256.HashData(new byte[32], body)];
        foreach (byte[] payload in new[] { BareLink.Unsigned(altered), altered, forged, genuine })
        {
            await other.PublishAsync(Commands, payload);
        }

        await Wait.UntilAsync(() => session.Refused == 4 && Audited(host, "message refused") == 4
            && host.Core.Alarms.Standing("S0").Exists(alarm => alarm.Name == Alarm.MessagesRefused));
        Assert.Equal(["Stop -1 0"], station.Asked);

        byte[] start = Tag.Payload(1, null, [new Tag("P2/Commands/Start", true)]);
        await other.AwaitAsync("spBv1.0/pumps/DBIRTH/pumpctl/S0");
        await other.PublishAsync(Writes, start);
        await Wait.UntilAsync(() => Audited(host, "command refused") == 1);
        host.Core.Accounts.AddToken("Desk", Role.Operator);
        await other.PublishAsync(Writes, start);
        await Wait.UntilAsync(() => station.Asked.Count == 2);
        Assert.Equal("Start 1 0", station.Asked[1]);

        // The broker's rules let the host speak for a station whose gateway is cut off.
        host.Core.Broker.SendDeath("S0", 200);
        await other.AwaitAsync("spBv1.0/pumps/NDEATH/S0");
        await host.DisposeAsync();
        await other.AwaitAsync("spBv1.0/pumps/NDEATH/pumpctl");
    }

    internal static int Audited(PumpHost host, string action) =>
        host.Core.Database.Query<string>("SELECT action FROM audit").Count(one => one == action);

    private static long? Find(byte[] payload, int metric)
    {
        var reader = new PayloadReader();
        for (reader.Open(payload); reader.Next();)
        {
            if (reader.Alias == metric)
            {
                return reader.Value;
            }
        }

        return null;
    }

    // A Start that is right in all but its signature.
    private static byte[] Restart(byte[] stop, byte[] signature)
    {
        var writer = new PayloadWriter(256);
        writer.Begin(1, birth: false);
        writer.Add(Metrics.Token, Find(stop, Metrics.Token)!.Value);
        writer.Add(Metrics.CommandNumber, Find(stop, Metrics.CommandNumber)!.Value + 1);
        writer.Add(Metrics.CommandExpires, Find(stop, Metrics.CommandExpires)!.Value + 30_000);
        writer.Add(Metrics.CommandKind, (int)CommandKind.Start);
        writer.Add(Metrics.CommandPump, -1);
        writer.AddBytes(Metrics.Signature, signature, historical: false);
        return writer.End(-1);
    }

    // With the files that the host wrote, and the third login added to them.
    private static Service Mosquitto(string program, ScratchFolder folder, int port)
    {
        string files = MosquittoFiles.FolderIn(folder.Root);
        File.AppendAllText($"{files}/acl", "user other\ntopic readwrite #\n");
        Service.Run(
            new ProcessStartInfo(Needs.Program("mosquitto_passwd"), ["-b", $"{files}/passwords", "other", "secret"]));
        string config = folder.Write("mosquitto.conf", $"""
            listener {port} 127.0.0.1
            user {Environment.UserName}
            use_username_as_clientid true
            allow_anonymous false
            password_file {files}/passwords
            acl_file {files}/acl

            """);
        return new Service(new ProcessStartInfo(program, ["-c", config]), port, " running");
    }
}
