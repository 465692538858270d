using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.Pages.Templates;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard.Templates;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>
/// The page, which holds no data. Its style and script are inside it, and its policy allows those two alone.
/// </summary>
internal static class DashboardPage
{
    public static readonly string Css = Page.Css + Asset("dashboard.css");
    public static readonly string Script = Asset("dashboard.js");
    public static readonly string IconUrl = $"data:image/svg+xml,{Uri.EscapeDataString(Asset("icon.svg"))}";

    private static readonly string Policy =
        $"default-src 'none'; style-src {Hash(Css)}; script-src {Hash(Script)}; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types coordinator";

    public static Task SendAsync(HttpResponse response, string session) =>
        SendAsync(response, new SignedIn { Model = session }.Render());

    public static Task RefuseAsync(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status401Unauthorized;
        var lifeOfLink = BrowserCredentials.LifeOf(BrowserCredential.Ticket);
        return SendAsync(response, new SignedOut { Model = lifeOfLink }.Render());
    }

    public static Task WriteHtmlAsync(this HttpResponse response, HtmlString markup)
    {
        response.ContentType = "text/html; charset=utf-8";
        return response.WriteAsync(markup.ToString());
    }

    private static Task SendAsync(HttpResponse response, HtmlString body)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers["Cross-Origin-Opener-Policy"] = "same-origin";
        return response.WriteHtmlAsync(new Frame { Model = body }.Render());
    }

    /// <summary>A browser hashes the text after it has made all line ends alike.</summary>
    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"))))}'";

    private static string Asset(string name) => EmbeddedText.Read(typeof(DashboardPage), name);
}
