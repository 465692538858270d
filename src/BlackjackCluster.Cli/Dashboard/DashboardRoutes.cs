using BlackjackCluster.Cluster;
using BlackjackCluster.Reports;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Cli;

/// <summary>The dashboard's empty page, and the two parts that its script keeps fetching. <see cref="ApiGuard"/> says who may have each.</summary>
internal sealed class DashboardRoutes(ClusterNode node, Passes passes)
{
    public const string Page = "/dashboard",
        Overview = "/dashboard/overview",
        Figures = "/dashboard/figures",
        Ticket = "ticket";

    private readonly DrawingCache drawings = new(name => node.Options.Store!.Results(name), TimeProvider.System);

    public Task PageAsync(HttpContext context)
    {
        if (!passes.Accepts(Pass.Ticket, context.Request.Query[Ticket]))
            return DashboardPage.SendAsync(context.Response, session: "");
        context.Response.Cookies.Append(
            passes.CookieName,
            passes.Issue(Pass.Cookie),
            new CookieOptions
            {
                Path = Page,
                MaxAge = Passes.LifeOf(Pass.Cookie),
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
            }
        );
        return DashboardPage.SendAsync(context.Response, passes.Issue(Pass.Session));
    }

    public async Task OverviewAsync(HttpContext context) =>
        await context.Response.WriteHtmlAsync(
            OverviewView.Of(await Glance.TakeAsync(node, context.RequestAborted), Query(context, "sweep"))
        );

    /// <summary>Sends nothing if the page has this drawing already, or if the overview has the news: no leader, or no such sweep.</summary>
    public async Task FiguresAsync(HttpContext context)
    {
        var choice = new RunChoice(
            Query(context, "config"),
            long.TryParse(Query(context, "seed"), out var seed) ? seed : null
        );
        if (
            await node.AskAsync(new StatusCommand(Query(context, "sweep") ?? ""), context.RequestAborted)
                is SweepStatus status
            && await drawings.GetAsync(status, choice, context.RequestAborted) is var drawing
            && drawing.Id != Query(context, "have")
        )
            await context.Response.WriteHtmlAsync(
                Html.Of($"<div id=\"figures\" data-drawing=\"{drawing.Id}\">{drawing.Markup}</div>")
            );
        else
            context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    private static string? Query(HttpContext context, string name) =>
        context.Request.Query[name].ToString() is { Length: > 0 } value ? value : null;
}
