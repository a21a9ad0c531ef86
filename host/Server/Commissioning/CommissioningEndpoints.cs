using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PumpController.Server.Access;
using PumpController.Server.Api;
using PumpController.Server.Stations;

namespace PumpController.Server.Commissioning;

/// <param name="Restart">Begin again instead of resuming. The old logbook is kept under another name.</param>
internal sealed record CommissioningRequest(bool Restart = false, double TolerancePercent = 5);

/// <param name="Question">The id of the question that it answers.</param>
internal sealed record AnswerRequest(int Question, Reply Reply, double? Value = null);

internal static class CommissioningEndpoints
{
    private const string Route = "stations/{name}/commissioning";

    public static void Map(IEndpointRouteBuilder api, Fleet fleet, CommissioningDesk desk, Audit audit)
    {
        CancellationToken stopping = api.ServiceProvider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        PageTechnician Run(string name) => desk.LastRun(fleet.Named(name).Name) ?? throw Refusal.NotFound();
        RunEnding Ending(string name) => desk.RecordOf(fleet.Named(name))?.Ending ?? throw Refusal.NotFound();

        api.MapGet(Route, (HttpContext http, string name) => desk.View(fleet.Named(name), http.Language()))
            .WithSummary("Where commissioning stands: its step, the open question, its checks and its outcome.");

        api.MapPost(Route, (HttpContext http, string name, CommissioningRequest request) =>
        {
            FleetStation station = fleet.Named(name);
            Refusal.Unless(request.TolerancePercent is > 0 and <= 50, "The tolerance must be above 0 and at most 50 %.",
                "La tolérance doit être supérieure à 0 et d’au plus 50 %.", StatusCodes.Status400BadRequest);
            PageTechnician run = desk.Begin(station, request, http.Language(), stopping);
            audit.Record(http, request.Restart ? "commissioning restarted" : "commissioning started", name);
            return run.View(http.Language());
        }).Needs(Role.Engineer).WithSummary("Begin commissioning, or resume it from its logbook.");

        api.MapPost($"{Route}/answer", (HttpContext http, string name, AnswerRequest request) =>
        {
            Question? question = Run(name).Give(request.Question, request.Reply, request.Value);
            Refusal.Unless(question is not null, "That question is no longer asked, or the value is too far from the one suggested.",
                "Cette question n’est plus posée, ou la valeur est trop loin de celle proposée.");
            audit.Record(http, "commissioning answer", name, FormattableString.Invariant($"{request.Reply} {request.Value}: {question!.Text.English}"));
            return Run(name).View(http.Language());
        }).Needs(Role.Engineer).WithSummary("Answer the open question.");

        api.MapPost($"{Route}/stop", (HttpContext http, string name) =>
        {
            Run(name).Stop();
            audit.Record(http, "commissioning stopped", name);
            return Run(name).View(http.Language());
        }).Needs(Role.Operator).WithSummary("Interrupt it. The station stops its pumps in order.");

        api.MapGet($"{Route}/report", (HttpContext http, string name) =>
            Results.File(Encoding.UTF8.GetBytes(Ending(name).Reports[http.Language().Code]),
                "text/html; charset=utf-8", $"{name}.acceptance.html"))
            .WithSummary("The acceptance report.");

        api.MapGet($"{Route}/as-built",
            (string name) => Results.File(Encoding.UTF8.GetBytes(Ending(name).AsBuilt ?? throw Refusal.NotFound()),
                "application/yaml", "as-built.yaml"))
            .Needs(Role.Engineer).WithSummary("The as-built system file.");
    }
}
