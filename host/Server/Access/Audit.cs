using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using PumpController.Server.Storage;

namespace PumpController.Server.Access;

internal sealed record AuditEntry(string Id, long UtcMs, string Actor, string Address, string Action, string Subject, string Detail);

/// <summary>Who did what, and from where. It goes to the log as well, which outlives a failure of the database.</summary>
internal sealed class Audit(Database database, Writer writer, TimeProvider time, ILogger log)
{
    // Enough for every setting of a station, from what to what.
    private const int LongestDetail = 20_000;

    /// <summary>A stranger's text, cut short and without control characters, which PostgreSQL and terminals would mistake.</summary>
    public static string Plain(string? text, int longest = 200) =>
        string.Concat((text ?? "").EnumerateRunes().Take(longest)
            .Select(rune => Rune.IsControl(rune) ? Rune.ReplacementChar : rune));

    public static void Insert(Sql sql, AuditEntry entry) =>
        sql.Execute("INSERT INTO audit VALUES (@Id, @UtcMs, @Actor, @Address, @Action, @Subject, @Detail) ON CONFLICT DO NOTHING", entry);

    public void Record(HttpContext http, string action, string subject = "", string detail = "") =>
        RecordInFull(http, action, subject, Plain(detail));

    /// <summary>For a detail that the host has worded, which is not cut short.</summary>
    public void RecordInFull(HttpContext http, string action, string subject, string detail) =>
        Record(http.Actor(), action, subject, detail, $"{http.Connection.RemoteIpAddress}");

    /// <summary>For what no request did: the bench, a station, the end of commissioning.</summary>
    public void Record(string actor, string action, string subject, string detail, string address = "")
    {
        var entry = new AuditEntry(
            RowId.Next(), time.UtcMs(), actor, address, action, Plain(subject), Plain(detail, LongestDetail));
        log.Audited(entry.Actor, entry.Action, entry.Subject, entry.Detail);
        writer.Keep(sql => Insert(sql, entry));
    }

    public List<AuditEntry> Read(Page page) => database.Query<(string, long, string, string, string, string, string)>(
        $"SELECT id, utc_ms, actor, address, action, subject, detail FROM audit {page.Clauses()}", page)
        .ConvertAll(row => new AuditEntry(row.Item1, row.Item2, row.Item3, row.Item4, row.Item5, row.Item6, row.Item7));
}
