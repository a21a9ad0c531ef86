using System.Text.Json;
using PumpController.Design.Economics;
using PumpController.Protocol;
using PumpController.Server.History;
using PumpController.Server.Performance;
using PumpController.Server.Stations;
using PumpController.Server.Storage;

namespace PumpController.Server.Monthly;

/// <summary>Adds up a station's stored hours and its journal over one month of its local time.</summary>
/// <param name="tariff">Null where energy has no price.</param>
internal sealed class MonthReader(Database database, Journal journal, Tariff? tariff, TimeProvider time)
{
    private readonly Tariff _bands = tariff ?? Tariff.Flat(0);

    public MonthTotals Read(FleetStation station, DateOnly month)
    {
        long offsetMs = (long)(1000 * station.Site.Control.UtcOffsetS);
        (long fromMs, long toMs) = (MidnightMs(month) - offsetMs, MidnightMs(month.AddMonths(1)) - offsetMs);
        (double[] volumesM3, double[] energiesKWh) = (new double[_bands.Bands.Count], new double[_bands.Bands.Count]);
        var sums = new Usage();
        HourTotals[] latest = station.Meter.LatestHour() is { } inHand ? [inHand] : [];
        foreach (HourTotals hour in latest.UnionBy(Hours(station.Name, fromMs - Clock.HourMs, toMs), hour => hour.UtcMs))
        {
            // Where local time is off by part of an hour, the month's first and last hours count in part.
            var usage = Usage.Of(hour);
            int[] inMonth = [.. Enumerable.Range(0, Usage.Quarters)
                .Where(quarter => hour.UtcMs + quarter * Usage.QuarterMs is var atMs && atMs >= fromMs && atMs < toMs)];
            foreach (int quarter in inMonth)
            {
                int band = _bands.BandAt((hour.UtcMs + offsetMs + (quarter + 0.5) * Usage.QuarterMs) / Clock.HourMs);
                volumesM3[band] += usage.VolumesM3[quarter];
                energiesKWh[band] += usage.EnergiesKWh[quarter];
            }

            double share = (double)inMonth.Length / Usage.Quarters;
            (sums.HeardS, sums.RunS) = (sums.HeardS + share * usage.HeardS, sums.RunS + share * usage.RunS);
            sums.MeteredM3 += share * usage.MeteredM3;
            sums.MeteredKWh += share * usage.MeteredKWh;
        }

        PeriodTotals Period(int band) => new(
            Span(band), tariff?.Bands[band].PricePerKWh, volumesM3[band], energiesKWh[band]);
        List<EventCount> events = journal.Count(station.Name, fromMs, toMs);
        IEnumerable<EventCount> Of(EventKind kind) => events.Where(count => count.Kind == kind);
        double soFarS = (Math.Min(toMs, time.UtcMs()) - fromMs) / 1000.0;
        return new MonthTotals(
            station.Name,
            [.. Enumerable.Range(0, volumesM3.Length).Select(Period)],
            sums.MeteredM3,
            sums.MeteredKWh,
            DesignEnergyKwh: volumesM3.Sum() * station.Meter.DesignKWhPerM3,
            HeardShare: soFarS > 0 ? Math.Min(1, sums.HeardS / soFarS) : 0,
            sums.RunS,
            Starts: Of(EventKind.StepChanged).Sum(count => count.Times),
            Alarms: Of(EventKind.FaultRaised).Sum(count => count.Times),
            Spills: Of(EventKind.FaultRaised).Where(count => count.Reason == Reason.Spill).Sum(count => count.Times),
            SpillS: Of(EventKind.SpillTimed).Sum(count => count.Sum),
            SpiltM3: Of(EventKind.SpillEstimated).Sum(count => count.Sum) / 1000);
    }

    private static long MidnightMs(DateOnly day) =>
        new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero).ToUnixTimeMilliseconds();

    private string Span(int band)
    {
        static string Time(double hours) => Math.Round(hours * 60) is var minutes && minutes > 1440
            ? Time(hours - 24) : FormattableString.Invariant($"{Math.Floor(minutes / 60):00}:{minutes % 60:00}");
        return $"{Time(_bands.FromHour(band))}–{Time(_bands.FromHour(band) + _bands.Bands[band].HoursPerDay)}";
    }

    private IEnumerable<HourTotals> Hours(string station, long afterMs, long beforeMs) => database
        .Query<string>(
            "SELECT data FROM performance WHERE station = @station AND utc_ms > @afterMs AND utc_ms < @beforeMs",
            new { station, afterMs, beforeMs })
        .Select(json => JsonSerializer.Deserialize<HourTotals>(json)!);
}
