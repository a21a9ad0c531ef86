using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Mqtt;
using PumpController.Server.Simulated;
using PumpController.Server.Stations;
using PumpController.Simulation;

namespace PumpController.Server.Demo;

/// <summary>
/// A system's stations, simulated, with a host of their own: on loopback, with no login, and leaving nothing behind.
/// </summary>
public sealed class DemoHost : IAsyncDisposable
{
    public const double MinSpeed = VirtualSystem.MinSpeed;
    public const double MaxSpeed = VirtualSystem.MaxSpeed;

    private const string Example = "bouira-ra.yaml";
    private const string Panel = "{display: {language: en}, emergency_run: 30 min}";

    private readonly HostOptions _options;
    private readonly SimulatedSites _sites;
    private readonly VirtualSystem _system;
    private PumpHost? _host;

    private DemoHost(SystemFile file, IReadOnlyList<StationPlan> plans, HostOptions options, double speed)
    {
        _options = options;
        _sites = new SimulatedSites(file.System, [.. plans.Select(Install)]);
        _system = _sites.System;

        // Reports come more often than a board's, so that the trace shows a surge as it happens.
        (_system.Speed, _system.ReportMs) = (speed, Limits.ScanMs);
    }

    public Uri Url => _host!.Url;

    /// <summary>Fails if the simulation does, and otherwise never ends.</summary>
    internal Task Failure => _system.Failure;

    /// <summary>Starts the Bouira booster.</summary>
    /// <param name="port">The pages' port, or 0 for any. The broker takes any free port.</param>
    /// <param name="speed">Simulated seconds to each real one.</param>
    public static async Task<DemoHost> StartAsync(int port, double speed, Func<StationSite, StationPlan> derive)
    {
        using var text = new StreamReader(typeof(DemoHost).Assembly.GetManifestResourceStream(Example)!);
        string withPanel = (await text.ReadToEndAsync())
            .Replace("\n    pumps:", $"\n    panel: {Panel}\n    pumps:", StringComparison.Ordinal);
        return await StartAsync(SystemFile.Parse(Example, withPanel), port, speed, derive);
    }

    public async ValueTask DisposeAsync()
    {
        _sites.Dispose();
        await (_host?.DisposeAsync() ?? ValueTask.CompletedTask);
        Directory.Delete(_options.DataFolder, recursive: true);
    }

    internal static async Task<DemoHost> StartAsync(
        SystemFile file, int port, double speed, Func<StationSite, StationPlan> derive)
    {
        StationPlan[] plans = [.. StationSite.All(file).Select(derive)];
        string folder = Directory.CreateTempSubdirectory("pumpctl-demo-").FullName;
        DemoHost? demo = null;
        try
        {
            demo = new DemoHost(
                file, plans, new HostOptions { DataFolder = folder, Port = port, MqttPort = 0, Open = true }, speed);
            await demo.OpenAsync(file, plans);
            return demo;
        }
        catch when (demo is not null)
        {
            await demo.DisposeAsync();
            throw;
        }
        catch
        {
            Directory.Delete(folder, recursive: true);
            throw;
        }
    }

    private Installation Install(StationPlan plan) => new(
        plan.Site, plan.Settings, MemoryFlash.With(plan.Encoded),
        new SimulatedLink(() => _host!.Broker, StationCredentials.For(_options, plan.Site.Name), _ => { }));

    private async Task OpenAsync(SystemFile file, StationPlan[] plans)
    {
        CallForWater(plans);
        var first = new SiteVisit(plans[0].Site.Name, Language.English.Code);
        _host = await PumpHost.StartAsync(file, () => file, _options with { Simulation = _sites }, api =>
        {
            api.MapGet("demo", () => _sites.Receive(first)!.Controls)
                .WithSummary("What is being done to the first simulated plant.");
            api.MapPost("demo", (PlantControls controls) =>
                _sites.Receive(first with { Controls = controls })!.Controls)
                .WithSummary("Set the speed, or there cut the power, block the strainer or cut the inflow.");
        });
        foreach ((FleetStation station, StationPlan plan) in _host.Core.Fleet.All.Zip(plans))
        {
            await _host.Core.Settings.RememberAsync(station, plan);
        }

        _system.Start();
    }

    // Each far tank is made low enough to call for water, and the wait that follows every boot is run through unseen.
    private void CallForWater(StationPlan[] plans)
    {
        const double BelowStartM = 0.05;
        foreach (StationPlan plan in plans.Where(plan => plan.Site.FarTank is not null))
        {
            SharedTank far = _system.Water.Tank(plan.Site.FarTank!.Name);
            double callingM = plan.Settings.StartLevelsMm.FirstOrDefault() / 1000.0 - BelowStartM;
            far.LevelM = callingM > 0 ? Math.Min(far.LevelM, callingM) : far.LevelM;
        }

        Plant[] plants = [.. _system.Stations.Select(station => station.Plant)];
        double longestS =
            plans.Where(plan => plan.Site.PumpCount > 0).Select(plan => plan.RecoveryS).DefaultIfEmpty().Min();
        Array.ForEach(plants, plant => plant.HoldLevels());
        while (plants[0].TimeS < longestS && !plants.Any(plant => plant.Pumps.Any(pump => pump.Energised)))
        {
            _system.Step();
        }

        Array.ForEach(plants, plant => plant.HeldLevelM = plant.HeldFarLevelM = null);
    }
}
