using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Bench;
using PumpController.Protocol;
using PumpController.Server.Access;
using PumpController.Server.Settings;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="Pending">The station has taken it, and applies it once its pumps rest.</param>
/// <param name="Changes">What differs from the settings in force.</param>
internal sealed record VersionView(
    int Version, long UtcMs, string Author, string Note, BenchState State, int? Hash, bool InForce, bool Pending, long? SentUtcMs, string? SentBy,
    IReadOnlyList<string> Findings, IReadOnlyList<SettingChange> Changes);

/// <param name="Hash">That of the settings in force.</param>
/// <param name="Values">Those settings, if the host has a copy of them.</param>
internal sealed record SettingsView(int Hash, IReadOnlyList<SettingChange> Values, IReadOnlyList<VersionView> Versions);

/// <param name="ReplacesHash">The hash of the settings in force when the difference was reviewed.</param>
internal sealed record SendRequest(int ReplacesHash);

internal static class SettingsEndpoints
{
    public static void Map(IEndpointRouteBuilder api, Fleet fleet, SettingsDesk desk, Audit audit)
    {
        api.MapGet("stations/{name}/settings", (string name) => View(fleet.Named(name), desk))
            .WithSummary("A station's settings, and their versions, newest first.");

        api.MapPost("stations/{name}/settings", async (HttpContext http, string name, Proposal proposal) =>
        {
            FleetStation station = fleet.Named(name);
            SettingsVersion version = await desk.ProposeAsync(station, proposal, http.Actor());
            audit.Record(http, "settings proposed", name, $"version {version.Version} {proposal.Note}");
            return TypedResults.Accepted((string?)null, View(station, desk));
        }).Needs(Role.Engineer).WithSummary("Propose a new version, or a return to an earlier one. The bench then runs on it.");

        api.MapPost("stations/{name}/settings/{version:int}/send", async (HttpContext http, string name, int version, SendRequest request) =>
        {
            Reason? answer = await desk.SendAsync(fleet.Named(name), version, request.ReplacesHash, http.Actor());
            string outcome = answer is null ? "no answer" : answer == Reason.None ? "accepted" : $"{answer}";
            audit.Record(http, "settings sent", name, $"version {version}: {outcome}");
            return AnswerView.Of(answer, http.Language());
        }).Needs(Role.Engineer).WithSummary("Send a version that has passed the bench.");
    }

    private static SettingsView View(FleetStation station, SettingsDesk desk)
    {
        StationStatus status = station.Session.Status;
        List<SettingsVersion> versions = desk.Versions(station);

        // Several versions can hold the same settings, as after a rollback. The one sent last is the one that counts.
        SettingsVersion? With(int hash) =>
            versions.Where(version => version.Is(hash)).MaxBy(version => version.SentUtcMs ?? (version.State == BenchState.Found ? 1 : 0));
        SettingsVersion? inForce = With(status.SettingsHash), pending = With(status.PendingSettingsHash);
        return new SettingsView(status.SettingsHash, inForce?.ChangesFrom(null) ?? [], versions.ConvertAll(version => new VersionView(
            version.Version, version.UtcMs, version.Author, version.Note, version.State, version.Encoded is null ? null : SettingsCodec.Hash(version.Encoded),
            version == inForce, version == pending, version.SentUtcMs, version.SentBy, version.Findings, version.ChangesFrom(inForce))));
    }
}
