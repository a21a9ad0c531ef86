using System.Text.Json;
using PumpController.Bench;
using PumpController.Design.Systems;
using PumpController.Server.Storage;

namespace PumpController.Server.Performance;

/// <summary>Keeps the meters' hours, so that a restart forgets nothing that they have learnt.</summary>
internal sealed class MeterStore(Database database, Writer writer, TimeProvider time)
{
    /// <param name="clock">The station's own, by which its hours are counted.</param>
    public Meter MeterOf(StationSite site, WaterSystem district, TimeProvider clock) => new(
        site,
        district,
        clock,
        database.Query<string>(
            "SELECT data FROM performance WHERE station = @Name AND utc_ms > @since ORDER BY utc_ms",
            new { site.Name, since = time.UtcMs() - Meter.HoursKept * Clock.HourMs })
            .Select(json => JsonSerializer.Deserialize<HourTotals>(json)!),
        hour =>
        {
            // A fast simulation's hours are ahead of the calendar. Stored, they would stay the latest for days.
            if (hour.UtcMs > time.UtcMs() && clock.UtcMs() >= hour.UtcMs)
            {
                return;
            }

            var row = new { site.Name, hour.UtcMs, data = JsonSerializer.Serialize(hour) };
            writer.Keep(sql =>
                sql.Execute("INSERT INTO performance VALUES (@Name, @UtcMs, @data) ON CONFLICT (station, utc_ms) DO UPDATE SET data = @data", row), bulk: true);
        });
}
