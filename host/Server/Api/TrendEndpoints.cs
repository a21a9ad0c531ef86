using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Bench.Wording;
using PumpController.Protocol;
using PumpController.Protocol.Sparkplug;
using PumpController.Reports;
using PumpController.Server.History;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <param name="Metric">Its Sparkplug name.</param>
internal sealed record MetricView(string Metric, string Label, string Unit);

/// <summary>For each step of time, the least, time-weighted mean and greatest value, or null where it was not known.</summary>
internal sealed record SeriesView(
    string Metric, string Label, string Unit, IReadOnlyList<double?> Min, IReadOnlyList<double?> Mean, IReadOnlyList<double?> Max);

internal sealed record TrendView(long FromUtcMs, long StepMs, IReadOnlyList<SeriesView> Series);

/// <summary>The history of values.</summary>
internal static class TrendEndpoints
{
    private const int MaxPoints = 20_000;
    private const int MaxMetrics = 12;

    private static readonly (string Suffix, string Unit, double PerUnit)[] Units =
        [("_mm", "m", 1000), ("_mLps", "l/s", 1000), ("_permille", "%", 10), ("_per10000", "%", 100), ("_uA", "mA", 1000), ("_L", "m³", 1000),
            ("_ms", "ms", 1), ("_B", "kB", 1000), ("_W", "kW", 1000), ("_Wh", "kWh", 1000), ("_mA", "A", 1000),
            ("", "", 1)];

    public static void Map(IEndpointRouteBuilder api, Fleet fleet, Historian historian, TimeProvider time)
    {
        api.MapGet("stations/{name}/metrics", (HttpContext http, string name) =>
        {
            FleetStation station = fleet.Named(name);
            return Enumerable.Range(0, Metrics.Count).Where(metric => Metrics.PumpsNeeded[metric] <= station.Site.PumpCount && LabelOf(metric) is not null)
                .Where(metric => station.Site.IsWetWell || !IsOfWetWell(metric))
                .Where(metric => !Metrics.IsOptional(metric) || station.Site.Control.Panel.Reads(metric - Metrics.FirstBusValue))
                .Select(metric => View(metric, http.Language())).ToList();
        }).WithSummary("The measurements that are worth a trend.");

        api.MapGet("stations/{name}/trend", (HttpContext http, string name, string metrics, long? from, long? to, long? span, int? points, string? format) =>
        {
            FleetStation station = fleet.Named(name);
            int[] wanted = [.. metrics.Split(',').Select(metric => Array.IndexOf(Metrics.Names, metric))];
            long nowMs = time.UtcMs();
            long toMs = to ?? nowMs;
            long fromMs = from ?? toMs - (span ?? Clock.HourMs);
            Refusal.Unless(wanted.Length <= MaxMetrics && wanted.All(metric => metric >= 0 && Metrics.InStatus[metric]),
                $"Name up to {MaxMetrics} of the station's metrics.", $"Nommez jusqu’à {MaxMetrics} mesures de la station.", StatusCodes.Status400BadRequest);
            Refusal.Unless(fromMs >= 0 && fromMs < toMs && toMs <= nowMs + 3650 * Clock.DayMs && points is null or (> 0 and <= MaxPoints),
                $"'from' must come before 'to', with from 1 to {MaxPoints} points.",
                $"« from » doit précéder « to », avec de 1 à {MaxPoints} points.", StatusCodes.Status400BadRequest);

            Trend trend = historian.Read(name, station.Recorder.Recent(nowMs), wanted, fromMs, toMs, points ?? 600);
            var view = new TrendView(
                trend.FromMs, trend.StepMs, [.. wanted.Zip(trend.Series, (metric, buckets) => Series(metric, buckets, trend.Count, http.Language()))]);
            return Wire.IsCsv(format) ? Csv(http, view, trend.Count) : Results.Ok(view);
        }).Produces<TrendView>().WithSummary("Metrics between two times in UTC milliseconds, or over the last span. With format=csv, a table.");
    }

    private static bool IsOfWetWell(int metric) =>
        metric is >= Metrics.InflowMlPerS and < Metrics.PumpCapacityMlPerS + Limits.MaxPumps;

    private static IResult Csv(HttpContext http, TrendView view, int count) => Wire.Csv(
        http,
        "trend",
        view.Series.SelectMany(series =>
            http.Language().Pick("mean,min,max", "moyenne,min,max").Split(',').Select(what => $"{series.Label}, {what} ({series.Unit})")).Prepend("UTC"),
        Enumerable.Range(0, count).Select(i =>
            (IReadOnlyList<Cell>)[Wire.Iso(view.FromUtcMs + i * view.StepMs),
                .. view.Series.SelectMany(series => new Cell[] { series.Mean[i], series.Min[i], series.Max[i] })]));

    private static SeriesView Series(int metric, Buckets buckets, int count, Language language)
    {
        MetricView view = View(metric, language);
        double perUnit = UnitOf(metric).PerUnit;
        List<double?> Each(Func<Stretch, long> of) =>
            [.. Enumerable.Range(0, count).Select(i => buckets[i] is { } known ? of(known) / perUnit : (double?)null)];
        return new SeriesView(view.Metric, view.Label, view.Unit, Each(known => known.Min), Each(known => known.Mean), Each(known => known.Max));
    }

    private static MetricView View(int metric, Language language) =>
        new(Metrics.Names[metric], LabelOf(metric)?.Text(language) ?? Metrics.Names[metric], UnitOf(metric).Unit);

    private static (string Suffix, string Unit, double PerUnit) UnitOf(int metric) =>
        Units.First(unit => Metrics.Names[metric].EndsWith(unit.Suffix, StringComparison.Ordinal));

    private static Phrase? LabelOf(int metric)
    {
        string pump = Words.PumpName(Metrics.PumpsNeeded[metric] - 1);
        bool ofPump = metric is >= Metrics.FirstPump and < Metrics.FirstBoard;
        return (!ofPump ? metric : Metrics.FirstPump + (metric - Metrics.FirstPump) % Metrics.PerPump) switch
        {
            _ when Array.IndexOf(Metrics.OfChannel, metric) is >= 0 and var channel => Words.OfChannel(channel),
            >= Metrics.FirstBusValue and < Metrics.FirstBusAge => Words.OfBusValue(metric - Metrics.FirstBusValue),
            Metrics.NpshMarginMm => new("NPSH margin", "Marge de NPSH"),
            Metrics.NpshAvailableMm => new("NPSH available", "NPSH disponible"),
            Metrics.VolumeL => new("Volume pumped", "Volume pompé"),
            Metrics.InflowMlPerS => new("Inflow", "Débit entrant"),
            >= Metrics.PumpCapacityMlPerS and < Metrics.PumpCapacityMlPerS + Limits.MaxPumps =>
                new($"{pump} capacity", $"Débit mesuré de {pump}"),
            Metrics.PumpSpeedPermille => new($"{pump} speed", $"Vitesse de {pump}"),
            Metrics.LongestScanMs => new("Longest scan", "Cycle le plus long"),
            Metrics.LongestFeedGapMs => new("Longest gap between feeds", "Plus long délai de réarmement"),
            Metrics.OldestSampleMs => new("Oldest sample", "Mesure la plus ancienne"),
            Metrics.FreeHeapBytes => new("Free heap", "Mémoire libre"),
            _ => null,
        };
    }
}
