using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using PumpController.Bench;
using PumpController.Bench.Wording;
using PumpController.Design;
using PumpController.Files.Systems;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Access;
using PumpController.Server.Api;
using PumpController.Server.Stations;

namespace PumpController.Server.Settings;

/// <summary>
/// The only way from the host to a station's settings: a proposal, the design checks and the bench, a review of the
/// difference, and then the sending.
/// </summary>
/// <param name="reread">The system file as it now is.</param>
internal sealed class SettingsDesk(Fleet fleet, Func<SystemFile> reread, SettingsStore store, Audit audit,
    TimeProvider time, ILogger log, CancellationToken stop) : IDisposable
{
    private const string Unfinished = "The bench did not finish, as when the host stops. Propose them again.";

    private readonly ConcurrentDictionary<string, int> _versionOnBench = [];
    private readonly HashSet<(string Station, int Hash)> _examined = [];
    private readonly SettingsBench _bench = new(stop);

    // Held from reading a station's versions until the new or changed one is stored.
    private readonly SemaphoreSlim _editing = new(1);

    /// <summary>Completes when the bench has nothing more to do.</summary>
    public Task Idle { get; private set; } = Task.CompletedTask;

    /// <summary>Newest first.</summary>
    public List<SettingsVersion> Versions(FleetStation station)
    {
        // The bench may begin or end while the rows are read.
        int before = _versionOnBench.GetValueOrDefault(station.Name);
        List<SettingsVersion> versions = store.Read(station.Name);
        int after = _versionOnBench.GetValueOrDefault(station.Name);
        return versions.ConvertAll(version =>
            version.State == BenchState.Checking && version.Version != before && version.Version != after
                ? version with { State = BenchState.Failed, Findings = [Unfinished] }
                : version);
    }

    /// <summary>The version that the station runs on, if the host has a copy.</summary>
    public SettingsVersion? InForce(FleetStation station) =>
        SettingsStore.WithHash(Versions(station), station.Session.Status.SettingsHash);

    /// <summary>The system that the station's settings answer to: as built, once it has been commissioned.</summary>
    public Basis BasisOf(FleetStation station) => Basis.Of(reread(), station.Name, AsBuiltOf(station));

    /// <summary>Starts the bench on a new version, and returns at once.</summary>
    public Task<SettingsVersion> ProposeAsync(FleetStation station, Proposal proposal, string author) => EditAsync(async () =>
    {
        proposal.CheckNames();
        Refusal.Unless(!_versionOnBench.ContainsKey(station.Name),
            "The bench is still busy with this station.", "Le banc est encore occupé par cette station.");
        SystemFile served = reread();
        Draft draft = DraftOf(station, proposal, served);
        var version = new SettingsVersion(
            NextNumber(station), time.UtcMs(), author, Audit.Plain(proposal.Note), BenchState.Checking)
        {
            SystemDigest = Basis.Digest(served),
            Own = draft.Own.Values,
            AsBuilt = draft.Basis.AsBuilt,
        };
        _versionOnBench[station.Name] = version.Version;
        try
        {
            await store.SaveAsync(station.Name, version);
        }
        catch (Refusal)
        {
            _versionOnBench.TryRemove(station.Name, out _);
            throw;
        }

        Idle = JudgeAfterAsync(Idle, station, version, draft);
        return version;
    });

    /// <summary>Lets one failed design check stand. Returns what it found.</summary>
    public Task<string> WaiveAsync(FleetStation station, int number, string check, string why, string actor) => EditAsync(async () =>
    {
        SettingsVersion version = Numbered(station, number);
        Refusal.Unless(!string.IsNullOrWhiteSpace(why), "Say why the check may be waived.",
            "Indiquez pourquoi déroger à ce contrôle.", StatusCodes.Status400BadRequest);
        Refusal.Unless(version.State != BenchState.Checking && version.BenchPassed,
            "These settings have not passed the bench's scenarios, and those cannot be waived.",
            "Ces réglages n’ont pas passé les scénarios du banc, auxquels on ne déroge pas.");
        Refusal.Unless(version.Unwaived().Contains(check),
            $"No check named '{Audit.Plain(check)}' fails.",
            $"Aucun contrôle nommé « {Audit.Plain(check)} » n’échoue.");
        var waiver = new Waiver(check, actor, Audit.Plain(why), time.UtcMs());
        await store.SaveAsync(station.Name, (version with { Waivers = [.. version.Waivers, waiver] }).Judged());
        return string.Join(' ', version.Checks!.Where(one => one.Subject == check).Select(one => one.Finding));
    });

    /// <param name="replacesHash">The settings that the reviewed difference was taken from.</param>
    public async Task<Reason?> SendAsync(FleetStation station, int number, int replacesHash, string actor)
    {
        SettingsVersion version = Numbered(station, number);
        string failing = string.Join(", ", version.Unwaived());
        Refusal.Unless(failing == "",
            $"These settings have not passed the design checks: {failing}. Correct them, or waive each by name.",
            $"Ces réglages échouent aux contrôles : {failing}. Corrigez-les, ou dérogez à chacun par son nom.");
        Refusal.Unless(version.State == BenchState.Passed,
            "These settings have not passed the bench.", "Ces réglages n’ont pas passé le banc.");
        Refusal.Unless(version.Checks is not null, "An earlier release benched these settings. Propose them again.",
            "Ces réglages ont passé le banc d’une version antérieure. Proposez-les de nouveau.");
        Refusal.Unless(version.SystemDigest == Basis.Digest(reread()),
            "The system file has changed since the bench ran. Propose them again.",
            "Le fichier du système a changé depuis le banc. Proposez-les de nouveau.");
        RefuseIfOffline(station);
        Refusal.Unless(
            !station.Session.HasFirstFirmware
                || version.Is(SettingsCodec.Hash(EncodeFor(station, SettingsCodec.Decode(version.Encoded!)!))),
            "These settings are for newer firmware than the station has. Propose them again.",
            "Ces réglages visent un micrologiciel plus récent que celui de la station. Proposez-les de nouveau.");
        Refusal.Unless(station.Session.Status.SettingsHash == replacesHash,
            "The station's settings have changed since you reviewed the difference.",
            "Les réglages de la station ont changé depuis votre examen des différences.");
        await store.SaveAsync(
            station.Name, version with { SentUtcMs = time.UtcMs(), SentBy = actor, WithdrawnBy = null });
        return await station.Session.SendSettingsAsync(version.Encoded!);
    }

    /// <summary>Takes back a version that waits for the pumps to rest.</summary>
    public async Task<Reason?> WithdrawAsync(FleetStation station, int number, string actor)
    {
        SettingsVersion version = Numbered(station, number);
        RefuseIfOffline(station);
        SettingsVersion? inForce = InForce(station);
        Refusal.Unless(version.Is(station.Session.Status.PendingSettingsHash),
            "This version is not waiting at the station.", "Cette version n’est pas en attente à la station.");
        Refusal.Unless(inForce is not null, "The host has no copy of the settings in force, and withdrawing needs one.",
            "Le serveur n’a pas de copie des réglages en vigueur, et il en faut une pour retirer cette version.");

        // A station that is offered the settings which it runs on forgets those that wait.
        Reason? answer = await station.Session.SendSettingsAsync(inForce!.Encoded!);
        if (answer == Reason.None)
        {
            await store.SaveAsync(station.Name, version with { WithdrawnBy = actor });
        }

        return answer;
    }

    /// <summary>Keeps a copy of the settings that stations were flashed with, to change and to return to.</summary>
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

    /// <summary>Keeps settings that reach a station by another way: flashing or commissioning.</summary>
    public Task RememberAsync(
        FleetStation station, StationPlan plan, Func<SettingsVersion, SettingsVersion>? more = null) =>
        EditAsync(async () =>
        {
            var found = new SettingsVersion(NextNumber(station), time.UtcMs(), "", "", BenchState.Found)
            {
                Encoded = plan.Encoded,
                Reasons = plan.Reasons,
            };
            await store.SaveAsync(station.Name, more?.Invoke(found) ?? found);
            return found;
        });

    /// <summary>Puts what a station did with its settings in the audit trail.</summary>
    public void Follow(FleetStation station, EventRecord record)
    {
        string? action = record switch
        {
            { Kind: EventKind.SettingsApplied, Reason: Reason.SettingsRolledBack } => "settings rolled back",
            { Kind: EventKind.SettingsApplied } => "settings applied",
            { Kind: EventKind.SettingsRefused } => "settings refused",
            _ => null,
        };
        if (action is not null)
        {
            audit.Record("the station", action, station.Name, Words.Describe(record, Language.English));
        }
    }

    public void Dispose() => _editing.Dispose();

    // The one place where a proposal becomes the bytes that its station is sent.
    private static byte[] EncodeFor(FleetStation station, StationSettings settings) =>
        SettingsCodec.Encode(station.Session.Fitted(settings));

    private static void RefuseIfOffline(FleetStation station) =>
        Refusal.Unless(station.Session.Online, "The station is offline.", "La station est hors ligne.");

    private int NextNumber(FleetStation station) => (Versions(station).FirstOrDefault()?.Version ?? 0) + 1;

    private SettingsVersion Numbered(FleetStation station, int number) =>
        Versions(station).Find(one => one.Version == number) ?? throw Refusal.NotFound();

    // Flashing a station does not change what was built.
    private AsBuiltSystem? AsBuiltOf(FleetStation station) =>
        InForce(station) is { } inForce && (inForce.State != BenchState.Found || inForce.AsBuilt is not null)
            ? inForce.AsBuilt
            : Versions(station).Find(version => version is { ByCommissioning: true, AsBuilt: not null })?.AsBuilt;

    private Draft DraftOf(FleetStation station, Proposal proposal, SystemFile served)
    {
        Dictionary<string, int[]> changes = proposal.Changes ?? [];
        SettingsVersion? inForce = InForce(station);
        SettingsVersion? start = proposal.FromVersion is { } from ? Numbered(station, from)
            : proposal.FromFile || changes.Count == 0 ? null
            : inForce;
        if (start is { Encoded: null })
        {
            throw Refusal.NotFound();
        }

        Dictionary<string, int[]> own = ((start ?? inForce)?.OwnValues() ?? OwnValues.None).Values
            .Where(one => start is not null || proposal.Forget?.Contains(one.Key) != true).ToDictionary();
        changes.ToList().ForEach(change => own[change.Key] = change.Value);
        var basis = Basis.Of(served, station.Name, proposal.ForgetAsBuilt ? null : AsBuiltOf(station));
        var draft = new Draft(station.Name, basis, start, new OwnValues(own));
        if (start is not null && FinalChecks.Refusal(StationSite.Of(basis.File, station.Name),
            draft.Own.PutInto(SettingsCodec.Decode(start.Encoded!)!), changes.Keys) is { } refusal)
        {
            throw Refusal.BadRequest(refusal.English, refusal.French);
        }

        return draft;
    }

    private StationPlan? TryDerive(FleetStation station, CancellationToken cancellation)
    {
        try
        {
            StationPlan plan = _bench.Derive(fleet.File, station.Name, cancellation);
            return plan with { Settings = station.Session.Fitted(plan.Settings) };
        }
        catch (Exception error) when (error is DesignException or UnworkableException)
        {
            return null;
        }
    }

    private async Task<T> EditAsync<T>(Func<Task<T>> edit)
    {
        await _editing.WaitAsync(stop);
        try
        {
            return await edit();
        }
        finally
        {
            _editing.Release();
        }
    }

    // The bench is heavy, so proposals take it in turn, on a thread that the live path does not need.
    private async Task JudgeAfterAsync(Task earlier, FleetStation station, SettingsVersion version, Draft draft)
    {
        SettingsVersion Judge() => _bench.Judge(version, draft, settings => EncodeFor(station, settings),
            soFar => store.SaveAsync(station.Name, soFar).GetAwaiter().GetResult());
        try
        {
            await earlier;
            SettingsVersion judged =
                await Task.Factory.StartNew(Judge, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await store.SaveAsync(station.Name, judged);
            string failures = string.Join("; ", judged.Unwaived().Concat(judged.Findings));
            audit.Record(
                "the bench", judged.State == BenchState.Passed ? "settings passed" : "settings failed", station.Name,
                $"version {judged.Version}{(failures == "" ? "" : $" ({failures})")}: {judged.Describe(InForce(station))}");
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
}
