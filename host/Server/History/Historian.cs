using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Server.Storage;

namespace PumpController.Server.History;

/// <summary>Several metrics over the same steps of time.</summary>
internal sealed record Trend(long FromMs, long StepMs, int Count, IReadOnlyList<Buckets> Series);

/// <summary>Stores values, rolls each finished hour up into minutes and into one hour, forgets what is too old, and answers for any span.</summary>
internal sealed class Historian(Database database, Writer writer, ClockWatch clock, HostOptions options)
{
    private const int Values = 0, Minutes = 1, Hours = 2;
    private const long LongestChunkMs = ValueRecorder.ChunkMs + StationSession.SilentAfterMs;

    private static readonly string[] JournalTables = ["events", "recordings", "commands", "alarm_log", "audit", "performance"];

    public void Store(string station, Chunk chunk, long endMs)
    {
        // A value older than the retention would replace its hour's roll-ups with itself alone.
        if (chunk.StartMs >= Cutoff(options.Retention.Values) + Clock.HourMs && chunk.StartMs <= options.Time.UtcMs() + Clock.DayMs)
        {
            writer.Keep(
                sql =>
                {
                    Insert(sql, station, Values, chunk);
                    sql.Execute(
                        "INSERT INTO rollups_due VALUES (@station, @hour, 1) ON CONFLICT (station, hour_ms) DO UPDATE SET chunks = rollups_due.chunks + 1",
                        new[] { chunk.StartMs, endMs }.Select(Clock.HourOf).Distinct().Select(hour => new { station, hour }));
                },
                bulk: true);
        }
    }

    /// <param name="recent">Chunks that may not be stored yet.</param>
    /// <param name="points">About how many steps are wanted.</param>
    public Trend Read(string station, IEnumerable<Chunk> recent, IReadOnlyList<int> metrics, long fromMs, long toMs, int points)
    {
        long spanMs = toMs - fromMs;
        int tier = spanMs / points < Clock.MinuteMs && spanMs <= Clock.DayMs && fromMs >= Cutoff(options.Retention.Values) ? Values
            : spanMs / points < Clock.HourMs && spanMs <= 31 * Clock.DayMs && fromMs >= Cutoff(options.Retention.Minutes) ? Minutes
            : Hours;
        long grainMs = tier == Values ? Limits.ScanMs : tier == Minutes ? Clock.MinuteMs : Clock.HourMs;
        long stepMs = ((spanMs - 1) / points / grainMs + 1) * grainMs;
        fromMs -= fromMs % stepMs;
        int count = (int)((toMs - fromMs - 1) / stepMs + 1);
        Dictionary<int, Buckets> series = metrics.Distinct().ToDictionary(metric => Chunk.Keys[metric], _ => new Buckets(fromMs, stepMs, count));

        List<Chunk> chunks = tier == Values ? Load(station, Values, fromMs - LongestChunkMs, toMs) : LoadRolledUp(station, tier, Clock.HourOf(fromMs), toMs);
        chunks.AddRange([.. recent.Where(chunk => chunks.All(stored => stored.StartMs != chunk.StartMs))]);
        chunks.ForEach(chunk => chunk.AddTo(series.GetValueOrDefault));
        return new Trend(fromMs, stepMs, count, [.. metrics.Select(metric => series[Chunk.Keys[metric]])]);
    }

    public async Task RollUpAsync(CancellationToken cancellation)
    {
        long before = options.Time.UtcMs() - Clock.HourMs - 2 * LongestChunkMs;
        var due = database.Query<(string Station, long HourMs, long Chunks)>(
            "SELECT station, hour_ms, chunks FROM rollups_due WHERE hour_ms < @before", new { before });
        foreach ((string station, long hour, long chunks) in due.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            Chunk minutes = RollUp(station, hour);
            Chunk whole = Summarise([minutes], hour, Clock.HourMs);
            bool written = await writer.TryAsync(sql =>
            {
                sql.Execute("DELETE FROM history WHERE station = @station AND tier IN (1, 2) AND start_ms = @hour", new { station, hour });
                Insert(sql, station, Minutes, minutes);
                Insert(sql, station, Hours, whole);

                // If a late value has come meanwhile, the count has moved and the hour stays due.
                sql.Execute("DELETE FROM rollups_due WHERE station = @station AND hour_ms = @hour AND chunks = @chunks", new { station, hour, chunks });
            });
            if (!written)
            {
                return;
            }
        }
    }

    /// <summary>Deletes what has outlived its retention. Values that are not rolled up yet are spared.</summary>
    /// <remarks>Nothing is deleted by a clock that has jumped.</remarks>
    public async Task ForgetAsync(CancellationToken cancellation)
    {
        if (clock.Read() is not { } nowMs)
        {
            return;
        }

        long Expiry(TimeSpan retention) => Cutoff(retention, nowMs);
        Retention keep = options.Retention;
        long firstDueMs = database.Query<long?>("SELECT MIN(hour_ms) FROM rollups_due")[0] ?? long.MaxValue;
        long[] cutoffs =
            [Math.Min(Expiry(keep.Values), firstDueMs) - LongestChunkMs, Expiry(keep.Minutes), Expiry(keep.Hours)];

        // Stations are found one index look-up at a time, which also finds those that have left the system file.
        for (string? next = ""; !cancellation.IsCancellationRequested && (next = StationAfter(next)) is { } station;)
        {
            await writer.TryAsync(sql => sql.Execute(
                "DELETE FROM history WHERE station = @station AND tier = @tier AND start_ms < @before",
                cutoffs.Select((before, tier) => new { station, tier, before })));
        }

        foreach (string table in JournalTables)
        {
            await writer.TryAsync(sql =>
                sql.Execute($"DELETE FROM {table} WHERE utc_ms < @before", new { before = Expiry(keep.Journal) }));
        }
    }

    private static void Insert(Sql sql, string station, int tier, Chunk chunk) => sql.Execute(
        "INSERT INTO history VALUES (@station, @tier, @StartMs, @checksum, @Data) ON CONFLICT DO NOTHING",
        new { station, tier, chunk.StartMs, checksum = Bytes.Crc32(chunk.Data, chunk.Data.Length), chunk.Data });

    private static Chunk Summarise(List<Chunk> chunks, long hourMs, long stepMs)
    {
        Dictionary<int, Buckets> series = [];
        chunks.ForEach(chunk => chunk.AddTo(key => series.GetValueOrDefault(key) ?? (series[key] = new Buckets(hourMs, stepMs, (int)(Clock.HourMs / stepMs)))));
        return Chunk.Encode(hourMs, ranges: true, series.Select(one => (one.Key, one.Value.Known)));
    }

    private string? StationAfter(string station) => database.Query<string?>("SELECT MIN(station) FROM history WHERE station > @station", new { station })[0];

    private Chunk RollUp(string station, long hourMs) =>
        Summarise(Load(station, Values, hourMs - LongestChunkMs, hourMs + Clock.HourMs), hourMs, Clock.MinuteMs);

    private List<Chunk> LoadRolledUp(string station, int tier, long fromMs, long toMs)
    {
        List<long> due = database.Query<long>(
            "SELECT hour_ms FROM rollups_due WHERE station = @station AND hour_ms >= @fromMs AND hour_ms < @toMs", new { station, fromMs, toMs });
        return [.. Load(station, tier, fromMs, toMs).Where(chunk => !due.Contains(chunk.StartMs)), .. due.Select(hour => RollUp(station, hour))];
    }

    private List<Chunk> Load(string station, int tier, long fromMs, long toMs) => database.Query<(long StartMs, byte[] Data)>(
        "SELECT start_ms, data FROM history WHERE station = @station AND tier = @tier AND start_ms >= @fromMs AND start_ms < @toMs",
        new { station, tier, fromMs, toMs }).ConvertAll(row => new Chunk(row.StartMs, row.Data));

    private long Cutoff(TimeSpan retention, long? nowMs = null) =>
        Clock.HourOf((nowMs ?? options.Time.UtcMs()) - (long)retention.TotalMilliseconds);
}
