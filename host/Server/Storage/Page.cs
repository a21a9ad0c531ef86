namespace PumpController.Server.Storage;

/// <summary>Which rows are wanted: those of one station or all, newest first, from before a time.</summary>
internal sealed record Page(string? Station, long BeforeMs, int Limit, int Skip = 0)
{
    /// <summary>What follows a query's FROM.</summary>
    /// <param name="ties">The order of rows that have the same time. Without one, paging could show a row twice and another never.</param>
    public string Clauses(string ties = "id DESC") =>
        $"WHERE {(Station is null ? "" : "station = @Station AND ")}utc_ms < @BeforeMs ORDER BY utc_ms DESC, {ties} LIMIT @Limit OFFSET @Skip";
}
