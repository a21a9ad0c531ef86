using PumpController.Bench.Link;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Server.Storage;

namespace PumpController.Server.History;

/// <param name="Dated">False if the station had no believable clock, so that the time is that of its arrival.</param>
/// <param name="Test">Whether commissioning provoked it.</param>
internal sealed record StoredEvent(string Station, EventRecord Record, bool Dated, bool Test);

internal sealed record StoredTrip(string Station, int BootId, int Sequence, long UtcMs, Reason Cause, bool Test);

/// <summary>How many events of one kind and reason there were, and the sum of their values.</summary>
internal sealed record EventCount(EventKind Kind, Reason Reason, int Times, double Sum);

/// <param name="Answer">Null if the station gave none.</param>
internal sealed record StoredCommand(string Id, string Station, long UtcMs, string Actor, CommandKind Kind, int Pump, int Value, Reason? Answer);

/// <summary>
/// Events, trip recordings and commands.
/// A station repeats what is not acknowledged, and each thing's identity keeps it from being stored twice.
/// </summary>
internal sealed class Journal(Database database, Writer writer, HostOptions options)
{
    private const string BySequence = "sequence DESC, station";

    // The bits of an event's column "dated".
    private const int DatedBit = 1;
    private const int TestBit = 2;

    // A command is carried out within its life, and the two clocks differ by less than that.
    private const int CommandWithinMs = 2 * StationSession.CommandLifeMs;

    /// <param name="test">Whether commissioning is provoking faults just now.</param>
    /// <returns>Those that were new, with their times filled in, or null if nothing could be made durable.</returns>
    public async Task<List<EventRecord>?> StoreAsync(
        string station, IReadOnlyList<EventRecord> events, bool test = false)
    {
        bool[] dated = [.. events.Select(record => IsBelievable(record.UtcMs))];
        foreach ((EventRecord record, bool known) in events.Zip(dated))
        {
            record.UtcMs = known ? record.UtcMs : options.Time.UtcMs();
        }

        List<EventRecord> fresh = [];
        return await writer.TryAsync(sql => fresh = [.. events.Where((record, i) => 1 == sql.Execute(
            "INSERT INTO events VALUES (@station, @BootId, @Sequence, @UptimeMs, @UtcMs, @dated, @kind, @reason, @Pump, @Value) ON CONFLICT DO NOTHING",
            new
            {
                station,
                record.BootId,
                record.Sequence,
                record.UptimeMs,
                record.UtcMs,
                dated = (dated[i] ? DatedBit : 0) | (test ? TestBit : 0),
                kind = (int)record.Kind,
                reason = (int)record.Reason,
                record.Pump,
                record.Value,
            }))])
            ? fresh
            : null;
    }

    public Task<bool> StoreAsync(string station, Recording recording) => writer.TryAsync(sql =>
    {
        var identity = new { station, recording.BootId, recording.Sequence };
        recording.UtcMs = IsBelievable(recording.UtcMs)
            ? recording.UtcMs
            : sql.Scalar<long?>("SELECT MAX(utc_ms) FROM events WHERE station = @station AND boot_id = @BootId AND sequence = @Sequence", identity)
                ?? options.Time.UtcMs();
        byte[] data = JournalCodec.EncodeRecording(recording);
        sql.Execute(
            "INSERT INTO recordings VALUES (@station, @BootId, @Sequence, @UtcMs, @cause, @data) ON CONFLICT DO NOTHING",
            new { station, recording.BootId, recording.Sequence, recording.UtcMs, cause = (int)recording.Cause, data });
    });

    /// <summary>Records a command, or its answer. A full disk delays the record but never the command, which may be a stop.</summary>
    public void Store(StoredCommand command) => writer.Keep(sql => sql.Execute(
        "INSERT INTO commands VALUES (@Id, @Station, @UtcMs, @Actor, @kind, @Pump, @Value, @answer) ON CONFLICT (id) DO UPDATE SET answer = @answer",
        new
        {
            command.Id,
            command.Station,
            command.UtcMs,
            command.Actor,
            kind = (int)command.Kind,
            command.Pump,
            command.Value,
            answer = (long?)command.Answer,
        }));

    public List<StoredEvent> Events(Page page) => Events(page.Clauses(BySequence), page);

    /// <summary>
    /// A station's events over a span, less its tests. Of a pump's steps, only its starts are counted.
    /// </summary>
    public List<EventCount> Count(string station, long fromMs, long toMs) =>
        database.Query<(int Kind, int Reason, long Times, long Sum)>(
            "SELECT kind, reason, COUNT(*), CAST(SUM(value) AS BIGINT) FROM events "
            + $"WHERE station = @station AND utc_ms >= @fromMs AND utc_ms < @toMs AND dated < {TestBit} "
            + $"AND (kind <> {(int)EventKind.StepChanged} OR value = {(int)PumpStep.Starting}) GROUP BY kind, reason",
            new { station, fromMs, toMs })
        .ConvertAll(row => new EventCount((EventKind)row.Kind, (Reason)row.Reason, (int)row.Times, row.Sum));

    /// <summary>
    /// The last event that can have released or kept the fire reserve: that command, a boot or new settings.
    /// </summary>
    public EventRecord? LastOnFireReserve(string station) => Events(
        $"WHERE station = @station AND (kind IN ({(int)EventKind.Booted}, {(int)EventKind.SettingsApplied}) "
        + $"OR kind = {(int)EventKind.CommandAccepted} AND value = {(int)CommandKind.ReleaseFireReserve}) "
        + "ORDER BY utc_ms DESC, sequence DESC LIMIT 1", new { station }).FirstOrDefault()?.Record;

    /// <summary>
    /// Whether an event's command was to release the fire reserve or to keep it, which a station does not journal.
    /// Null for any other event, and for a command that this host did not send.
    /// </summary>
    public bool? Releases(string station, EventRecord record)
    {
        const int Kind = (int)CommandKind.ReleaseFireReserve;
        if (record is not { Kind: EventKind.CommandAccepted or EventKind.CommandRefused, Value: Kind })
        {
            return null;
        }

        return database.Query<int>(
            "SELECT value FROM commands WHERE station = @station AND kind = @Kind AND (answer IS NULL OR answer = @answer) "
            + "AND utc_ms BETWEEN @fromMs AND @toMs ORDER BY ABS(utc_ms - @UtcMs) LIMIT 1",
            new
            {
                station,
                Kind,
                answer = (int)record.Reason,
                record.UtcMs,
                fromMs = record.UtcMs - CommandWithinMs,
                toMs = record.UtcMs + CommandWithinMs,
            }) is [var value] ? value != 0 : null;
    }

    // A recording bears the identity of the event that began it.
    public List<StoredTrip> Trips(Page page) =>
        database.Query<(string Station, int BootId, int Sequence, long UtcMs, int Cause, long? Marks)>(
            "SELECT station, boot_id, sequence, utc_ms, cause, (SELECT MAX(e.dated) FROM events e WHERE e.station = r.station "
            + $"AND e.boot_id = r.boot_id AND e.sequence = r.sequence) FROM recordings r {page.Clauses(BySequence)}",
            page)
        .ConvertAll(row => new StoredTrip(
            row.Station, row.BootId, row.Sequence, row.UtcMs, (Reason)row.Cause, ((row.Marks ?? 0) & TestBit) != 0));

    public Recording? Trip(string station, int bootId, int sequence) => database.Query<byte[]>(
        "SELECT data FROM recordings WHERE station = @station AND boot_id = @bootId AND sequence = @sequence",
        new { station, bootId, sequence })
        .Select(JournalCodec.DecodeRecording).FirstOrDefault();

    public List<StoredCommand> Commands(Page page) =>
        database.Query<(string Id, string Station, long UtcMs, string Actor, int Kind, int Pump, int Value, long? Answer)>(
        $"SELECT id, station, utc_ms, actor, kind, pump, value, answer FROM commands {page.Clauses()}", page)
        .ConvertAll(row => new StoredCommand(row.Id, row.Station, row.UtcMs, row.Actor, (CommandKind)row.Kind, row.Pump,
            row.Value, (Reason?)row.Answer));

    private List<StoredEvent> Events(string clauses, object values) =>
        database.Query<(string Station, int BootId, int Sequence, long UptimeMs, long UtcMs, int Dated, int Kind, int Reason, int Pump, int Value)>(
        $"SELECT station, boot_id, sequence, uptime_ms, utc_ms, dated, kind, reason, pump, value FROM events {clauses}",
        values)
        .ConvertAll(row => new StoredEvent(
            row.Station,
            new EventRecord
            {
                BootId = row.BootId,
                Sequence = row.Sequence,
                UptimeMs = row.UptimeMs,
                UtcMs = row.UtcMs,
                Kind = (EventKind)row.Kind,
                Reason = (Reason)row.Reason,
                Pump = row.Pump,
                Value = row.Value,
            },
            (row.Dated & DatedBit) != 0,
            (row.Dated & TestBit) != 0));

    // An event from a clock that is far out would be filed where nobody looks, or be deleted at once as too old.
    private bool IsBelievable(long utcMs) =>
        utcMs > Math.Max(0, options.Time.UtcMs() - (long)options.Retention.Journal.TotalMilliseconds) && utcMs < options.Time.UtcMs() + Clock.HourMs;
}
