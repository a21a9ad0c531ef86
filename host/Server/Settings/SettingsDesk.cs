using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using PumpController.Bench;
using PumpController.Design;
using PumpController.Files.Input;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Server.Api;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server.Settings;

/// <param name="FromVersion">An earlier version to go back to, or null to derive the settings from the system file as it now is.</param>
/// <param name="Changes">Values that replace those, by the setting's name. A single value is a list of one.</param>
internal sealed record Proposal(string? Note = null, int? FromVersion = null, Dictionary<string, int[]>? Changes = null);

/// <summary>The only way from the host to a station's settings: a proposal, the bench, a review of the difference, and then the sending.</summary>
/// <param name="reread">The system file as it now is.</param>
internal sealed class SettingsDesk(
    Fleet fleet, Func<SystemFile> reread, Database database, Writer writer, TimeProvider time, ILogger log, CancellationToken stop) : IDisposable
{
    private const int FailuresShown = 5;

    private readonly ConcurrentDictionary<string, int> _versionOnBench = [];
    private readonly HashSet<(string Station, int Hash)> _examined = [];

    // Held from choosing a version's number until it is stored.
    private readonly SemaphoreSlim _numbering = new(1);
    private Task _bench = Task.CompletedTask;
    private volatile Derived? _lastDerived;

    /// <summary>Completes when the bench has nothing more to do.</summary>
    public Task Idle => _bench;

    /// <summary>Newest first.</summary>
    public List<SettingsVersion> Versions(FleetStation station)
    {
        // The bench may begin or end while the rows are read.
        int before = _versionOnBench.GetValueOrDefault(station.Name);
        List<string> rows = database.Query<string>("SELECT data FROM settings WHERE station = @Name ORDER BY version DESC", new { station.Name });
        int after = _versionOnBench.GetValueOrDefault(station.Name);
        return [.. rows.Select(json => JsonSerializer.Deserialize<SettingsVersion>(json)!)
            .Select(version => version.State == BenchState.Checking && version.Version != before && version.Version != after
                ? version with { State = BenchState.Failed, Findings = ["The bench did not finish, as when the host stops. Propose them again."] }
                : version)];
    }

    /// <summary>Starts the bench on a new version, and returns at once.</summary>
    public async Task<SettingsVersion> ProposeAsync(FleetStation station, Proposal proposal, string author)
    {
        SettingsEditor.Check(proposal.Changes);
        SystemFile file = reread();
        await _numbering.WaitAsync(stop);
        try
        {
            Refusal.Unless(!_versionOnBench.ContainsKey(station.Name),
                "The bench is still busy with this station.", "Le banc est encore occupé par cette station.");
            List<SettingsVersion> versions = Versions(station);
            byte[]? earlier = proposal.FromVersion is { } from ? versions.Find(version => version.Version == from)?.Encoded ?? throw Refusal.NotFound() : null;
            var version = new SettingsVersion(NumberAfter(versions), time.UtcMs(), author, Access.Audit.Plain(proposal.Note), BenchState.Checking);
            _versionOnBench[station.Name] = version.Version;
            if (!await TrySaveAsync(station, version))
            {
                _versionOnBench.TryRemove(station.Name, out _);
                throw Refusal.StoreDown();
            }

            _bench = CheckAfterAsync(_bench, station, version, file, earlier, proposal.Changes);
            return version;
        }
        finally
        {
            _numbering.Release();
        }
    }

    /// <param name="replacesHash">The settings that the reviewed difference was taken from.</param>
    public async Task<Reason?> SendAsync(FleetStation station, int number, int replacesHash, string actor)
    {
        SettingsVersion version = Versions(station).Find(one => one.Version == number) ?? throw Refusal.NotFound();
        Refusal.Unless(version.State == BenchState.Passed, "These settings have not passed the bench.", "Ces réglages n’ont pas passé le banc.");
        Refusal.Unless(version.SystemDigest == Digest(reread()),
            "The system file has changed since the bench ran. Propose them again.", "Le fichier du système a changé depuis le banc. Proposez-les de nouveau.");
        Refusal.Unless(station.Session.Online, "The station is offline.", "La station est hors ligne.");
        Refusal.Unless(station.Session.Status.SettingsHash == replacesHash,
            "The station's settings have changed since you reviewed the difference.",
            "Les réglages de la station ont changé depuis votre examen des différences.");
        await SaveAsync(station, version with { SentUtcMs = time.UtcMs(), SentBy = actor });
        return await station.Session.SendSettingsAsync(version.Encoded!);
    }

    /// <summary>Keeps a copy of the settings that stations were flashed with, so that a change can be shown against them and rolled back.</summary>
    public async Task RecogniseAsync(CancellationToken cancellation)
    {
        foreach (FleetStation station in fleet.All.Where(station => station.Session.Online))
        {
            int hash = station.Session.Status.SettingsHash;
            if (hash == 0 || _examined.Contains((station.Name, hash)))
            {
                continue;
            }

            bool known = Versions(station).Exists(version => version.Is(hash));
            if (!known && TryDerive(station, cancellation) is { } plan && SettingsCodec.Hash(plan.Encoded) == hash)
            {
                await RememberAsync(station, plan);
            }

            _examined.Add((station.Name, hash));
        }
    }

    public async Task RememberAsync(FleetStation station, StationPlan plan)
    {
        await _numbering.WaitAsync(stop);
        try
        {
            var found = new SettingsVersion(NumberAfter(Versions(station)), time.UtcMs(), "", "", BenchState.Found);
            await SaveAsync(station, found with { Encoded = plan.Encoded, Reasons = plan.Reasons });
        }
        finally
        {
            _numbering.Release();
        }
    }

    public void Dispose() => _numbering.Dispose();

    private static int NumberAfter(List<SettingsVersion> versions) => (versions.FirstOrDefault()?.Version ?? 0) + 1;

    // A curve, a profile and the dear hours can each lie in a CSV file of their own, which the system file's text only names.
    private static string Digest(SystemFile file) => Convert.ToHexString(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new
    {
        file.Text,
        Curves = file.System.Stations.Select(station => station.Pumps.Curve.Points),
        Profiles = file.System.Mains.Select(main => main.Profile.X.Concat(main.Profile.Y)),
        DearHours = file.System.Stations.Select(station => file.Controls[station.Name].TariffMinutes),
    })));

    // An engineer tries one value after another on the same file, and each derivation takes seconds.
    private StationPlan Derive(SystemFile file, string station, CancellationToken cancellation)
    {
        string digest = Digest(file);
        Derived derived = _lastDerived is { } last && (last.Station, last.Digest) == (station, digest)
            ? last
            : new Derived(station, digest, StationPlan.Derive(StationSite.Of(file, station), cancellation: cancellation));
        _lastDerived = derived;
        return derived.Plan;
    }

    private StationPlan? TryDerive(FleetStation station, CancellationToken cancellation)
    {
        try
        {
            return Derive(fleet.File, station.Name, cancellation);
        }
        catch (Exception error) when (error is DesignException or UnworkableException)
        {
            return null;
        }
    }

    // The bench is heavy, so proposals take it in turn, on a thread that the live path does not need.
    private async Task CheckAfterAsync(
        Task earlier, FleetStation station, SettingsVersion version, SystemFile file, byte[]? from, Dictionary<string, int[]>? changes)
    {
        try
        {
            await earlier;
            await SaveAsync(station,
                await Task.Factory.StartNew(() => Check(station, version, file, from, changes), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            if (!stop.IsCancellationRequested)
            {
                log.JobFailed("The bench", error);
            }
        }
        finally
        {
            _versionOnBench.TryRemove(station.Name, out _);
        }
    }

    private SettingsVersion Check(FleetStation station, SettingsVersion version, SystemFile file, byte[]? from, Dictionary<string, int[]>? changes)
    {
        try
        {
            StationPlan plan = Derive(file, station.Name, stop);
            StationSettings settings = SettingsEditor.Apply(from ?? plan.Encoded, changes);
            List<string> failures = SettingsCheck.Of(settings).Name is { } wrong
                ? [$"{wrong} is out of range, or contradicts another setting."]
                : Failures(plan with { Settings = settings });
            return version with
            {
                State = failures.Count == 0 ? BenchState.Passed : BenchState.Failed,
                Encoded = SettingsCodec.Encode(settings),
                SystemDigest = Digest(file),
                Reasons = from is null ? plan.Reasons.Where(reason => changes?.ContainsKey(reason.Key) != true).ToDictionary() : [],
                Findings = [.. failures, .. plan.Checks.Where(check => check.Verdict != Verdict.Pass)
                    .Select(check => $"{check.Subject}: {check.Finding} {check.Remedy}".Trim())],
            };
        }
        catch (Exception error) when (error is DesignException or UnworkableException or InputException)
        {
            return version with { State = BenchState.Failed, Findings = [error.Message] };
        }
    }

    // One scenario at a time, so that the bench leaves the other cores to the stations.
    private List<string> Failures(StationPlan plan) => [.. ScenarioFile.Library
        .Select(scenario => BenchRunner.Run(plan, scenario, new BenchOptions { Cancellation = stop }))
        .Where(result => result.Outcome == Outcome.Failed)
        .Take(FailuresShown)
        .Select(result => $"{result.Scenario.Name}: {result.Message}")];

    private async Task SaveAsync(FleetStation station, SettingsVersion version)
    {
        if (!await TrySaveAsync(station, version))
        {
            throw Refusal.StoreDown();
        }
    }

    private Task<bool> TrySaveAsync(FleetStation station, SettingsVersion version)
    {
        var row = new { station.Name, version.Version, data = JsonSerializer.Serialize(version) };
        return writer.TryAsync(sql =>
            sql.Execute("INSERT INTO settings VALUES (@Name, @Version, @data) ON CONFLICT (station, version) DO UPDATE SET data = @data", row));
    }

    private sealed record Derived(string Station, string Digest, StationPlan Plan);
}
