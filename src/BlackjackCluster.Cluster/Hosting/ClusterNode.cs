using Akka.Hosting;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Nodes;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// A coordinator or a worker for the life of its process. It joins the cluster, and joins again whenever it is lost.
/// </summary>
internal class ClusterNode(NodeOptions options)
{
    private volatile NodeSystem? current;
    private volatile NodeContext? dialledOut;

    public NodeOptions Options => options;

    /// <summary>Whether it is in a cluster with a leader that takes commands.</summary>
    public bool IsReady => (current?.Context ?? dialledOut)?.Leader.Current is not null;

    /// <summary>Serves dial-out workers. Null while a coordinator starts or stops, and on a worker.</summary>
    public Gateway? Gateway => current?.Gateway;

    public WantedSweeps Wanted { get; } = new();

    /// <summary>The actor system that the node has at present. Null while it starts or stops.</summary>
    protected NodeSystem? Current => current;

    /// <summary>Lets a subclass add to each actor system that the node builds.</summary>
    public virtual void Extend(AkkaConfigurationBuilder akka, NodeContext context) { }

    /// <summary>
    /// Runs until stopped, or until an operator tells the node to leave. Either way its work is checkpointed first.
    /// </summary>
    /// <exception cref="IOException">It cannot listen, or the cluster has another key or version.</exception>
    public Task RunAsync(CancellationToken stop) => options.DialOut is null ? JoinAsync(stop) : DialOutAsync(stop);

    private Task DialOutAsync(CancellationToken stop)
    {
        var settings = NodeHocon.For(options);
        dialledOut = new NodeContext(options, NodeTiming.From(settings), Wanted);
        return DialOutWorker.RunAsync(dialledOut, settings, stop);
    }

    private async Task JoinAsync(CancellationToken stop)
    {
        for (var again = false; !stop.IsCancellationRequested; again = true)
        {
            using var node = current = await NodeSystem.StartAsync(this);
            var leave = false;
            try
            {
                await new Joiner(node.System, node.Context).JoinAsync(again, stop);
                await Task.WhenAny(node.Context.MustRejoin, node.System.WhenTerminated).WaitAsync(stop);
                if (node.Context.MustRejoin.IsFaulted)
                    await node.Context.MustRejoin;
                if (node.HasLeft)
                    return;
                node.Context.Log.Rejoining(
                    node.Context.MustRejoin.IsCompleted ? await node.Context.MustRejoin : "this node was downed"
                );
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                leave = node.Cluster.State is { Members.Count: > 1, Unreachable.Count: 0 };
            }
            finally
            {
                current = null;
                await node.StopAsync(leave);
            }
        }
    }
}
