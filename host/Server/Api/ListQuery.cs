using Microsoft.AspNetCore.Http;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server.Api;

/// <summary>The query of a list: newest first, of one station or all, from before a time, as JSON or as CSV.</summary>
internal sealed record ListQuery(string? Station, long? Before, int? Skip, int? Limit, string? Format)
{
    private const int MaxRows = 10_000;

    public Page PageOf(Fleet fleet)
    {
        Refusal.Unless(Limit is null or (> 0 and <= MaxRows) && Skip is not < 0, $"The limit must be from 1 to {MaxRows}.",
            $"La limite doit aller de 1 à {MaxRows}.", StatusCodes.Status400BadRequest);
        return new Page(Station is null ? null : fleet.Named(Station).Name, Before ?? Clock.MaxUtcMs, Limit ?? (Wire.IsCsv(Format) ? MaxRows : 100), Skip ?? 0);
    }
}
