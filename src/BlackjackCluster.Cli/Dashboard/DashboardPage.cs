using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Reports;
using BlackjackCluster.Sweeps;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Cli;

/// <summary>The page, which holds no data. Its style and script are inside it, and its policy allows those two alone.</summary>
internal static class DashboardPage
{
    private static readonly string Css = Page.Css + Asset("dashboard.css"),
        Script = Asset("dashboard.js");

    private static readonly string Policy =
        $"default-src 'none'; style-src {Hash(Css)}; script-src {Hash(Script)}; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types coordinator";

    public static Task SendAsync(HttpResponse response, string session) =>
        SendAsync(
            response,
            Html.Of(
                $"""
                <div class="notices" role="alert"><p id="trouble" class="notice" hidden></p><p id="refused" class="notice" hidden></p><div id="notices"></div></div>
                <noscript><p class="notice">The dashboard needs JavaScript.</p></noscript>
                <div class="columns">
                <aside><section id="sweeps"></section><section id="nodes"></section></aside>
                <main><section id="chosen"></section><div id="figures"></div></main>
                </div>
                <script type="module" data-session="{session}">{Html.Trusted(Script)}</script>
                """
            )
        );

    public static Task RefuseAsync(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status401Unauthorized;
        return SendAsync(
            response,
            Html.Of(
                $"""
                <section class="alone"><h2>You are not signed in</h2>
                <p>Run <code>bjc dashboard</code>, and open the link that it prints.</p>
                <p><small>A link expires after {Passes.LifeOf(
                    Pass.Ticket
                ).TotalMinutes} minutes. If a new one is refused, check that all of it was copied,
                and that the clock where you made it agrees with the coordinator's.</small></p></section>
                """
            )
        );
    }

    public static Task WriteHtmlAsync(this HttpResponse response, Html markup)
    {
        response.ContentType = "text/html; charset=utf-8";
        return response.WriteAsync(markup.ToString());
    }

    private static Task SendAsync(HttpResponse response, Html body)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers["Cross-Origin-Opener-Policy"] = "same-origin";
        return response.WriteHtmlAsync(
            Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>BlackjackCluster</title>
                <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(Asset("icon.svg"))}">
                <style>{Html.Trusted(Css)}</style>
                </head>
                <body>
                <header><h1>BlackjackCluster</h1><span id="totals"></span></header>
                {body}
                </body>
                </html>

                """
            )
        );
    }

    /// <summary>A browser hashes the text after it has made all line ends alike.</summary>
    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n"))))}'";

    private static string Asset(string name) => EmbeddedText.Read(typeof(DashboardPage), name);
}
