using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Server.Access;
using PumpController.Server.Api;
using PumpController.Server.Stations;

namespace PumpController.Server.Simulated;

internal sealed record HelpRequest(Help Help);

/// <summary>The plant and the panel of a station that 'simulate' or 'demo' runs.</summary>
internal static class SimulationEndpoints
{
    private const string Route = "stations/{name}/simulation";

    public static void Map(IEndpointRouteBuilder api, Fleet fleet, SimulationDesk desk, Audit audit)
    {
        SiteVisit Visit(HttpContext http, string name) => new(fleet.Named(name).Name, http.Language().Code);
        async Task<SimulationView> ChangeAsync(HttpContext http, SiteVisit visit, FormattableString change)
        {
            SimulationView view = await desk.VisitAsync(visit);
            audit.Record(http, "simulation", visit.Station, FormattableString.Invariant(change));
            return view;
        }

        api.MapGet(Route, (HttpContext http, string name) => desk.VisitAsync(Visit(http, name)))
            .WithSummary(
                "A simulated station's speed and mishaps, and its panel's switches, references, relays and gauges.");

        api.MapPost(Route, (HttpContext http, string name, PlantControls controls) =>
            ChangeAsync(http, Visit(http, name) with { Controls = controls }, $"{controls}"))
            .Needs(Role.Engineer).WithSummary("Set the speed, cut the power, block the strainer or cut the inflow.");

        api.MapPost($"{Route}/panel", (HttpContext http, string name, PanelRequest work) =>
            ChangeAsync(http, Visit(http, name) with { Work = work }, $"{work.Control} {work.Value}"))
            .Needs(Role.Engineer).WithSummary("Work a switch, apply a reference or set a tank's level.");

        api.MapPost($"{Route}/technician", async (HttpContext http, string name, HelpRequest request) =>
        {
            SimulationView view = await ChangeAsync(http, Visit(http, name), $"technician {request.Help}");
            desk.Want(fleet.Named(name).Name, request.Help);
            return view with { Help = request.Help };
        }).Needs(Role.Engineer)
            .WithSummary("Have a simulated technician deal with commissioning's open question, or with all of them.");
    }
}
