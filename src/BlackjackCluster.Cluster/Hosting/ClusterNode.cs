using System.Collections.Immutable;
using System.Diagnostics;
using Akka.Actor;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// A coordinator or a worker for the life of its process. It joins the cluster, and joins again whenever it is lost.
/// </summary>
internal sealed class ClusterNode(NodeOptions options)
{
    private volatile NodeSystem? current;
    private volatile NodeContext? dialledOut;
    private volatile Stopwatch? sinceWatched;
    private ImmutableHashSet<string> wanted = [];

    public NodeOptions Options => options;

    /// <summary>Whether it is in a cluster with a leader that takes commands.</summary>
    public bool IsReady => (current?.Context ?? dialledOut)?.Leader.Current is not null;

    /// <summary>Serves dial-out workers. Null while a coordinator starts or stops, and on a worker.</summary>
    public Gateway? Gateway => current?.Gateway;

    /// <summary>Whether someone follows a sweep here, and would miss its end if the node stopped at once.</summary>
    public bool IsWatched => sinceWatched?.Elapsed < 4 * CommandDefinition.FollowTime;

    /// <summary>
    /// The sweeps that were submitted or resumed in this process. They run whatever
    /// <see cref="NodeOptions.ResumesStoredSweeps"/> says.
    /// </summary>
    public ImmutableHashSet<string> Wanted => wanted;

    public void Want(string sweep) => ImmutableInterlocked.Update(ref wanted, names => names.Add(sweep));

    /// <summary>
    /// Runs until stopped, or until an operator tells the node to leave. Either way its work is checkpointed first.
    /// </summary>
    /// <exception cref="IOException">It cannot listen, or the cluster has another key or version.</exception>
    public Task RunAsync(CancellationToken stop) => options.DialOut is null ? JoinAsync(stop) : DialOutAsync(stop);

    private Task DialOutAsync(CancellationToken stop)
    {
        var settings = NodeHocon.For(options);
        dialledOut = new NodeContext(this, NodeTiming.From(settings));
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

    /// <summary>
    /// Carries out an operator's command. Bad input and outages come back as a <see cref="Refusal"/>.
    /// </summary>
    public async Task<IReply> AskAsync(OperatorCommand command, CancellationToken cancellation)
    {
        if (current is not { } node)
            return new Refusal(
                RefusalKind.Unavailable,
                "This coordinator is starting or stopping. Try again in a moment."
            );
        if (command is StatusCommand { Watching: true })
            sinceWatched = Stopwatch.StartNew();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, node.Stopped);
        try
        {
            return await node.Operator.Ask<IReply>(command, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new Refusal(
                RefusalKind.Unavailable,
                "This coordinator stopped before it could answer. Try again in a moment."
            );
        }
    }
}
