using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Files.Input;
using PumpController.Protocol;
using PumpController.Server.Access;
using PumpController.Server.Settings;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="ReplacesHash">The hash of the settings in force when the difference was reviewed.</param>
internal sealed record SendRequest(int ReplacesHash);

/// <param name="Check">The name of one design check that fails.</param>
internal sealed record WaiverRequest(string Check, string Why);

internal static class SettingsEndpoints
{
    private const string Route = "stations/{name}/settings";
    private const string OneVersion = Route + "/{version:int}";

    public static void Map(IEndpointRouteBuilder api, Fleet fleet, SettingsDesk desk, Audit audit)
    {
        api.MapGet(Route, (HttpContext http, string name) => SettingsView.Of(fleet.Named(name), desk, http.Language()))
            .WithSummary("A station's settings, with their limits, and their versions, newest first.");

        api.MapPost(Route, async (HttpContext http, string name, Proposal proposal) =>
        {
            FleetStation station = fleet.Named(name);
            SettingsVersion version =
                await AuditRefusalAsync(
                    http, name, "proposal", () => desk.ProposeAsync(station, proposal, http.Actor()));
            string back = proposal.FromVersion is { } from ? $", back to version {from}" : "";
            audit.Record(http, back == "" ? "settings proposed" : "settings rollback proposed", name,
                $"version {version.Version}{back} {proposal.Note}");
            return TypedResults.Accepted((string?)null, SettingsView.Of(station, desk, http.Language()));
        }).Needs(Role.Engineer).WithSummary("Propose a new version, or a return to an earlier one. The bench then runs on it.");

        api.MapPost($"{OneVersion}/waive", async (HttpContext http, string name, int version, WaiverRequest request) =>
        {
            FleetStation station = fleet.Named(name);
            string finding = await AuditRefusalAsync(http, name, $"waiver for version {version}",
                () => desk.WaiveAsync(station, version, request.Check, request.Why, http.Actor()));
            audit.RecordInFull(http, "settings check waived", name,
                $"version {version}, {request.Check}: {finding} Why: {Audit.Plain(request.Why)}");
            return SettingsView.Of(station, desk, http.Language());
        }).Needs(Role.Engineer).WithSummary("Let one failed design check stand, by its name and with a reason.");

        api.MapPost($"{OneVersion}/send", async (HttpContext http, string name, int version, SendRequest request) =>
        {
            FleetStation station = fleet.Named(name);
            string? difference =
                desk.Versions(station).Find(one => one.Version == version)?.Describe(desk.InForce(station));
            Reason? answer = await AuditRefusalAsync(http, name, $"sending of version {version}",
                () => desk.SendAsync(station, version, request.ReplacesHash, http.Actor()));
            audit.RecordInFull(http, "settings sent", name, $"version {version}: {Outcome(answer)}. {difference}");
            return AnswerView.Of(answer, http.Language());
        }).Needs(Role.Engineer).WithSummary("Send a version that has passed the design checks and the bench.");

        api.MapPost($"{OneVersion}/withdraw", async (HttpContext http, string name, int version) =>
        {
            FleetStation station = fleet.Named(name);
            Reason? answer = await AuditRefusalAsync(http, name, $"withdrawal of version {version}",
                () => desk.WithdrawAsync(station, version, http.Actor()));
            audit.Record(http, "settings withdrawn", name, $"version {version}: {Outcome(answer)}");
            return AnswerView.Of(answer, http.Language());
        }).Needs(Role.Engineer).WithSummary("Take back a version that waits for the pumps to rest.");

        async Task<T> AuditRefusalAsync<T>(HttpContext http, string name, string what, Func<Task<T>> work)
        {
            try
            {
                return await work();
            }
            catch (Exception error) when (error is Refusal or InputException)
            {
                audit.RecordInFull(http, "settings refused", name, $"{what}: {error.Message}");
                throw;
            }
        }
    }

    private static string Outcome(Reason? answer) =>
        answer is null ? "no answer" : answer == Reason.None ? "accepted" : $"{answer}";
}
