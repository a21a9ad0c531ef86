using System.Data.Common;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using PumpController.Files.Input;

namespace PumpController.Server.Api;

/// <summary>The one way in which the API reports a failure: an RFC 9457 problem document, in the language asked for.</summary>
internal static partial class Problems
{
    /// <summary>Answers every exception, and every error with no body of its own.</summary>
    public static void UseProblems(this WebApplication app, ILogger log) => app.Use(async (http, next) =>
    {
        Refusal? refusal;
        try
        {
            http.Response.Headers.CacheControl = "no-store";
            await next(http);
            refusal = Explain(http.Response.StatusCode);
        }
        catch (Exception error) when (Explain(error) is { } explained)
        {
            refusal = explained;
        }
        catch (Exception error) when (!http.RequestAborted.IsCancellationRequested)
        {
            log.JobFailed($"{http.Request.Method} {http.Request.Path}", error);
            refusal = Explain(StatusCodes.Status500InternalServerError);
        }

        if (refusal is not null && !http.Response.HasStarted)
        {
            http.Response.Headers.WWWAuthenticate = refusal.Status == StatusCodes.Status401Unauthorized ? "Bearer" : default;
            await Results.Problem(refusal.In(http.Language()), statusCode: refusal.Status).ExecuteAsync(http);
        }
    });

    private static Refusal? Explain(int status) => status switch
    {
        StatusCodes.Status401Unauthorized => new(status, "Log in, or send an API token.", "Connectez-vous, ou envoyez un jeton d’API."),
        StatusCodes.Status403Forbidden => Refusal.Forbidden(),
        StatusCodes.Status404NotFound => Refusal.NotFound(),
        StatusCodes.Status405MethodNotAllowed => new(status,
            "This address does not take that method: see /api/openapi.json.", "Cette adresse n’accepte pas cette méthode : voir /api/openapi.json."),
        StatusCodes.Status413PayloadTooLarge => new(status, "The body is too large.", "Le corps est trop volumineux."),
        StatusCodes.Status415UnsupportedMediaType =>
            new(status, "Send the body with Content-Type: application/json.", "Envoyez le corps avec Content-Type: application/json."),
        StatusCodes.Status500InternalServerError => new(status, "The host failed. Its log says why.", "Le serveur a échoué. Son journal en donne la cause."),
        _ => null,
    };

    private static Refusal? Explain(Exception error) => error switch
    {
        Refusal refusal => refusal,
        DbException or HostException { InnerException: DbException } => Refusal.StoreDown(),
        InputException input => new(StatusCodes.Status409Conflict, input.Message, input.Message),
        BadHttpRequestException { InnerException: JsonException json } =>
            Refusal.BadRequest($"The body is wrong at {json.Path}: see /api/openapi.json.", $"Le corps est incorrect à {json.Path} : voir /api/openapi.json."),
        BadHttpRequestException bad => Explain(bad.StatusCode) ?? Unbound(bad.Message),
        _ => null,
    };

    // The framework names a parameter with its C# type, as in "Nullable<long> Before", and a body by a name that the caller never sees.
    private static Refusal Unbound(string message) => TypedParameter().Match(message).Groups[1].Value.ToLowerInvariant() is [_, ..] name
        ? Refusal.BadRequest($"'{name}' is missing or unreadable: see /api/openapi.json.", $"« {name} » manque ou est illisible : voir /api/openapi.json.")
        : Refusal.BadRequest("The body is missing or unreadable: see /api/openapi.json.", "Le corps manque ou est illisible : voir /api/openapi.json.");

    [GeneratedRegex("""parameter "\S+ (\w+)" """)]
    private static partial Regex TypedParameter();
}
