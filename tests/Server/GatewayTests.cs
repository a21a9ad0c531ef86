using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using PumpController.Bench.Link;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Tests;

/// <summary>Runs hardware/gateway as it is shipped, with only its names, paths and ports filled in.</summary>
public sealed class GatewayTests
{
    [SkippableFact]
    public async Task A_station_reaches_a_TLS_host_through_the_site_gateway_and_comes_back_after_either_end_restarts()
    {
        string mosquitto = Needs.Program("mosquitto", "/usr/sbin");
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        using X509Certificate2 certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var options = new HostOptions
        {
            DataFolder = folder.PathTo("data"),
            Port = 0,
            MqttPort = Service.FreePort(),
            Tls = (folder.Write("host-authority.pem", certificate.ExportCertificatePem()), folder.Write("host.key", key.ExportPkcs8PrivateKeyPem())),
        };
        var system = SystemFile.Read(folder.Write("system.yaml", Deployment.FleetText(1)));
        var login = StationCredentials.For(options, "S0");
        using Service gateway = Gateway(mosquitto, folder, login, options.MqttPort.Value);
        var station = new FakeStation();
        Swarm Connect() => new(new BrokerAddress("127.0.0.1", gateway.Port), [(login, station)], eager: true);
        await gateway.StartAsync();

        await using (PumpHost first = await PumpHost.StartAsync(system, options))
        using (Connect())
        {
            await Wait.UntilAsync(() => first.Core.Fleet.All[0].Session.Online);
        }

        // This host comes online while the bridge is down, and each link must find that in the STATE that the gateway retains.
        await using PumpHost host = await PumpHost.StartAsync(system, options);
        StationSession session = host.Core.Fleet.All[0].Session;
        for (int boot = 0; boot < 2; boot++)
        {
            using (Connect())
            {
                station.Journal();
                await Wait.UntilAsync(() => session.Online && station.Unacknowledged == 0);
                Assert.Equal(Reason.None, await session.SendAsync(CommandKind.Reset));
            }

            await Wait.UntilAsync(() => !session.Online);
        }
    }

    private static Service Gateway(string mosquitto, ScratchFolder folder, StationCredentials login, int hostPort)
    {
        int port = Service.FreePort();
        string Filled(string name) => File.ReadAllText(Repository.PathTo($"hardware/gateway/{name}"))
            .Replace("STATION", login.Station).Replace("PASSWORD", login.Password).Replace("/etc/mosquitto", folder.Root)
            .Replace("HOST:8883", $"{IPAddress.Loopback}:{hostPort}").Replace("1883 192.168.4.1", $"{port} {IPAddress.Loopback}");
        folder.Write("acl", Filled("acl"));
        Service.Run(new ProcessStartInfo(Needs.Program("mosquitto_passwd"), ["-U", folder.Write("passwords", $"{login.Station}:{login.Password}\n")]));

        // Started by root, it would otherwise become a user who cannot read the folder.
        string config = folder.Write("mosquitto.conf", $"user {Environment.UserName}\n{Filled("mosquitto.conf")}");
        return new Service(new ProcessStartInfo(mosquitto, ["-c", config]), port, "running");
    }
}
