using Akka.Configuration;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>The <c>bjc</c> section of node.conf, which explains each.</summary>
internal sealed record NodeTiming(TimeSpan Segment, TimeSpan Heartbeat, TimeSpan Lease, TimeSpan OrphanAfter)
{
    public static NodeTiming From(Config settings) =>
        new(
            settings.GetTimeSpan("bjc.segment"),
            settings.GetTimeSpan("bjc.beacon"),
            settings.GetTimeSpan("bjc.lease"),
            settings.GetTimeSpan("bjc.orphan-after")
        );
}

/// <summary>What the actors of one actor system share.</summary>
internal sealed class NodeContext(NodeOptions options, NodeTiming timing, WantedSweeps wanted)
{
    private readonly TaskCompletionSource<string> rejoin = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public NodeOptions Options => options;

    public WantedSweeps Wanted => wanted;

    public NodeTiming Timing => timing;

    public ILogger Log { get; } = options.Logging.CreateLogger(HostAndPort.SystemName);

    public LeaderLink Leader { get; } = new(timing.Lease);

    public Store Store => Options.Store ?? throw new InvalidOperationException("A worker has no store.");

    /// <summary>Completes with the reason once this actor system has to make way, or fails with the process.</summary>
    public Task<string> MustRejoin => rejoin.Task;

    public void Rejoin(string reason) => rejoin.TrySetResult(reason);

    /// <summary>Ends the process with exit code 1, for an error that no retry can fix.</summary>
    public void Fail(string cause) => rejoin.TrySetException(new IOException(cause));
}
