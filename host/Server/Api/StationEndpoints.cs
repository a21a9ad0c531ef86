using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Server.Access;
using PumpController.Server.Alarms;
using PumpController.Server.Performance;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="Pump">P1, P2 and so on, or null for the whole station.</param>
internal sealed record CommandRequest(CommandKind Kind, string? Pump = null, int Value = 0);

internal sealed record CurvePoint(double FlowM3s, double HeadM);

/// <param name="CostPerM3">In the currency of the energy's price, or null without one.</param>
internal sealed record PerformanceView(
    Assessment Measured, IReadOnlyList<Advice> Advice, IReadOnlyList<BlindSpot> CannotTell,
    IReadOnlyList<CurvePoint> Curve, double? CostPerM3)
{
    /// <summary>The curve of each group of like pumps. <see cref="Curve"/> is that of the first duty pump.</summary>
    public IReadOnlyList<GroupCurve> Curves { get; init; } = [];
}

/// <param name="Pumps">Such as "P2, P3", or empty where all pumps are alike.</param>
internal sealed record GroupCurve(string Pumps, IReadOnlyList<CurvePoint> Points);

internal sealed record StationAdvice(string Station, IReadOnlyList<Advice> Advice);

/// <summary>The stations as they are now, commands, and measured against design.</summary>
internal static class StationEndpoints
{
    public static void Map(IEndpointRouteBuilder api, Fleet fleet, AlarmBoard alarms, CircumstancesReader circumstances,
        Audit audit, double? energyPrice)
    {
        api.MapGet("stations", (HttpContext http) =>
        {
            ILookup<string, Alarm> standing = alarms.Standing().ToLookup(alarm => alarm.Station);
            return fleet.All.Select(station => StationSummary.Of(station, station.Session.Status, standing[station.Name], http.Language())).ToList();
        }).WithSummary("Every station, with its pumps' states.");

        api.MapGet("stations/{name}", (HttpContext http, string name) =>
        {
            FleetStation station = fleet.Named(name);
            return StationDetail.Of(station, alarms.Standing(name), http.Language(), circumstances.Of(station));
        }).WithSummary("One station in full, with why each pump is not running.");

        api.MapPost("stations/{name}/commands", async (HttpContext http, string name, CommandRequest command) =>
        {
            FleetStation station = fleet.Named(name);
            int pump = Enumerable.Range(0, Limits.MaxPumps)
                .FirstOrDefault(index => Words.PumpName(index).Equals(command.Pump, StringComparison.OrdinalIgnoreCase), -1);
            Refusal.Unless(command.Pump is null || pump >= 0, "There is no such pump.", "Cette pompe n’existe pas.", StatusCodes.Status400BadRequest);

            // Commands that are added for tests on site are an engineer's.
            http.Needs(command.Kind is > 0 and <= CommandKind.ReleaseFireReserve ? Role.Operator : Role.Engineer);
            Refusal.Unless(station.Session.Online, "The station is offline, so nothing was sent.", "La station est hors ligne : rien n’a été envoyé.");
            audit.Record(http, "command", name, $"{command.Kind} {command.Pump} {command.Value}");
            StationStatus before = station.Session.Status;
            Reason? answer = await fleet.CommandAsync(station, http.Actor(), command.Kind, pump, command.Value);
            bool reset = command.Kind == CommandKind.Reset && ResetView.WasCarriedOut(answer);
            ResetView? outcome = reset ? await ResetView.AwaitAsync(station, before, http.Language()) : null;
            return AnswerView.Of(answer, http.Language()) with { Reset = outcome };
        }).Needs(Role.Operator).WithSummary("Send a command, and wait for the station's answer.");

        api.MapGet("stations/{name}/performance", (HttpContext http, string name) =>
        {
            FleetStation station = fleet.Named(name);
            Assessment measured = station.Meter.Assess(station.Session.Online ? station.Session.Status : null) ?? throw Refusal.NotFound();
            static CurvePoint[] Points(Design.Pumps.PumpCurve curve) =>
                [.. curve.Head.X.Zip(curve.Head.Y, (flow, head) => new CurvePoint(flow, head))];
            var adviser = new Adviser(measured, http.Language());
            return new PerformanceView(
                measured, adviser.Advice, adviser.BlindSpots, Points(station.Site.Station!.Pumps.Curve),
                measured.EnergyKwhPerM3?.Measured * energyPrice)
            {
                Curves = [.. station.Site.Hydraulics!.Groups.Select(group => new GroupCurve(group.Name, Points(group.Curve)))],
            };
        }).WithSummary("A station measured against its design, with advice.");

        api.MapGet("advice", (HttpContext http) => fleet.All
            .Select(station => new StationAdvice(station.Name, station.Meter.Assess(null) is { } measured ? new Adviser(measured, http.Language()).Advice : []))
            .Where(station => station.Advice.Count > 0).ToList()).WithSummary("The advice that stands, across the fleet.");
    }
}
