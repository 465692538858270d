using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Reports.Pages.Templates;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard.Templates;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>
/// The dashboard's empty page, and the two parts that its script keeps fetching. <c>ApiGuard</c> says who may
/// have each.
/// </summary>
internal sealed class DashboardRoutes(OperatedNode node, BrowserCredentials credentials)
{
    public const string Page = "/dashboard";
    public const string Overview = "/dashboard/overview";
    public const string Figures = "/dashboard/figures";
    public const string Ticket = "ticket";

    private readonly DrawingCache drawings = new(name => node.Options.Store!.Results(name), TimeProvider.System);

    public Task PageAsync(HttpContext context)
    {
        if (!credentials.Accepts(BrowserCredential.Ticket, context.Request.Query[Ticket]))
            return DashboardPage.SendAsync(context.Response, session: "");
        context.Response.Cookies.Append(
            credentials.CookieName,
            credentials.Issue(BrowserCredential.Cookie),
            new CookieOptions
            {
                // The browser then takes the page's own folder, whatever path a proxy has put in front of it.
                Path = null,
                MaxAge = BrowserCredentials.LifeOf(BrowserCredential.Cookie),
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
            }
        );
        return DashboardPage.SendAsync(context.Response, credentials.Issue(BrowserCredential.Session));
    }

    public async Task OverviewAsync(HttpContext context)
    {
        var snapshot = await ClusterSnapshot.TakeAsync(node, context.RequestAborted);
        var view = new OverviewView(snapshot, Query(context, "sweep"));
        await context.Response.WriteHtmlAsync(new Overview { Model = view }.Render());
    }

    /// <summary>
    /// Sends nothing if the page has this drawing already, or if the overview has the news: no leader, or no such
    /// sweep.
    /// </summary>
    public async Task FiguresAsync(HttpContext context)
    {
        var choice = new RunChoice(
            Query(context, "config"),
            long.TryParse(Query(context, "seed"), out var seed) ? seed : null
        );
        var reply = await node.AskAsync(new StatusCommand(Query(context, "sweep") ?? ""), context.RequestAborted);
        var drawing = reply is SweepStatus status
            ? await drawings.GetAsync(status, choice, context.RequestAborted)
            : null;
        if (drawing is null || drawing.Id == Query(context, "have"))
            context.Response.StatusCode = StatusCodes.Status204NoContent;
        else
            await context.Response.WriteHtmlAsync(new SweepFigures { Model = drawing }.Render());
    }

    private static string? Query(HttpContext context, string name) =>
        context.Request.Query[name].ToString() is { Length: > 0 } value ? value : null;
}
