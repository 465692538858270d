using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Server.Api;

/// <summary>
/// The cluster and its sweeps as this coordinator sees them now. The dashboard and the metrics both show it.
/// </summary>
/// <param name="Leads">Whether this coordinator is the leader.</param>
/// <param name="Cluster">Without a leader it has the members, but none of their figures.</param>
/// <param name="Sweeps">Empty without a leader.</param>
internal sealed record ClusterSnapshot(bool Leads, ClusterView Cluster, IReadOnlyList<SweepStatus> Sweeps) : IReply
{
    public bool HasLeader => Cluster.Leader is not null;

    public static async Task<ClusterSnapshot> TakeAsync(OperatedNode node, CancellationToken cancellation) =>
        await node.AskAsync(new Command(), cancellation) as ClusterSnapshot
        ?? new ClusterSnapshot(false, new ClusterView(null, [], 0, 0, 0, null), []);

    public string ToText() => $"{Cluster.ToText()}\n{new SweepList(Sweeps).ToText()}";

    private sealed record Command : OperatorCommand
    {
        public override async Task<IReply> RunAsync(OperatorContext context)
        {
            var cluster = (ClusterView)await new ShowClusterCommand().RunAsync(context);
            var sweeps = cluster.Leader is null ? [] : ((SweepList)await new ListCommand().RunAsync(context)).Sweeps;
            return new ClusterSnapshot(
                cluster.Leader == HostAndPort.Of(context.Cluster.SelfAddress).ToString(),
                cluster,
                sweeps
            );
        }
    }
}
