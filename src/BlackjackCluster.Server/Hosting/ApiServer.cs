using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard;
using BlackjackCluster.Server.Metrics;
using BlackjackCluster.Server.Workers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BlackjackCluster.Server.Hosting;

/// <summary>A node's HTTP routes. A worker's has only the health routes.</summary>
internal sealed class ApiServer(WebApplication app) : IAsyncDisposable
{
    public static async Task<ApiServer> StartAsync(OperatedNode node, ApiPort port)
    {
        // The empty builder reads no settings file and no environment variable, so nothing else can open a port.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseSockets(sockets => sockets.CreateBoundListenSocket = _ => port.Socket)
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = NodeHocon.MostPayloadBytes;
                kestrel.Listen(port.Endpoint, listening => listening.UseKey(node.Options.Key));
            });
        builder
            .Services.AddSingleton(node.Options.Logging)
            .AddSingleton<IHostLifetime, SignalsLeftAlone>()
            .AddRoutingCore();

        var app = builder.Build();
        var credentials = new BrowserCredentials(node.Options.Key, TimeProvider.System);
        app.Use(new ApiGuard(node.Options.Key, credentials).CheckAsync);
        app.MapGet(ApiGuard.Health, context => context.Response.WriteAsync("alive\n"));
        app.MapGet(ApiGuard.Ready, context =>
        {
            var ready = node.IsReady;
            context.Response.StatusCode = ready ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(ready ? "ready\n" : "no leader\n");
        });
        if (node.Options.Store is not null)
        {
            CommandRoutes.Map(app, node);
            GatewayRoute.Map(app, node);

            // Most runs are never watched, so these load nothing until they are asked.
            var metrics = new Lazy<MetricsRoute>(() => new MetricsRoute(node));
            var dashboard = new Lazy<DashboardRoutes>(() => new DashboardRoutes(node, credentials));
            app.MapGet(MetricsRoute.Path, context => metrics.Value.ScrapeAsync(context));
            app.MapGet(DashboardRoutes.Page, context => dashboard.Value.PageAsync(context));
            app.MapGet(DashboardRoutes.Overview, context => dashboard.Value.OverviewAsync(context));
            app.MapGet(DashboardRoutes.Figures, context => dashboard.Value.FiguresAsync(context));
        }

        await app.StartAsync();
        return new ApiServer(app);
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await app.StopAsync(patience.Token);
        await app.DisposeAsync();
    }

    /// <summary>bjc handles signals itself, so that work is checkpointed before anything stops.</summary>
    private sealed class SignalsLeftAlone : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
