using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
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
internal sealed class SettingsDesk(Fleet fleet, Func<SystemFile> reread, Database database, Writer writer, TimeProvider time, ILogger log, CancellationToken stop)
{
    private const int FailuresShown = 5;

    private readonly ConcurrentDictionary<string, bool> _checking = [];
    private readonly ConcurrentDictionary<(string Station, int Hash), bool> _examined = [];
    private readonly Lock _lock = new();
    private Task _bench = Task.CompletedTask;

    /// <summary>Completes when the bench has nothing more to do.</summary>
    public Task Idle => _bench;

    /// <summary>Newest first.</summary>
    public List<SettingsVersion> Versions(FleetStation station)
    {
        bool checking = _checking.ContainsKey(station.Name);
        return [.. database.Query<string>("SELECT data FROM settings WHERE station = @Name ORDER BY version DESC", new { station.Name })
            .Select(json => JsonSerializer.Deserialize<SettingsVersion>(json)!)
            .Select((version, age) => version.State == BenchState.Checking && (age > 0 || !checking)
                ? version with { State = BenchState.Failed, Findings = ["The host stopped before the bench had finished."] }
                : version)];
    }

    /// <summary>Starts the bench on a new version, and returns at once.</summary>
    public async Task<SettingsVersion> ProposeAsync(FleetStation station, Proposal proposal, string author)
    {
        Edited(new StationSettings(), proposal.Changes);
        if (!_checking.TryAdd(station.Name, true))
        {
            throw new Refusal(StatusCodes.Status409Conflict, "The bench is still busy with this station.", "Le banc est encore occupé par cette station.");
        }

        try
        {
            List<SettingsVersion> versions = Versions(station);
            byte[]? earlier = proposal.FromVersion is { } from ? versions.Find(version => version.Version == from)?.Encoded ?? throw Refusal.NotFound() : null;
            SystemFile file = reread();
            var version = new SettingsVersion(
                (versions.FirstOrDefault()?.Version ?? 0) + 1, time.UtcMs(), author, Access.Audit.Plain(proposal.Note), BenchState.Checking);
            await SaveAsync(station, version);
            lock (_lock)
            {
                _bench = CheckAfterAsync(_bench, station, version, file, earlier, proposal.Changes);
            }

            return version;
        }
        catch
        {
            _checking.TryRemove(station.Name, out _);
            throw;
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
            "The station's settings have changed since you reviewed the difference.", "Les réglages de la station ont changé depuis votre examen des différences.");
        await SaveAsync(station, version with { SentUtcMs = time.UtcMs(), SentBy = actor });
        return await station.Session.SendSettingsAsync(version.Encoded!);
    }

    /// <summary>Keeps a copy of the settings that stations were flashed with, so that a change can be shown against them and rolled back.</summary>
    public async Task RecogniseAsync(CancellationToken cancellation)
    {
        foreach (FleetStation station in fleet.All.Where(station => station.Session.Online))
        {
            int hash = station.Session.Status.SettingsHash;
            if (hash != 0 && !_examined.ContainsKey((station.Name, hash)) && _checking.TryAdd(station.Name, true))
            {
                try
                {
                    if (!Versions(station).Exists(version => version.Is(hash))
                        && TryDerive(station, cancellation) is { } plan && SettingsCodec.Hash(plan.Encoded) == hash)
                    {
                        await RememberAsync(station, plan);
                    }

                    _examined[(station.Name, hash)] = true;
                }
                finally
                {
                    _checking.TryRemove(station.Name, out _);
                }
            }
        }
    }

    public Task RememberAsync(FleetStation station, StationPlan plan) => SaveAsync(
        station, new SettingsVersion((Versions(station).FirstOrDefault()?.Version ?? 0) + 1, time.UtcMs(),
            "", "", BenchState.Found)
        { Encoded = plan.Encoded, Reasons = plan.Reasons });

    private static string Digest(SystemFile file) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(file.Text)));

    private static StationSettings Edited(StationSettings settings, Dictionary<string, int[]>? changes)
    {
        Dictionary<string, SettingLine> known = StationPlan.List(settings).ToDictionary(line => line.Name);
        foreach ((string name, int[]? values) in changes ?? [])
        {
            if (!known.TryGetValue(name, out SettingLine? line) || values is null || (line.IsTable ? values.Length > Limits.MaxTableLength : values.Length != 1))
            {
                throw new Refusal(StatusCodes.Status400BadRequest, $"'{name}' is not a setting, or has the wrong number of values.",
                    $"« {name} » n’est pas un réglage, ou n’a pas le bon nombre de valeurs.");
            }
        }

        settings.Visit(new Editor(changes ?? []));
        return settings;
    }

    private StationPlan? TryDerive(FleetStation station, CancellationToken cancellation)
    {
        try
        {
            return StationPlan.Derive(StationSite.Of(fleet.File, station.Name), cancellation: cancellation);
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
            _checking.TryRemove(station.Name, out _);
        }
    }

    private SettingsVersion Check(FleetStation station, SettingsVersion version, SystemFile file, byte[]? from, Dictionary<string, int[]>? changes)
    {
        try
        {
            StationPlan plan = StationPlan.Derive(StationSite.Of(file, station.Name), cancellation: stop);
            StationSettings settings = Edited(SettingsCodec.Decode(from ?? plan.Encoded)!, changes);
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
        var row = new { station.Name, version.Version, data = JsonSerializer.Serialize(version) };
        if (!await writer.TryAsync(
            sql => sql.Execute("INSERT INTO settings VALUES (@Name, @Version, @data) ON CONFLICT (station, version) DO UPDATE SET data = @data", row)))
        {
            throw Refusal.StoreDown();
        }
    }

    private sealed class Editor(Dictionary<string, int[]> changes) : ISettingVisitor
    {
        public int Value(int id, string name, int value, int min, int max) => changes.GetValueOrDefault(name)?[0] ?? value;

        public int[] Table(int id, string name, int[] values, int min, int max) => changes.GetValueOrDefault(name) ?? values;
    }
}
