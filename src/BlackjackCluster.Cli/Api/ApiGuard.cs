using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Cluster;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Cli;

/// <summary>Stands before every route, so that a new one is closed to all but the token unless it is named here.</summary>
internal sealed class ApiGuard(ClusterKey key, Passes passes)
{
    public const string Health = "/health",
        Ready = "/ready";

    private readonly byte[] expected = Encoding.UTF8.GetBytes(key.Token);

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "no-referrer";
        if (HasToken(context.Request) || IsOpenWithoutToken(context.Request))
            return next(context);

        headers.WWWAuthenticate = "Bearer";
        return context.Request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal)
            ? DashboardPage.RefuseAsync(context.Response)
            : context.Response.ReplyAsync(
                new Refusal(
                    RefusalKind.NoToken,
                    "This needs the header 'Authorization: Bearer TOKEN', with the token that 'bjc token' prints from the coordinator's key."
                )
            );
    }

    private static string? Credential(HttpRequest request, string scheme) =>
        request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries)
            is [var given, var credential]
        && given.Equals(scheme, StringComparison.OrdinalIgnoreCase)
            ? credential
            : null;

    private bool HasToken(HttpRequest request) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(Credential(request, "Bearer") ?? ""), expected);

    private bool IsOpenWithoutToken(HttpRequest request) =>
        request.Path.Value switch
        {
            Health or Ready => true,
            DashboardRoutes.Page => request.Query.TryGetValue(DashboardRoutes.Ticket, out var ticket)
                ? passes.Accepts(Pass.Ticket, ticket)
                : passes.Accepts(Pass.Cookie, request.Cookies[passes.CookieName]),
            DashboardRoutes.Overview or DashboardRoutes.Figures or "/api/sweep/pause" or "/api/sweep/resume" =>
                passes.Accepts(Pass.Session, Credential(request, "Session")),
            _ => false,
        };
}
