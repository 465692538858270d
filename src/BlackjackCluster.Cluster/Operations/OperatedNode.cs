using System.Diagnostics;
using Akka.Actor;
using Akka.Hosting;
using BlackjackCluster.Cluster.Hosting;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Operations;

/// <summary>Adds to an actor system that <paramref name="node"/> is about to start, as the pbm host does.</summary>
internal delegate void NodeExtension(AkkaConfigurationBuilder akka, OperatedNode node);

/// <summary>A node that carries out operators' commands if it is a coordinator. The front ends talk to this.</summary>
internal sealed class OperatedNode(NodeOptions options, NodeExtension? extension = null) : ClusterNode(options)
{
    private volatile Stopwatch? sinceWatched;

    /// <summary>Whether someone follows a sweep here, and would miss its end if the node stopped at once.</summary>
    public bool IsWatched => sinceWatched?.Elapsed < 4 * CommandDefinition.FollowTime;

    public override void Extend(AkkaConfigurationBuilder akka, NodeContext context)
    {
        if (Options.Store is not null)
        {
            var props = Props.Create(() => new OperatorActor(context));
            akka.WithActors((system, registry) => registry.Register<OperatorActor>(system.ActorOf(props, "operator")));
        }

        extension?.Invoke(akka, this);
    }

    /// <summary>
    /// Carries out an operator's command. Bad input and outages come back as a <see cref="Refusal"/>.
    /// </summary>
    public async Task<IReply> AskAsync(OperatorCommand command, CancellationToken cancellation)
    {
        if (Current is not { } node)
            return new Refusal(
                RefusalKind.Unavailable,
                "This coordinator is starting or stopping. Try again in a moment."
            );
        if (command is StatusCommand { Watching: true })
            sinceWatched = Stopwatch.StartNew();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, node.Stopped);
        try
        {
            return await node.Actors.Get<OperatorActor>().Ask<IReply>(command, either.Token);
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
