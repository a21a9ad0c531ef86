namespace PumpController.Server.Storage;

/// <summary>The tables, as steps that each run once. A released step is never edited: a change is a new step at the end.</summary>
internal static class Migrations
{
    /// <summary>What a backup copies.</summary>
    public static readonly string[] Tables =
        ["events", "recordings", "commands", "history", "rollups_due", "alarms", "alarm_log",
            "notifications", "performance", "settings", "users", "tokens", "audit"];

    private static readonly string[] Steps =
    [
        """
        CREATE TABLE events (station TEXT NOT NULL, boot_id BIGINT NOT NULL, sequence BIGINT NOT NULL, uptime_ms BIGINT NOT NULL,
          utc_ms BIGINT NOT NULL, dated BIGINT NOT NULL, kind BIGINT NOT NULL, reason BIGINT NOT NULL, pump BIGINT NOT NULL, value BIGINT NOT NULL,
          PRIMARY KEY (station, boot_id, sequence, uptime_ms));
        CREATE INDEX events_by_station ON events (station, utc_ms);
        CREATE INDEX events_by_time ON events (utc_ms);
        CREATE TABLE recordings (station TEXT NOT NULL, boot_id BIGINT NOT NULL, sequence BIGINT NOT NULL, utc_ms BIGINT NOT NULL,
          cause BIGINT NOT NULL, data BLOB NOT NULL, PRIMARY KEY (station, boot_id, sequence));
        CREATE TABLE commands (id TEXT PRIMARY KEY, station TEXT NOT NULL, utc_ms BIGINT NOT NULL, actor TEXT NOT NULL,
          kind BIGINT NOT NULL, pump BIGINT NOT NULL, value BIGINT NOT NULL, answer BIGINT);
        CREATE INDEX commands_by_time ON commands (utc_ms);
        CREATE TABLE history (station TEXT NOT NULL, tier BIGINT NOT NULL, start_ms BIGINT NOT NULL, checksum BIGINT NOT NULL, data BLOB NOT NULL);
        CREATE UNIQUE INDEX history_by_station ON history (station, tier, start_ms, checksum);
        CREATE TABLE rollups_due (station TEXT NOT NULL, hour_ms BIGINT NOT NULL, chunks BIGINT NOT NULL, PRIMARY KEY (station, hour_ms));
        CREATE TABLE alarms (station TEXT NOT NULL, name TEXT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (station, name));
        CREATE TABLE alarm_log (id TEXT PRIMARY KEY, utc_ms BIGINT NOT NULL, station TEXT NOT NULL, name TEXT NOT NULL, state BIGINT NOT NULL, actor TEXT NOT NULL);
        CREATE INDEX alarm_log_by_time ON alarm_log (utc_ms);
        CREATE TABLE notifications (id TEXT PRIMARY KEY, utc_ms BIGINT NOT NULL, body TEXT NOT NULL);
        CREATE TABLE performance (station TEXT NOT NULL, utc_ms BIGINT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (station, utc_ms));
        CREATE INDEX performance_by_time ON performance (utc_ms);
        CREATE TABLE settings (station TEXT NOT NULL, version BIGINT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (station, version));
        CREATE TABLE users (name TEXT PRIMARY KEY, role BIGINT NOT NULL, password_hash TEXT NOT NULL);
        CREATE TABLE tokens (name TEXT PRIMARY KEY, role BIGINT NOT NULL, secret_hash TEXT NOT NULL);
        CREATE TABLE audit (id TEXT PRIMARY KEY, utc_ms BIGINT NOT NULL, actor TEXT NOT NULL, address TEXT NOT NULL, action TEXT NOT NULL,
          subject TEXT NOT NULL, detail TEXT NOT NULL);
        CREATE INDEX audit_by_time ON audit (utc_ms);
        """,
    ];

    public static int Version => Steps.Length;

    public static void Apply(Database database) => Apply(database, Steps);

    internal static void Apply(Database database, IReadOnlyList<string> steps) => database.Transact(sql =>
    {
        if (database.IsPostgres)
        {
            // Two programs may open a new database at once. The number only has to be the same in both.
            sql.Execute("SELECT pg_advisory_xact_lock(7202601)");
        }

        sql.Execute("CREATE TABLE IF NOT EXISTS schema_version (version BIGINT PRIMARY KEY, written_ms BIGINT NOT NULL)");
        long version = sql.Scalar<long>("SELECT COALESCE(MAX(version), 0) FROM schema_version");
        if (version > steps.Count)
        {
            throw new HostException($"the database is at version {version}, and this release knows {steps.Count}: install a newer pumpctl");
        }

        foreach (string step in steps.Skip((int)version))
        {
            sql.Execute(database.IsPostgres ? step.Replace(" BLOB", " BYTEA") : step);
            sql.Execute("INSERT INTO schema_version VALUES (@version, 0)", new { version = ++version });
        }
    });
}
