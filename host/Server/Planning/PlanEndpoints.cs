using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Bench.Planning;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Api;
using PumpController.Server.Stations;

namespace PumpController.Server.Planning;

internal enum PlanState
{
    /// <summary>The system file asks for no plan.</summary>
    NotAsked,

    /// <summary>The levels, or the settings in force, are not known yet.</summary>
    Awaited,

    /// <summary>No day keeps every limit, so the station keeps its own levels.</summary>
    NoneFound,

    /// <summary>The station does not follow the plan: it is offline, at Local, or has no clock.</summary>
    NotFollowed,
    Followed,
}

/// <param name="LevelM">The far level that is expected at its start.</param>
/// <param name="StartM">The level that calls the first pump in that hour.</param>
internal sealed record PlanHour(long UtcMs, double PricePerKwh, int Pumps, double LevelM, double StartM, double StopM);

/// <param name="Obstacle">Why no day was found.</param>
/// <param name="Cost">What the station's energy is expected to cost over the 24 hours.</param>
internal sealed record PlanView(
    PlanState State, string? Obstacle, long? ExpiresUtcMs, double? Cost, string? Currency,
    IReadOnlyList<PlanHour> Hours)
{
    public static PlanView Of(FleetStation station, Outlook? outlook, string? currency, Language language)
    {
        if (outlook?.Days.GetValueOrDefault(station.Name) is not { } day)
        {
            PlanState state = !station.Site.Control.IsPlanned ? PlanState.NotAsked
                : outlook is null ? PlanState.Awaited : PlanState.NoneFound;
            return new(state, outlook?.Obstacle?.Text(language), null, null, currency, []);
        }

        DayPlan plan = day.Plan;
        PlanHour Hour(int hour) => new(
            plan.FromUtcMs + hour * Clock.HourMs, outlook.PricesPerKWh[hour], day.Pumps[hour], day.LevelsM[hour],
            plan.StartLevelsMm[hour * plan.Stages] / 1e3, plan.StopLevelsMm[hour * plan.Stages] / 1e3);
        bool followed = station.Session.Online && station.Session.Status.PlanId == day.Id;
        return new(followed ? PlanState.Followed : PlanState.NotFollowed, null, plan.ExpiresUtcMs, day.Cost, currency,
            [.. Enumerable.Range(0, DayPlan.Hours).Select(Hour)]);
    }
}

internal static class PlanEndpoints
{
    public static void Map(IEndpointRouteBuilder api, Fleet fleet, PlanDesk desk) => api
        .MapGet("stations/{name}/plan", (HttpContext http, string name) => PlanView.Of(
            fleet.Named(name), desk.OutlookOf(name), fleet.File.System.Brief.Economics?.Currency, http.Language()))
        .WithSummary("The day of pumping that is planned for a station, and whether it follows it.");
}
