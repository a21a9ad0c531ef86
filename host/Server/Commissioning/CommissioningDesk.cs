using System.Collections.Concurrent;
using PumpController.Bench;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Api;
using PumpController.Server.Settings;
using PumpController.Server.Stations;

namespace PumpController.Server.Commissioning;

/// <summary>
/// Runs the procedure on a host's stations, one run to a station. The terminal and the pages both come here.
/// </summary>
internal sealed class CommissioningDesk(Fleet fleet, SettingsDesk settings, string dataFolder)
{
    private readonly ConcurrentDictionary<FleetStation, bool> _busy = [];
    private readonly ConcurrentDictionary<string, PageTechnician> _pageRuns = [];
    private readonly Lock _starting = new();

    /// <summary>The run that was last begun on the pages.</summary>
    public PageTechnician? LastRun(string station) => _pageRuns.GetValueOrDefault(station);

    /// <summary>Begins or resumes a run that the pages watch and answer.</summary>
    public PageTechnician Begin(
        FleetStation station, CommissioningRequest request, Language language, CancellationToken hostStopping)
    {
        // What is measured on a simulated station must never be resumed on the real one, or be taken for its record.
        bool simulated = station.Session.Simulated;
        Refusal.Unless(simulated || File.Exists(fleet.File.Path),
            "This host has no system file on disk.", "Ce serveur n’a pas de fichier de système sur disque.");
        lock (_starting)
        {
            PageTechnician? last = LastRun(station.Name);
            Refusal.Unless(last is not { Running: true } && !_busy.ContainsKey(station),
                "This station is already being commissioned.", "Cette station est déjà en cours de mise en service.");
            var papers =
                new Papers(fleet.File, !simulated && CanWriteBeside(fleet.File.Path) ? null : dataFolder, simulated);
            var options =
                new CommissioningOptions { Tolerance = request.TolerancePercent / 100, Rehearsal = simulated };
            Logbook book = papers.Open(station.Name, request.Restart);
            var run = new PageTechnician(book, hostStopping) { AtSimulation = simulated };
            run.Start(this, papers, options, language);
            _pageRuns[station.Name] = run;
            last?.Dispose();
            return run;
        }
    }

    /// <summary>Blocks until the work ends, so call it on a thread of its own.</summary>
    public Commissioned Run(ITechnician technician,
        Papers papers, Logbook book, CommissioningOptions options, CancellationToken cancellation)
    {
        FleetStation station = fleet.Find(book.Station)
            ?? throw new HostException($"there is no station '{book.Station}'");
        if (!_busy.TryAdd(station, true))
        {
            throw new HostException($"station '{station.Name}' is already being commissioned");
        }

        try
        {
            return Work(station, technician, papers, book, options, cancellation);
        }
        finally
        {
            _busy.TryRemove(station, out _);
        }
    }

    // A host that runs as a service can often write only in its data folder.
    private static bool CanWriteBeside(string path)
    {
        try
        {
            File.Create($"{path}.{Guid.NewGuid():N}.tmp", 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private Commissioned Work(FleetStation station, ITechnician technician,
        Papers papers, Logbook book, CommissioningOptions options, CancellationToken cancellation)
    {
        void Wait(double seconds)
        {
            station.Clock.Wait(seconds, cancellation);
            if (station.Session.Online && station.Session.Simulated != options.Rehearsal)
            {
                throw new HostException(options.Rehearsal
                    ? $"station '{station.Name}' is no longer a simulated one. Begin again, for a logbook of its own"
                    : $"station '{station.Name}' is simulated. Begin on its Commissioning page, while it is online");
            }
        }

        SystemFile file = fleet.File;
        technician.Note(new("Deriving the design's settings", "Calcul des réglages de l’étude"));
        StationPlan designed = StationPlan.Derive(StationSite.Of(file, station.Name), cancellation: cancellation);
        using var wire =
            new StationWire(station.Session, station.Clock, Wait) { Cancellation = cancellation, RealTime = true };
        technician.Note(new("Waiting for the station", "En attente de la station"));
        Commissioned result = Procedure.Run(file, designed, wire, technician, book, () => papers.Save(book), options);

        // The host keeps a copy of whatever a station runs on, so that a later change can be shown against it and
        // rolled back.
        if (result is { Installed: true, Plan: { } plan }
            && !settings.Versions(station).Exists(version => version.Is(SettingsCodec.Hash(plan.Encoded))))
        {
            settings.RememberAsync(station, plan).GetAwaiter().GetResult();
        }

        return result;
    }
}
