using BlackjackCluster.Cluster;

namespace BlackjackCluster.Cli;

/// <summary>The cluster and its sweeps as this coordinator sees them now. The dashboard and the metrics both show it.</summary>
/// <param name="Leads">Whether this coordinator is the leader.</param>
/// <param name="Cluster">Without a leader it has the members, but none of their figures.</param>
/// <param name="Sweeps">Empty without a leader.</param>
internal sealed record Glance(bool Leads, ClusterView Cluster, IReadOnlyList<SweepStatus> Sweeps) : IReply
{
    public bool HasLeader => Cluster.Leader is not null;

    public static async Task<Glance> TakeAsync(ClusterNode node, CancellationToken cancellation) =>
        await node.AskAsync(new Command(), cancellation) as Glance
        ?? new Glance(false, new ClusterView(null, [], 0, 0, 0, null), []);

    public string ToText() => $"{Cluster.ToText()}\n{new SweepList(Sweeps).ToText()}";

    private sealed record Command : OperatorCommand
    {
        public override async Task<IReply> RunAsync(OperatorDesk desk)
        {
            var cluster = (ClusterView)await new ShowClusterCommand().RunAsync(desk);
            var sweeps = cluster.Leader is null ? [] : ((SweepList)await new ListCommand().RunAsync(desk)).Sweeps;
            return new Glance(cluster.Leader == HostAndPort.Of(desk.Cluster.SelfAddress).ToString(), cluster, sweeps);
        }
    }
}
