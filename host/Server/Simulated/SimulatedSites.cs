using PumpController.Bench;
using PumpController.Control.Storage;
using PumpController.Design.Systems;
using PumpController.Protocol;
using PumpController.Server.Commissioning;
using PumpController.Simulation;

namespace PumpController.Server.Simulated;

/// <summary>A site as it was really built, with its controller's flash and its link.</summary>
/// <param name="Settings">
/// What it was first flashed with, to which its transmitters are ranged and its floats hung.
/// </param>
internal sealed record Installation(StationSite Site, StationSettings Settings, IFlash Flash, SimulatedLink Link);

/// <summary>The simulated stations of a system, each with a panel that its host's pages can work.</summary>
internal sealed class SimulatedSites : IDisposable
{
    private readonly Dictionary<string, SimulatedSite> _sites;

    public SimulatedSites(WaterSystem water, IReadOnlyList<Installation> installations)
    {
        VirtualStation[] stations = [.. installations.Select(Station)];
        System = new VirtualSystem(water, stations);
        _sites = stations.Zip(installations)
            .ToDictionary(one => one.First.Name, one => new SimulatedSite(System, one.First, one.Second));
    }

    public VirtualSystem System { get; }

    /// <summary>Null if there is no such station.</summary>
    public SiteNews? Receive(SiteVisit visit) => _sites.GetValueOrDefault(visit.Station)?.Receive(visit);

    public void Dispose() => System.Dispose();

    private static VirtualStation Station(Installation built, int index)
    {
        var plant = new Plant(Handwheels.FitIfNeeded(built.Site, built.Settings), built.Settings, seed: index + 1);
        return new VirtualStation(plant, built.Flash, built.Link.Config, built.Link);
    }
}
