using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Reports;
using PumpController.Server.Api;
using PumpController.Server.Stations;

namespace PumpController.Server.Monthly;

/// <summary>The monthly report, as JSON for its page and as a table.</summary>
internal static class MonthlyEndpoints
{
    private const string MonthFormat = "yyyy-MM";

    public static void Map(IEndpointRouteBuilder api, Fleet fleet, MonthReader reader, TimeProvider time) => api
        .MapGet("report", (HttpContext http, string? month, string? station, string? format) =>
        {
            IReadOnlyList<FleetStation> named = station is null ? fleet.All : [fleet.Named(station)];
            DateOnly first = MonthOf(month ?? time.GetUtcNow().ToString(MonthFormat, CultureInfo.InvariantCulture));
            MonthTotals[] totals =
                [.. named.Where(one => one.Site.PumpCount > 0).Select(one => reader.Read(one, first))];
            var report = new MonthlyReport(
                first.ToString(MonthFormat, CultureInfo.InvariantCulture), fleet.File.System.Brief.Economics?.Currency,
                totals, MonthTotals.OfFleet(totals));
            return Wire.IsCsv(format) ? Csv(http, report, withFleet: station is null) : Results.Ok(report);
        })
        .Produces<MonthlyReport>()
        .WithSummary("A month's volume, energy, cost, hours, starts, alarms and spills. With format=csv, a table.");

    private static DateOnly MonthOf(string text)
    {
        bool read =
            DateOnly.TryParseExact(text, MonthFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out var first);
        return read && first.Year is >= 1970 and < 9999 ? first
            : throw Refusal.BadRequest("Write the month like 2030-01.", "Écrivez le mois comme 2030-01.");
    }

    // Each station has a row for each period of the tariff, and then one for the whole month.
    private static IResult Csv(HttpContext http, MonthlyReport report, bool withFleet)
    {
        Language language = http.Language();
        string money = report.Currency is null ? "" : $" ({report.Currency})";
        string[] headings =
        [
            language.Pick("Month", "Mois"), "Station", language.Pick("Period", "Période"),
            language.Pick("Price of a kWh", "Prix du kWh") + money, "Volume (m³)",
            language.Pick("Energy (kWh)", "Énergie (kWh)"), language.Pick("Cost", "Coût") + money,
            language.Pick("Volume metered (%)", "Volume compté (%)"),
            language.Pick("Energy metered (%)", "Énergie comptée (%)"),
            "kWh/m³", language.Pick("Design kWh/m³", "kWh/m³ prévus"), language.Pick("Pump hours", "Heures de marche"),
            language.Pick("Starts", "Démarrages"), language.Pick("Alarms", "Alarmes"),
            language.Pick("Spills", "Débordements"),
            language.Pick("Time spilling (min)", "Durée des débordements (min)"),
            language.Pick("Volume spilt, estimated (m³)", "Volume déversé, estimé (m³)"),
            language.Pick("Time heard (%)", "Temps de liaison (%)"),
        ];

        IEnumerable<IReadOnlyList<Cell>> Rows(MonthTotals one)
        {
            string name = one.Name ?? language.Pick("All stations", "Toutes les stations");
            Cell[] whole =
            [
                report.Month, name, language.Pick("Whole month", "Mois entier"), "", Rounded(one.VolumeM3, 1),
                Rounded(one.EnergyKwh, 1), Rounded(one.Cost, 2), Rounded(100 * one.VolumeMeteredShare, 1),
                Rounded(100 * one.EnergyMeteredShare, 1), Rounded(one.KwhPerM3, 3), Rounded(one.DesignKwhPerM3, 3),
                Rounded(one.RunS / 3600, 1), one.Starts, one.Alarms, one.Spills, Rounded(one.SpillS / 60, 1),
                Rounded(one.SpiltM3, 1), Rounded(100 * one.HeardShare, 1),
            ];
            Cell[] Row(PeriodTotals period) =>
            [
                report.Month, name, period.Hours, period.PricePerKwh, Rounded(period.VolumeM3, 1),
                Rounded(period.EnergyKwh, 1), Rounded(period.Cost, 2), .. Enumerable.Repeat<Cell>("", whole.Length - 7),
            ];
            return one.Periods.Select(Row).Append(whole);
        }

        IEnumerable<MonthTotals> all = withFleet ? report.Stations.Append(report.Fleet) : report.Stations;
        return Wire.Csv(http, $"report-{report.Month}", headings, all.SelectMany(Rows));
    }

    private static Cell Rounded(double? value, int decimals) =>
        value is { } known ? (Cell)Math.Round(known, decimals) : "";
}
