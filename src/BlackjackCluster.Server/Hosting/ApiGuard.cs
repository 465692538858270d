using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Server.Hosting;

/// <summary>
/// Stands before every route, so that a new one is closed to all but the token unless it is named here.
/// </summary>
internal sealed class ApiGuard(ClusterKey key, BrowserCredentials credentials)
{
    public const string Health = "/health";
    public const string Ready = "/ready";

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
                    "This needs the header 'Authorization: Bearer TOKEN', "
                        + "with the token that 'bjc token' prints from the coordinator's key."
                )
            );
    }

    private bool HasToken(HttpRequest request) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(request.Credential("Bearer") ?? ""), expected);

    private bool IsOpenWithoutToken(HttpRequest request) =>
        request.Path.Value switch
        {
            Health or Ready => true,

            // It takes no token, and checks the worker's key itself.
            Gateway.Path => true,
            DashboardRoutes.Page => request.Query.TryGetValue(DashboardRoutes.Ticket, out var ticket)
                ? credentials.Accepts(BrowserCredential.Ticket, ticket)
                : credentials.Accepts(BrowserCredential.Cookie, request.Cookies[credentials.CookieName]),
            DashboardRoutes.Overview or DashboardRoutes.Figures or "/api/sweep/pause" or "/api/sweep/resume" =>
                credentials.Accepts(BrowserCredential.Session, request.Credential("Session")),
            _ => false,
        };
}
