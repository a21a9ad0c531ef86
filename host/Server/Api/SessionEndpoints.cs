using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PumpController.Server.Access;

namespace PumpController.Server.Api;

internal sealed record LoginRequest(string Name, string Password);

internal sealed record PasswordRequest(string Current, string New);

/// <param name="CsrfToken">What a browser must send as X-CSRF-Token with every change. A token needs none.</param>
internal sealed record SessionView(string Name, Role Role, string? CsrfToken, string System, bool Demo, long UtcMs);

internal static class SessionEndpoints
{
    public static void Map(IEndpointRouteBuilder api, Accounts accounts, Sessions sessions, Audit audit,
        string systemName, HostOptions options)
    {
        api.MapGet("session", (HttpContext http, IAntiforgery csrf) => new SessionView(
            http.Actor(), Enum.GetValues<Role>().Last(role => http.User.IsInRole($"{role}")),
            http.User.SessionId() is null ? null : csrf.GetAndStoreTokens(http).RequestToken,
            systemName, options.Open, options.Time.UtcMs())).WithSummary("Who is asking.");

        api.MapPost("login", async (HttpContext http, LoginRequest login) =>
        {
            string id = Verify(http, accounts, sessions, audit, login.Name, login.Password);
            http.User = Security.Principal(sessions.Find(id)!, id);
            await http.SignInAsync(Security.CookieScheme, http.User);
            audit.Record(http, "login");
            return Results.NoContent();
        }).AllowAnonymous().WithSummary("Log in, for a session cookie.");

        api.MapPost("logout", async (HttpContext http, CancellationToken _) =>
        {
            sessions.LogOut(http.User.SessionId());
            await http.SignOutAsync(Security.CookieScheme);
            audit.Record(http, "logout");
            return Results.NoContent();
        }).WithSummary("End this session.");

        api.MapPost("password", (HttpContext http, PasswordRequest request) =>
        {
            Refusal.Unless(request.New.Length is >= Accounts.MinPasswordLength and <= Accounts.MaxPasswordLength,
                $"A password needs at least {Accounts.MinPasswordLength} characters.",
                $"Un mot de passe compte au moins {Accounts.MinPasswordLength} caractères.", StatusCodes.Status400BadRequest);
            sessions.LogOut(Verify(http, accounts, sessions, audit, http.Actor(), request.Current, StatusCodes.Status403Forbidden));
            accounts.SetPassword(http.Actor(), request.New, (http.Actor(), $"{http.Connection.RemoteIpAddress}"));
            return Results.NoContent();
        }).WithSummary("Change your own password, which ends your sessions.");
    }

    private static string Verify(HttpContext http, Accounts accounts, Sessions sessions, Audit audit,
        string name, string password, int wrongStatus = StatusCodes.Status401Unauthorized)
    {
        (string? id, bool throttled) = sessions.LogIn(Audit.Plain(name), password, http.Connection.RemoteIpAddress);
        if (throttled)
        {
            http.Response.Headers.RetryAfter = $"{Sessions.GuessGapS}";
            throw new Refusal(StatusCodes.Status429TooManyRequests, "Too many attempts. Wait a minute.", "Trop de tentatives. Patientez une minute.");
        }

        if (id is null)
        {
            audit.Record(http, "login failed", name);
            throw accounts.All.Any(account => !account.IsToken)
                ? new Refusal(wrongStatus, "The name or the password is wrong.", "Le nom ou le mot de passe est incorrect.")
                : new Refusal(wrongStatus, "There is no user yet. On the host, run: pumpctl user add NAME --role engineer",
                    "Aucun utilisateur n’existe. Sur le serveur, lancez : pumpctl user add NOM --role engineer");
        }

        return id;
    }
}
