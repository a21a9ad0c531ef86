using System.Net;
using System.Security.Claims;
using System.Text.Encodings.Web;
using System.Xml.Linq;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using PumpController.Server.Api;

namespace PumpController.Server.Access;

/// <summary>
/// Authentication by cookie or token, the roles, and the guards against other web sites.
/// An endpoint needs a viewer unless it says otherwise.
/// </summary>
internal static class Security
{
    public const string CookieScheme = CookieAuthenticationDefaults.AuthenticationScheme;
    public const string CsrfHeader = "X-CSRF-Token";

    private const string TokenScheme = "Bearer";
    private const string EitherScheme = "Either";

    public static string Actor(this HttpContext http) => http.User.Identity?.Name ?? "";

    public static string? SessionId(this ClaimsPrincipal? user) => user?.FindFirstValue(ClaimTypes.Sid);

    public static TBuilder Needs<TBuilder>(this TBuilder endpoint, Role role)
        where TBuilder : IEndpointConventionBuilder => endpoint.RequireAuthorization(policy => policy.RequireRole($"{role}"));

    /// <summary>For a right that depends on what is asked, and not on the endpoint alone.</summary>
    public static void Needs(this HttpContext http, Role role)
    {
        if (!http.User.IsInRole($"{role}"))
        {
            throw Refusal.Forbidden();
        }
    }

    public static ClaimsPrincipal Principal(Account account, string? sessionId) => new(new ClaimsIdentity(
        [
            new Claim(ClaimTypes.Name, account.IsToken ? $"token {account.Name}" : account.Name),
            .. sessionId is null ? Array.Empty<Claim>() : [new Claim(ClaimTypes.Sid, sessionId)],
            .. Enum.GetValues<Role>().Where(role => role <= account.Role).Select(role => new Claim(ClaimTypes.Role, $"{role}")),
        ],
        sessionId is null ? TokenScheme : CookieScheme));

    public static void AddSecurity(this IServiceCollection services, HostOptions options)
    {
        // Sessions end with the process, so their keys need never touch the disk.
        services.AddDataProtection();
        services.Configure<KeyManagementOptions>(keys => keys.XmlRepository = new KeysInMemory());
        services.AddAntiforgery(
            csrf => (csrf.HeaderName, csrf.Cookie.Name, csrf.Cookie.SecurePolicy) = (CsrfHeader, "pumpctl-csrf", CookieSecurePolicy.SameAsRequest));
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireRole($"{Role.Viewer}").Build());
        services.AddAuthentication(EitherScheme)
            .AddPolicyScheme(EitherScheme, null, either => either.ForwardDefaultSelector = http =>
                options.Open || http.Request.Headers.Authorization.Count > 0 ? TokenScheme : CookieScheme)
            .AddScheme<AuthenticationSchemeOptions, TokenHandler>(TokenScheme, null)
            .AddCookie(cookie =>
            {
                (cookie.Cookie.Name, cookie.Cookie.SameSite, cookie.ExpireTimeSpan) = ("pumpctl-session", SameSiteMode.Strict, Sessions.IdleLimit);
                cookie.Events.OnRedirectToLogin = context => Task.FromResult(context.Response.StatusCode = StatusCodes.Status401Unauthorized);
                cookie.Events.OnRedirectToAccessDenied = context => Task.FromResult(context.Response.StatusCode = StatusCodes.Status403Forbidden);
                cookie.Events.OnValidatePrincipal = context =>
                {
                    if (context.HttpContext.RequestServices.GetRequiredService<Sessions>().Find(context.Principal.SessionId()) is null)
                    {
                        context.RejectPrincipal();
                    }

                    return Task.CompletedTask;
                };
            });
    }

    public static void UseSecurity(this WebApplication app, HostOptions options, Audit audit)
    {
        app.Use(async (http, next) =>
        {
            IHeaderDictionary headers = http.Response.Headers;
            headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'";
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "same-origin";

            // With no login, a web site could otherwise reach the demo by pointing its own name at loopback.
            string host = http.Request.Host.Host;
            if (options.Open && host != "localhost" && !IPAddress.TryParse(host, out _) || Changes(http) && IsFromAnotherSite(http.Request))
            {
                throw new Refusal(StatusCodes.Status403Forbidden, "Requests from other sites are refused.", "Les requêtes d’autres sites sont refusées.");
            }

            await AuditRefusalAsync(http, next, audit);
        });
        app.UseAuthentication();
        app.UseAuthorization();
        app.Use(async (http, next) =>
        {
            if (Changes(http) && http.User.SessionId() is not null && http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null
                && !await http.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(http))
            {
                throw new Refusal(StatusCodes.Status403Forbidden, "The page is out of date: reload it.", "La page n’est plus à jour : rechargez-la.");
            }

            await next(http);
        });
    }

    private static async Task AuditRefusalAsync(HttpContext http, RequestDelegate next, Audit audit)
    {
        int status = 0;
        try
        {
            await next(http);
            status = http.Response.StatusCode;
        }
        catch (Refusal refusal)
        {
            status = refusal.Status;
            throw;
        }
        finally
        {
            if (status == StatusCodes.Status403Forbidden)
            {
                audit.Record(http, "refused", $"{http.Request.Method} {http.Request.Path.Value}");
            }
        }
    }

    private static bool Changes(HttpContext http) => !HttpMethods.IsGet(http.Request.Method) && !HttpMethods.IsHead(http.Request.Method);

    // A browser's own word comes first, since behind a proxy the Host header need not be the one that the browser used.
    private static bool IsFromAnotherSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"] is [{ } site]
        ? site is not ("same-origin" or "none")
        : request.Headers.Origin is [{ } origin] && !origin.EndsWith($"://{request.Host}", StringComparison.OrdinalIgnoreCase);

    private sealed class TokenHandler(
        IOptionsMonitor<AuthenticationSchemeOptions> scheme, ILoggerFactory logs, UrlEncoder encoder, Accounts accounts, HostOptions host)
        : AuthenticationHandler<AuthenticationSchemeOptions>(scheme, logs, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync()
        {
            Account? account = host.Open ? new Account("demo", Role.Engineer, IsToken: false)
                : Request.Headers.Authorization.ToString().Split(' ') is [var kind, var secret]
                    && kind.Equals(TokenScheme, StringComparison.OrdinalIgnoreCase) ? accounts.FindToken(secret)
                : null;
            return Task.FromResult(
                account is null ? AuthenticateResult.NoResult() : AuthenticateResult.Success(new AuthenticationTicket(Principal(account, null), Scheme.Name)));
        }
    }

    private sealed class KeysInMemory : IXmlRepository
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<XElement> _keys = [];

        public IReadOnlyCollection<XElement> GetAllElements() => [.. _keys.Select(key => new XElement(key))];

        public void StoreElement(XElement element, string friendlyName) => _keys.Enqueue(new XElement(element));
    }
}
