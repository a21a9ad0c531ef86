using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Reports;
using PumpController.Server.Access;
using PumpController.Server.Alarms;
using PumpController.Server.History;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="Station">Empty for the host's own alarms.</param>
/// <param name="Test">Whether commissioning provoked it.</param>
/// <param name="HiddenBy">Who shelved it or took it out of service, or empty.</param>
/// <param name="HiddenFor">The reason that they gave.</param>
internal sealed record AlarmView(
    string Station, string Name, AlarmState State, Priority Priority, bool Active, bool FirstCause,
    long RaisedUtcMs, long? ShelvedUntilUtcMs, string Text, string Action, bool Test, string HiddenBy, string HiddenFor)
{
    public static AlarmView Of(Alarm alarm, Language language) => new(
        alarm.Station, alarm.Name, alarm.State, alarm.Priority, alarm.Active, alarm.FirstCause, alarm.RaisedMs,
        alarm.ShelvedUntilMs, alarm.Phrase.Text(language), alarm.Phrase.Action(language), alarm.Test, alarm.HiddenBy,
        alarm.HiddenFor);
}

internal sealed record AlarmChangeView(long UtcMs, string Station, string Name, AlarmState State, Priority Priority, string Actor, string Text)
{
    public static AlarmChangeView Of(AlarmChange change, Language language) => new(
        change.UtcMs, change.Alarm.Station, change.Alarm.Name, change.State, change.Alarm.Priority, change.Actor, change.Alarm.Phrase.Text(language));
}

/// <param name="Minutes">How long to shelve it for.</param>
internal sealed record AlarmRequest(string Station, string Name, AlarmAction Action, int Minutes = 60, string? Note = null);

internal sealed record ClockView(bool Jumped, long UtcMs, long ExpectedUtcMs)
{
    public static ClockView Of(ClockWatch clock) => new(clock.Read() is null, clock.WallUtcMs, clock.BelievedUtcMs);
}

internal static class AlarmEndpoints
{
    public static void Map(IEndpointRouteBuilder api, Fleet fleet, AlarmBoard alarms, ClockWatch clock, Audit audit)
    {
        api.MapGet("alarms", (HttpContext http, string? station) =>
            alarms.Standing(station is null ? null : fleet.Named(station).Name).ConvertAll(alarm => AlarmView.Of(alarm, http.Language())))
            .WithSummary("Every alarm that is not normal, most pressing first.");

        api.MapGet("alarms/log", (HttpContext http, [AsParameters] ListQuery query) =>
            alarms.Log(query.PageOf(fleet)).ConvertAll(change => AlarmChangeView.Of(change, http.Language())))
            .WithSummary("Every change of an alarm's state.");

        api.MapPost("alarms", (HttpContext http, AlarmRequest request) =>
        {
            http.Needs(request.Action is AlarmAction.RemoveFromService or AlarmAction.ReturnToService ? Role.Engineer : Role.Operator);
            Refusal.Unless(request.Minutes > 0 && request.Minutes <= AlarmBoard.LongestShelving.TotalMinutes,
                "An alarm is shelved for 24 hours at most.", "Une alarme est mise de côté pour 24 heures au plus.", StatusCodes.Status400BadRequest);
            Alarm? alarm = alarms.Act(request.Station, request.Name, request.Action, http.Actor(),
                TimeSpan.FromMinutes(request.Minutes), Audit.Plain(request.Note));
            Refusal.Unless(alarm is not null, "No such alarm is in a state that allows this.", "Aucune alarme de ce nom n’est dans un état qui le permette.");
            audit.Record(http, $"alarm {request.Action}", $"{request.Station} {request.Name}",
                request.Action == AlarmAction.Shelve ? $"{request.Minutes} min {request.Note}" : $"{request.Note}");
            return AlarmView.Of(alarm!, http.Language());
        }).Needs(Role.Operator).WithSummary("Acknowledge or shelve an alarm, or take it out of service.");

        api.MapGet("clock", () => ClockView.Of(clock))
            .WithSummary("The host's time, and what it would be had the clock not jumped.");

        api.MapPost("clock/confirm", (HttpContext http) =>
        {
            var before = ClockView.Of(clock);
            Refusal.Unless(before.Jumped, "The clock is not in doubt.", "L’horloge n’est pas mise en doute.");
            clock.Confirm();
            audit.Record(
                http, "clock confirmed", "", $"{Wire.Iso(before.ExpectedUtcMs)} → {Wire.Iso(before.UtcMs)} UTC");
            return ClockView.Of(clock);
        }).Needs(Role.Engineer)
            .WithSummary("Say that a clock which has jumped is right. Old history is then erased by it.");
    }
}
