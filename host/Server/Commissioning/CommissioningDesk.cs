using System.Collections.Concurrent;
using PumpController.Bench;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Access;
using PumpController.Server.Api;
using PumpController.Server.Settings;
using PumpController.Server.Stations;

namespace PumpController.Server.Commissioning;

/// <summary>
/// Runs the procedure on a host's stations, one run to a station. The terminal and the pages both come here.
/// </summary>
internal sealed class CommissioningDesk(Fleet fleet, SettingsDesk settings, Audit audit, string dataFolder)
{
    private const string Actor = "commissioning";

    private readonly ConcurrentDictionary<string, RunRecord?> _records = [];
    private readonly ConcurrentDictionary<FleetStation, bool> _busy = [];
    private readonly ConcurrentDictionary<string, PageTechnician> _pageRuns = [];
    private readonly Lock _starting = new();

    /// <summary>The run that was last begun on the pages.</summary>
    public PageTechnician? LastRun(string station) => _pageRuns.GetValueOrDefault(station);

    /// <summary>The station's last run, on the pages or at a terminal, before or since the host started.</summary>
    public RunRecord? RecordOf(FleetStation station) => _records.GetOrAdd(
        RecordPath(station.Name, LastRun(station.Name)?.AtSimulation ?? station.Session.Simulated), RunRecord.Read);

    public CommissioningView View(FleetStation station, Language language)
    {
        // A run writes its record before it ends, so the record is read second.
        CommissioningView? live = LastRun(station.Name)?.View(language);
        RunRecord? record = RecordOf(station);
        CommissioningView view = live ?? FromLogbook(station, record, language);
        StationStatus status = station.Session.Status;
        bool heldStopped =
            status.Commissioning || status.Pumps.Take(status.PumpCount).All(pump => pump.Mode == PumpMode.RemoteStop);
        return view.Running ? view : view with
        {
            Outcome =
                record?.Ending?.Outcomes[language.Code] is { } outcome ? outcome with { Files = record.Files } : null,
            BackInService = record is not null && heldStopped && !_busy.ContainsKey(station)
                ? Procedure.BackInService.Text(language)
                : null,
        };
    }

    public void NoteFiles(string station, bool simulated, IReadOnlyList<string> files) =>
        Keep(station, simulated, _records[RecordPath(station, simulated)]! with { Files = files });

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
            var record = new RunRecord(Path.GetFullPath(papers.LogbookPath(station.Name)));
            Keep(station.Name, options.Rehearsal, record);
            Commissioned result = Work(station, technician, papers, book, options, cancellation);
            Keep(station.Name, options.Rehearsal, record with { Ending = RunEnding.Of(result) });
            audit.Record(Actor, "commissioning ended", station.Name,
                $"{AcceptanceReport.Conclusion(result).English} Settings {result.SettingsHash:X8} are in force.");
            return result;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            audit.Record(Actor, "commissioning interrupted", station.Name,
                error is OperationCanceledException ? "" : error.Message);
            throw;
        }
        finally
        {
            station.Commissioning = null;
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

    // Before a run has left a record, its logbook is where the pages would have put it.
    private CommissioningView FromLogbook(FleetStation station, RunRecord? record, Language language)
    {
        string? path = new[] { null, dataFolder }
            .Select(folder => new Papers(fleet.File, folder, station.Session.Simulated).LogbookPath(station.Name))
            .Prepend(record?.Logbook).FirstOrDefault(File.Exists);
        try
        {
            Logbook? book = path is null ? null : Logbook.Read(path);
            return CommissioningView.Idle(book?.Findings ?? [], book?.JudgedTolerance(), language);
        }
        catch (InputException error)
        {
            return CommissioningView.Idle([], null, language) with { Problem = error.Message };
        }
    }

    private string RecordPath(string station, bool simulated) =>
        Path.Combine(dataFolder, simulated ? "rehearsals" : "commissioning", $"{station}.json");

    private void Keep(string station, bool simulated, RunRecord record)
    {
        string path = RecordPath(station, simulated);
        _records[path] = record;
        try
        {
            record.Write(path);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            // A full disk must not cost the run its result, which the pages still have until the host restarts.
            audit.Record(Actor, "commissioning not recorded", station, error.Message);
        }
    }

    // The host keeps a copy of whatever a station runs on, so that a later change starts from it and can be rolled
    // back.
    private void Remember(FleetStation station, StationPlan plan, SettingsVersion? before, AsBuiltSystem? asBuilt)
    {
        SettingsVersion? inForce = settings.InForce(station);
        bool isInForce = inForce?.Is(SettingsCodec.Hash(plan.Encoded)) == true;
        SettingsVersion Mark(SettingsVersion version)
        {
            if (!isInForce)
            {
                audit.Record(
                    Actor, "settings sent", station.Name, $"version {version.Version}: {version.Describe(inForce)}");
            }

            // Settings that it has just sent get the as-built system, and stay the version that they are.
            return (isInForce && inForce!.ByCommissioning ? inForce : version) with
            {
                ByCommissioning = true,
                SentUtcMs = version.UtcMs,
                Own = before?.OwnValues().KeptIn(plan) ?? [],
                Waivers = before?.Waivers ?? [],
                AsBuilt = asBuilt,
            };
        }

        settings.RememberAsync(station, plan, Mark).GetAwaiter().GetResult();
    }

    private Commissioned Work(FleetStation station, ITechnician technician,
        Papers papers, Logbook book, CommissioningOptions options, CancellationToken cancellation)
    {
        void Wait(double seconds)
        {
            station.Clock.Wait(seconds, cancellation);
            fleet.ObserveTests(station);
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
        station.Commissioning = wire;
        bool reached = wire.Until(() => wire.Online, options.PatienceS);
        SettingsVersion? before = settings.InForce(station);
        var onRecord = new SettingsRecord
        {
            Own = before?.OwnValues() ?? OwnValues.None,
            CopyOf = hash => SettingsStore.WithHash(settings.Versions(station), hash)?.Encoded,
            Sending = plan => Remember(station, plan, before, before?.AsBuilt),
        };
        options = options with { Settings = onRecord, PatienceS = reached ? options.PatienceS : 0 };
        Commissioned result = Procedure.Run(file, designed, wire, technician, book, () => papers.Save(book), options);
        if (result is { Installed: true, Plan: { } installed, File: { } asBuilt })
        {
            Remember(station, installed, before, new AsBuiltSystem(asBuilt.Text, Basis.Digest(file)));
        }

        return result;
    }
}
