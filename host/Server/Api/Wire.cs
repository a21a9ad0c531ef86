using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using PumpController.Bench.Wording;
using PumpController.Reports;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <summary>What every endpoint shares: the style of JSON, the language and CSV.</summary>
internal static class Wire
{
    public static JsonSerializerOptions Json { get; } = Style(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Style(JsonSerializerOptions json)
    {
        json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        json.Converters.Add(new EnumWords());

        // A misspelt "pump" would otherwise turn a command for one pump into one for the whole station.
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        json.RespectRequiredConstructorParameters = json.RespectNullableAnnotations = true;
        json.NumberHandling = JsonNumberHandling.Strict;
        return json;
    }

    /// <summary>The language that ?lang= names, or English.</summary>
    public static Language Language(this HttpContext http) => Reports.Language.Named($"{http.Request.Query["lang"]}") ?? Reports.Language.English;

    /// <summary>What ?format= asks for. Anything but csv and json is refused.</summary>
    public static bool IsCsv(string? format) => format?.ToLowerInvariant() switch
    {
        "csv" => true,
        null or "" or "json" => false,
        _ => throw Refusal.BadRequest("The format must be json or csv.", "Le format doit être json ou csv."),
    };

    public static FleetStation Named(this Fleet fleet, string name) => fleet.Find(name) ?? throw Refusal.NotFound();

    /// <summary>Null for the whole station.</summary>
    public static string? PumpName(int pump) => pump < 0 ? null : Words.PumpName(pump);

    public static string Iso(long utcMs) =>
        DateTimeOffset.FromUnixTimeMilliseconds(utcMs).ToString("yyyy-MM-dd HH:mm:ss.fff", System.Globalization.CultureInfo.InvariantCulture);

    public static IResult Csv(HttpContext http, string name, IEnumerable<string> headings, IEnumerable<IReadOnlyList<Cell>> rows) =>
        Results.File(System.Text.Encoding.UTF8.GetBytes(CsvExport.Write(headings, rows, http.Language())), "text/csv; charset=utf-8", $"{name}.csv");
}
