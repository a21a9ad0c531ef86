using System.Data.Common;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using PumpController.Bench.Wording;
using PumpController.Files.Input;
using PumpController.Protocol;
using PumpController.Reports;
using PumpController.Server.History;
using PumpController.Server.Stations;

namespace PumpController.Server.Api;

/// <summary>A request that will not be carried out, with its status and its explanation in both languages.</summary>
internal sealed class Refusal(int status, string english, string french) : Exception(english)
{
    public int Status => status;

    public static Refusal NotFound() => new(StatusCodes.Status404NotFound, "There is no such thing here.", "Cet élément n’existe pas.");

    public static Refusal StoreDown() => new(StatusCodes.Status503ServiceUnavailable, "The database is not available.", "La base de données est indisponible.");

    public static void Unless(bool holds, string english, string french, int status = StatusCodes.Status409Conflict)
    {
        if (!holds)
        {
            throw new Refusal(status, english, french);
        }
    }

    public string In(Language language) => language.Pick(Message, french);
}

/// <summary>A code for programs, with its text and advice for people.</summary>
internal sealed record Worded(string Code, string Text, string Action)
{
    public static Worded? Of(Reason reason, Language language) =>
        reason == Reason.None ? null : new($"{reason}", Words.Of(reason).Text(language), Words.Of(reason).Action(language));
}

/// <param name="Answered">False if the station gave no answer. The command has then expired, but may have been carried out before that.</param>
internal sealed record AnswerView(bool Accepted, bool Answered, Worded? Reason)
{
    public static AnswerView Of(Reason? answer, Language language) =>
        new(answer == Protocol.Reason.None, answer is not null, Worded.Of(answer ?? default, language));
}

/// <summary>The query of a list: newest first, of one station or all, from before a time, as JSON or as CSV.</summary>
internal sealed record ListQuery(string? Station, long? Before, int? Skip, int? Limit, string? Format)
{
    private const int MaxRows = 10_000;

    public Page PageOf(Fleet fleet)
    {
        Refusal.Unless(Limit is null or (> 0 and <= MaxRows) && Skip is not < 0, $"The limit must be from 1 to {MaxRows}.",
            $"La limite doit aller de 1 à {MaxRows}.", StatusCodes.Status400BadRequest);
        return new Page(Station is null ? null : fleet.Named(Station).Name, Before ?? Clock.MaxUtcMs, Limit ?? (Format == "csv" ? MaxRows : 100), Skip ?? 0);
    }
}

/// <summary>What every endpoint shares: the style of JSON, the language, CSV, and how a failure is answered.</summary>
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

    public static FleetStation Named(this Fleet fleet, string name) => fleet.Find(name) ?? throw Refusal.NotFound();

    public static string Iso(long utcMs) =>
        DateTimeOffset.FromUnixTimeMilliseconds(utcMs).ToString("yyyy-MM-dd HH:mm:ss.fff", System.Globalization.CultureInfo.InvariantCulture);

    public static IResult Csv(HttpContext http, string name, IEnumerable<string> headings, IEnumerable<IReadOnlyList<Cell>> rows) =>
        Results.File(System.Text.Encoding.UTF8.GetBytes(CsvExport.Write(headings, rows, http.Language())), "text/csv; charset=utf-8", $"{name}.csv");

    /// <summary>Answers every refusal, and every error with no body of its own, as a problem document.</summary>
    public static void UseRefusals(this WebApplication app) => app.Use(async (http, next) =>
    {
        Refusal? refusal;
        try
        {
            http.Response.Headers.CacheControl = "no-store";
            await next(http);
            refusal = http.Response.StatusCode switch
            {
                StatusCodes.Status401Unauthorized => new(401, "Log in, or send an API token.", "Connectez-vous, ou envoyez un jeton d’API."),
                StatusCodes.Status403Forbidden => new(403, "Your role does not allow this.", "Votre rôle ne le permet pas."),
                StatusCodes.Status404NotFound => Refusal.NotFound(),
                _ => null,
            };
        }
        catch (Exception error) when (Explain(error) is { } explained)
        {
            refusal = explained;
        }

        if (refusal is not null && !http.Response.HasStarted)
        {
            http.Response.Headers.WWWAuthenticate = refusal.Status == StatusCodes.Status401Unauthorized ? "Bearer" : default;
            await Results.Problem(refusal.In(http.Language()), statusCode: refusal.Status).ExecuteAsync(http);
        }
    });

    private static Refusal? Explain(Exception error) => error switch
    {
        Refusal refusal => refusal,
        DbException or HostException { InnerException: DbException } => Refusal.StoreDown(),
        InputException input => new(StatusCodes.Status409Conflict, input.Message, input.Message),
        BadHttpRequestException { InnerException: JsonException json } =>
            new(StatusCodes.Status400BadRequest, $"The body is wrong at {json.Path}: see /api/openapi.json.",
                $"Le corps est incorrect à {json.Path} : voir /api/openapi.json."),
        BadHttpRequestException bad => new(bad.StatusCode, bad.Message, bad.Message),
        _ => null,
    };
}
