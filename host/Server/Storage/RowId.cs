namespace PumpController.Server.Storage;

/// <summary>Unique ids that sort in the order in which this process made them, so that rows of one millisecond keep theirs.</summary>
internal static class RowId
{
    private static readonly Lock Order = new();
    private static long _lastMs;

    public static string Next()
    {
        lock (Order)
        {
            _lastMs = Math.Max(_lastMs + 1, TimeProvider.System.UtcMs());
            return Guid.CreateVersion7(DateTimeOffset.FromUnixTimeMilliseconds(_lastMs)).ToString();
        }
    }
}
