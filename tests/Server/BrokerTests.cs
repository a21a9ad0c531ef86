using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Access;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

public sealed class BrokerTests(TestHost host) : IClassFixture<TestHost>
{
    private static readonly string OthersCommands = Topics.Node(Topics.DefaultGroup, Topics.Command, "S0");

    private string SecondsPassword => StationCredentials.For(host.Options, "S1").Password;

    internal static async Task<IMqttClient> ConnectAsync(BrokerAddress broker, string id, string? user, string? password, params string[] topics)
    {
        IMqttClient client = new MqttClientFactory().CreateMqttClient();
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder().WithTcpServer(broker.Address, broker.Port).WithClientId(id);
        await MqttTransport.ConnectAsync(
            client, (user is null ? options : options.WithCredentials(user, password)).Build(), [Topics.State(Topics.DefaultHost), .. topics], default);
        return client;
    }

    [Fact]
    public async Task Only_a_stations_own_login_gets_in()
    {
        foreach ((string id, string? user, string? password) in new[]
        {
            ("anyone", null, null),
            ("S1", null, null),
            ("S1", "S1", "wrong"),
            ("S0", "S1", SecondsPassword),
            ("S0", "viewer", host.Token(Role.Viewer)),
        })
        {
            Assert.Contains("refused the login", (await Assert.ThrowsAsync<HostException>(() => ConnectAsync(host.Host.Broker, id, user, password))).Message);
        }

        await AssertUnharmedAsync();
    }

    [Theory]
    [InlineData("spBv1.0/pumps/NCMD/S0")]
    [InlineData("spBv1.0/pumps/NCMD/S1")]
    [InlineData("spBv1.0/pumps/NDEATH/S0")]
    [InlineData("spBv1.0/STATE/pumpctl")]
    public async Task A_station_that_publishes_on_a_topic_not_its_own_is_thrown_out(string topic)
    {
        using IMqttClient client = await ConnectAsync(host.Host.Broker, "S1", "S1", SecondsPassword);
        await client.PublishBinaryAsync(topic, new HostState(false, long.MaxValue / 100).Encode());

        await Wait.UntilAsync(() => !client.IsConnected);
        await AssertUnharmedAsync();
        Assert.Equal(0, host.Station.Journalled);
    }

    [Theory]
    [InlineData("#")]
    [InlineData("spBv1.0/pumps/NCMD/+")]
    [InlineData("spBv1.0/pumps/NDATA/S0")]
    public async Task A_station_cannot_listen_to_another(string topic) =>
        Assert.Contains("refused a subscription",
            (await Assert.ThrowsAsync<HostException>(() => ConnectAsync(host.Host.Broker, "S1", "S1", SecondsPassword, topic))).Message);

    [Theory]
    [InlineData(new byte[] { 0x10, 0xFF, 0xFF, 0xFF, 0x7F }, false)]
    [InlineData(new byte[] { 0x10, 0x80, 0x80, 0x80, 0x80, 0x01 }, false)]
    [InlineData(new byte[] { 0x10, 0x20, 0x00 }, true)]
    public async Task A_packet_that_is_too_long_or_cut_short_ends_its_connection_before_its_body_comes(byte[] start, bool thenClose)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, host.Host.Broker.Port);
        await socket.SendAsync(start);
        if (thenClose)
        {
            socket.Shutdown(SocketShutdown.Send);
        }

        await Wait.UntilAsync(() => socket.Poll(0, SelectMode.SelectRead));
        Assert.Equal(0, socket.Available);
        await AssertUnharmedAsync();
    }

    [Fact]
    public async Task A_flood_of_rubbish_from_one_station_harms_no_other()
    {
        using IMqttClient client = await ConnectAsync(host.Host.Broker, "S1", "S1", SecondsPassword);
        while (host.Host.Core.Fleet.Refused == 0)
        {
            await client.PublishBinaryAsync(Topics.Node(Topics.DefaultGroup, Topics.Birth, "S1"), [0xFF, 0xFF, 0xFF]);
        }

        await AssertUnharmedAsync();
        Assert.True(host.Host.Core.Fleet.Find("S1")!.Session is { Online: false, Malformed: > 0 });
    }

    [Fact]
    public async Task Another_scada_system_may_read_and_ask_for_a_rebirth_but_not_command()
    {
        ConcurrentQueue<string> topics = [];
        using IMqttClient scada = await ConnectAsync(host.Host.Broker, "viewer", "viewer", host.Token(Role.Viewer), "spBv1.0/pumps/#");
        scada.ApplicationMessageReceivedAsync += received => Task.Run(() => topics.Enqueue(received.ApplicationMessage.Topic));

        await scada.PublishBinaryAsync(OthersCommands, Writing(Metrics.Rebirth));
        await Wait.UntilAsync(() => topics.Contains(Topics.Node(Topics.DefaultGroup, Topics.Birth, "S0")));
        await scada.PublishBinaryAsync(OthersCommands, Writing(Metrics.EventStored));
        await Wait.UntilAsync(() => !scada.IsConnected);
        await AssertUnharmedAsync();
    }

    [Fact]
    public async Task A_token_logs_in_as_its_name_was_typed_and_reads_no_more_once_it_is_replaced()
    {
        Accounts accounts = host.Host.Core.Accounts;
        using IMqttClient old = await ConnectAsync(host.Host.Broker, "SCADA", "SCADA", accounts.AddToken("SCADA", Role.Viewer), OthersCommands);
        int heard = 0;
        old.ApplicationMessageReceivedAsync += received => Task.FromResult(heard += received.ApplicationMessage.Topic == OthersCommands ? 1 : 0);
        await AssertUnharmedAsync();
        await Wait.UntilAsync(() => heard > 0);

        accounts.RemoveToken("SCADA");
        accounts.AddToken("SCADA", Role.Viewer);
        await old.PingAsync();
        int before = heard;
        await AssertUnharmedAsync();
        await AssertUnharmedAsync();
        Assert.Equal(before, heard);
    }

    [Fact]
    public async Task With_a_certificate_both_ports_speak_TLS_alone()
    {
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        string pem = folder.Write("host.pem", certificate.ExportCertificatePem());
        using var secure = new TestHost
        {
            AuthorityPath = pem,
            Configure = options => options with { Tls = (pem, folder.Write("host.key", key.ExportPkcs8PrivateKeyPem())) },
        };
        await secure.InitializeAsync();
        try
        {
            var trust = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { certificate },
                RevocationMode = X509RevocationMode.NoCheck,
            };
            using var client = new HttpClient(new SocketsHttpHandler { SslOptions = { CertificateChainPolicy = trust } });
            Assert.Contains("true", await client.GetStringAsync(new Uri(secure.Host.Url, "health")));
            await Assert.ThrowsAsync<HttpRequestException>(() => client.GetAsync($"http://127.0.0.1:{secure.Host.Url.Port}/health"));
            await Assert.ThrowsAnyAsync<Exception>(() => ConnectAsync(secure.Host.Broker, "S1", "S1", StationCredentials.For(secure.Options, "S1").Password));
        }
        finally
        {
            await secure.DisposeAsync();
        }
    }

    private static byte[] Writing(int metric)
    {
        var writer = new PayloadWriter(64);
        writer.Begin(1, birth: false);
        writer.Add(metric, 1);
        return writer.End(-1);
    }

    private async Task AssertUnharmedAsync() => Assert.Equal(Reason.None, await host.Host.Core.Fleet.Find("S0")!.Session.SendAsync(CommandKind.Auto));
}
