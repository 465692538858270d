using Akka.Actor;
using Akka.Cluster;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Operations.Commands;

internal sealed record ShowClusterCommand : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        var overview = await OverviewIfAnyAsync(context);
        var state = context.Cluster.State;
        var loads = overview.Nodes.ToDictionary(node => node.Address);
        var members = state.Members.Select(member =>
        {
            var address = HostAndPort.Of(member.Address).ToString();
            var status =
                state.Unreachable.Contains(member) && member.Status != MemberStatus.Down ? "unreachable"
                : member.Status == MemberStatus.WeaklyUp ? "weakly-up"
                : Names.Of(member.Status);
            return Line(loads.GetValueOrDefault(address) ?? new NodeLoad { Address = address }, member.Roles, status);
        });

        // A dial-out worker is no member of Akka's cluster. The leader knows it for as long as it is connected.
        var dialledOut = overview
            .Nodes.Where(load => WorkerId.TryParse(load.Address) is not null)
            .OrderBy(load => load.Address, StringComparer.Ordinal)
            .Select(load => Line(load, [NodeOptions.WorkerRole], "up"));
        return new ClusterView(
            overview.Leader.Length == 0 ? null : overview.Leader,
            [.. members, .. dialledOut],
            overview.CheckpointsStored,
            overview.BytesStored,
            overview.LeasesReissued,
            overview.StoreError.Length == 0 ? null : overview.StoreError
        );
    }

    private static MemberLine Line(NodeLoad load, IEnumerable<string> roles, string status) =>
        new(
            load.Address,
            [.. roles.Order()],
            status,
            load.Simulators,
            load.Busy,
            load.UnitsDone,
            load.HandsDone,
            load.HandsPerSecond,
            PlainText.OrNull(load.SetAside)
        );

    /// <summary>The members matter most when no leader answers.</summary>
    private static async Task<Overview> OverviewIfAnyAsync(OperatorContext context)
    {
        try
        {
            return await context.OverviewAsync(OperatorContext.ShortWait / 2);
        }
        catch (RefusalException)
        {
            return new Overview();
        }
    }
}

internal abstract record MemberCommand(HostAndPort Address) : OperatorCommand
{
    protected Address MemberOf(OperatorContext context) =>
        context.Cluster.State.Members.FirstOrDefault(member => HostAndPort.Of(member.Address) == Address)?.Address
        ?? throw new RefusalException(
            RefusalKind.NotFound,
            $"{Address} is not in the cluster. 'bjc cluster show' lists the addresses."
        );
}

internal sealed record LeaveCommand(HostAndPort Address) : MemberCommand(Address)
{
    public override Task<IReply> RunAsync(OperatorContext context)
    {
        context.Cluster.Leave(MemberOf(context));
        return Task.FromResult<IReply>(new Notice($"{Address} is leaving."));
    }
}

internal sealed record DownCommand(HostAndPort Address) : MemberCommand(Address)
{
    public override Task<IReply> RunAsync(OperatorContext context)
    {
        context.Cluster.Down(MemberOf(context));
        return Task.FromResult<IReply>(new Notice($"{Address} is down."));
    }
}

internal sealed record DownUnreachableCommand : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorContext context)
    {
        var lost = context.Cluster.State.Unreachable.Select(member => member.Address).ToList();
        lost.ForEach(context.Cluster.Down);
        return Task.FromResult<IReply>(
            new Notice(
                lost.Count == 0 ? "No node is unreachable." : $"Down: {string.Join(", ", lost.Select(HostAndPort.Of))}."
            )
        );
    }
}

internal sealed record HierarchyCommand : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorContext context) =>
        Task.FromResult<IReply>(new ActorTree([.. Paths(context.System.Guardian)]));

    private static IEnumerable<string> Paths(IActorRef actor) =>
        ((actor as ActorRefWithCell)?.Children ?? [])
            .OrderBy(child => child.Path.Name, StringComparer.Ordinal)
            .SelectMany(Paths)
            .Prepend(actor.Path.ToStringWithoutAddress());
}

internal sealed record TailCommand(int Limit, long? After) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorContext context)
    {
        var (lines, last) = context.Node.Options.RecentLog.Tail(Limit, After);
        return Task.FromResult<IReply>(new LogLines(lines, last));
    }
}
