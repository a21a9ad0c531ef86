using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.Access;
using PumpController.Server.History;
using PumpController.Server.Performance;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="Dated">False if the station had no clock, so that the time is that of the event's arrival.</param>
/// <param name="Test">Whether commissioning provoked it.</param>
internal sealed record EventView(
    string Station, int BootId, int Sequence, long UtcMs, bool Dated, string Kind, string Reason, string? Pump,
    int Value, string Text, bool Test)
{
    public static EventView Of(StoredEvent stored, Journal journal, Fleet fleet, Language language)
    {
        (string station, EventRecord record, bool dated, bool test) = stored;
        string text = Words.Describe(record, journal.Releases(station, record), language);
        if (record.Kind is EventKind.ContactActive or EventKind.ContactNormal
            && fleet.All.FirstOrDefault(one => one.Name == station)?.Site.Control.Panel.NameOf(record.Value) is { } name)
        {
            text += $" ({name})";
        }

        return new EventView(
            station, record.BootId, record.Sequence, record.UtcMs, dated, $"{record.Kind}", $"{record.Reason}",
            Wire.PumpName(record.Pump), record.Value, (test ? language.Pick("Test · ", "Essai · ") : "") + text, test);
    }
}

internal sealed record CommandView(string Station, long UtcMs, string Actor, string Kind, string Text, string? Pump, int Value, AnswerView Answer)
{
    public static CommandView Of(StoredCommand command, Language language) => new(
        command.Station, command.UtcMs, command.Actor, $"{command.Kind}",
        Words.Of(command.Kind, releases: command.Value != 0).Text(language),
        Wire.PumpName(command.Pump), command.Value, AnswerView.Of(command.Answer, language));
}

internal sealed record TripView(string Station, int BootId, int Sequence, long UtcMs, Worded? Cause, bool Test);

/// <summary>Events, commands, trip recordings and the audit trail.</summary>
internal static class JournalEndpoints
{
    public static void Map(IEndpointRouteBuilder api, Fleet fleet, Journal journal, Audit audit)
    {
        api.MapGet("events", (HttpContext http, [AsParameters] ListQuery query) =>
        {
            List<EventView> events = journal.Events(query.PageOf(fleet))
                .ConvertAll(stored => EventView.Of(stored, journal, fleet, http.Language()));
            return Wire.IsCsv(query.Format)
                ? Wire.Csv(http, "events", ["UTC", "Station", http.Language().Pick("Event", "Événement")],
                    events.Select(one => new Cell[] { Wire.Iso(one.UtcMs), one.Station, one.Text }))
                : Results.Ok(events);
        }).Produces<List<EventView>>().WithSummary("The stations' journals, newest first.");

        api.MapGet("commands", (HttpContext http, [AsParameters] ListQuery query) =>
            journal.Commands(query.PageOf(fleet)).ConvertAll(command => CommandView.Of(command, http.Language())))
            .WithSummary("Every command sent, with its answer.");

        api.MapGet("trips", (HttpContext http, [AsParameters] ListQuery query) => journal.Trips(query.PageOf(fleet))
            .ConvertAll(trip => new TripView(trip.Station, trip.BootId, trip.Sequence, trip.UtcMs,
                Worded.Of(trip.Cause, http.Language()), trip.Test)))
            .WithSummary("The trip recordings.");

        api.MapGet("stations/{name}/trips/{bootId:int}/{sequence:int}", (HttpContext http, string name, int bootId, int sequence, string? format) =>
        {
            Bench.StationSite site = fleet.Named(name).Site;
            Recording recording = journal.Trip(name, bootId, sequence) ?? throw Refusal.NotFound();
            var trip = TripComparison.Of(site, recording);
            return Wire.IsCsv(format)
                ? Wire.Csv(http, "trip", ["time_s", "head_m", "flow_m3s", "predicted_head_m"],
                    trip.TimesS.Select((timeS, i) => new Cell[] { timeS, trip.HeadM[i], trip.FlowM3s[i], trip.PredictedHeadM?[i] }))
                : Results.Ok(trip);
        }).Produces<TripComparison>().WithSummary("One recording, over the predicted surge.");

        api.MapGet("audit", (HttpContext http, [AsParameters] ListQuery query) =>
        {
            List<AuditEntry> entries = audit.Read((query with { Station = null }).PageOf(fleet));
            return Wire.IsCsv(query.Format)
                ? Wire.Csv(http, "audit", ["UTC", "actor", "address", "action", "subject", "detail"],
                    entries.Select(entry => new Cell[] { Wire.Iso(entry.UtcMs), entry.Actor, entry.Address, entry.Action, entry.Subject, entry.Detail }))
                : Results.Ok(entries);
        }).Needs(Role.Engineer).Produces<List<AuditEntry>>().WithSummary("Who did what, and from where.");
    }
}
