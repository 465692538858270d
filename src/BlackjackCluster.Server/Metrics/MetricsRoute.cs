using System.Diagnostics.Metrics;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Server.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace BlackjackCluster.Server.Metrics;

/// <summary>
/// Answers Prometheus. Each scrape has a provider of its own, so no series outlives its sweep or its node.
/// </summary>
internal sealed class MetricsRoute(OperatedNode node)
{
    public const string Path = "/metrics";

    public async Task ScrapeAsync(HttpContext context)
    {
        var snapshot = await ClusterSnapshot.TakeAsync(node, context.RequestAborted);

        // A provider hears every meter of its name, and scrapes may overlap.
        using var meter = new Meter($"bjc.{Guid.NewGuid():N}");
        var mostSeries = ClusterMetrics.Publish(meter, snapshot);
        using var provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter(meter.Name)
            .AddView(_ => new MetricStreamConfiguration { CardinalityLimit = mostSeries })
            .AddPrometheusExporter(exporter =>
            {
                exporter.ScopeInfoEnabled = false;
                exporter.TargetInfoEnabled = false;
            })
            .Build();

        // OpenMetrics would add that each counter began with this provider, which reads as a reset.
        context.Request.Headers.Accept = "text/plain; version=0.0.4";
        await new ApplicationBuilder(context.RequestServices)
            .UseOpenTelemetryPrometheusScrapingEndpoint(provider, _ => true, null, null, null)
            .Build()(context);
    }
}
