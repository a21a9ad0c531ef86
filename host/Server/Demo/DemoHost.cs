using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Server.Mqtt;

namespace PumpController.Server.Demo;

/// <summary>The Bouira booster, simulated, with a host of its own: on loopback, with no login, and leaving nothing behind.</summary>
public sealed class DemoHost : IAsyncDisposable
{
    public const double MinSpeed = 0.1;
    public const double MaxSpeed = 1000;

    private const string Example = "bouira-ra.yaml";

    private readonly PumpHost _host;
    private readonly DemoStation _station;
    private readonly string _folder;

    private DemoHost(PumpHost host, DemoStation station, string folder) => (_host, _station, _folder) = (host, station, folder);

    public Uri Url => _host.Url;

    /// <param name="port">The pages' port, or 0 for any. The broker takes any free port.</param>
    /// <param name="speed">Simulated seconds to each real one.</param>
    public static async Task<DemoHost> StartAsync(int port, double speed, Func<StationSite, StationPlan> derive)
    {
        using var text = new StreamReader(typeof(DemoHost).Assembly.GetManifestResourceStream(Example)!);
        SystemFile file = SystemFile.Parse(Example, await text.ReadToEndAsync());
        StationPlan plan = derive(StationSite.All(file)[0]);
        var station = new DemoStation(plan, speed);
        var options = new HostOptions { DataFolder = Directory.CreateTempSubdirectory("pumpctl-demo-").FullName, Port = port, MqttPort = 0, Open = true };
        try
        {
            PumpHost host = await PumpHost.StartAsync(file, () => file, options, (api, _) =>
            {
                api.MapGet("demo", () => station.Controls).WithSummary("What is being done to the simulated plant.");
                api.MapPost("demo", (DemoControls controls) => station.Controls = controls with { Speed = Math.Clamp(controls.Speed, MinSpeed, MaxSpeed) })
                    .WithSummary("Set the speed, cut the power, block the strainer or cut the inflow.");
            });
            await host.Core.Settings.RememberAsync(host.Core.Fleet.All[0], plan);
            station.Start(host.Broker, StationCredentials.For(options, plan.Site.Name));
            return new DemoHost(host, station, options.DataFolder);
        }
        catch
        {
            station.Dispose();
            Directory.Delete(options.DataFolder, recursive: true);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        _station.Dispose();
        await _host.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }
}
