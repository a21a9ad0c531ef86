namespace PumpController.Server.Storage;

/// <summary>Which rows are wanted: those of one station or all, newest first, from before a time.</summary>
internal sealed record Page(string? Station, long BeforeMs, int Limit, int Skip = 0)
{
    public string Where => $"WHERE {(Station is null ? "" : "station = @Station AND ")}utc_ms < @BeforeMs ORDER BY utc_ms DESC";

    public string Window => Skip == 0 ? "LIMIT @Limit" : "LIMIT @Limit OFFSET @Skip";
}
