using System.Data.Common;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using PumpController.Files.Input;

namespace PumpController.Server.Api;

/// <summary>The one way in which the API reports a failure: an RFC 9457 problem document, in the language asked for.</summary>
internal static class Problems
{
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
