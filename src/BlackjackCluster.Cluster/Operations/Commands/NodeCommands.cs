using Akka.Actor;
using Akka.Cluster;

namespace BlackjackCluster.Cluster;

internal sealed record ShowClusterCommand : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorDesk desk)
    {
        var overview = await OverviewIfAnyAsync(desk);
        var state = desk.Cluster.State;
        var loads = overview.Nodes.ToDictionary(node => node.Address);
        var members = state.Members.Select(member =>
        {
            var address = HostAndPort.Of(member.Address).ToString();
            var load = loads.GetValueOrDefault(address, new NodeLoad());
            var status =
                state.Unreachable.Contains(member) && member.Status != MemberStatus.Down ? "unreachable"
                : member.Status == MemberStatus.WeaklyUp ? "weakly-up"
                : Names.Of(member.Status);
            return new MemberLine(
                address,
                [.. member.Roles.Order()],
                status,
                load.Simulators,
                load.Busy,
                load.UnitsDone,
                load.HandsDone,
                load.HandsPerSecond
            );
        });
        return new ClusterView(
            overview.Leader.Length == 0 ? null : overview.Leader,
            [.. members],
            overview.CheckpointsStored,
            overview.BytesStored,
            overview.LeasesReissued,
            overview.StoreError.Length == 0 ? null : overview.StoreError
        );
    }

    /// <summary>The members matter most when no leader answers.</summary>
    private static async Task<Overview> OverviewIfAnyAsync(OperatorDesk desk)
    {
        try
        {
            return await desk.OverviewAsync(OperatorDesk.ShortWait / 2);
        }
        catch (RefusalException)
        {
            return new Overview();
        }
    }
}

internal abstract record MemberCommand(HostAndPort Address) : OperatorCommand
{
    protected Address MemberOf(OperatorDesk desk) =>
        desk.Cluster.State.Members.FirstOrDefault(member => HostAndPort.Of(member.Address) == Address)?.Address
        ?? throw new RefusalException(
            RefusalKind.NotFound,
            $"{Address} is not in the cluster. 'bjc cluster show' lists the addresses."
        );
}

internal sealed record LeaveCommand(HostAndPort Address) : MemberCommand(Address)
{
    public override Task<IReply> RunAsync(OperatorDesk desk)
    {
        desk.Cluster.Leave(MemberOf(desk));
        return Task.FromResult<IReply>(new Notice($"{Address} is leaving."));
    }
}

internal sealed record DownCommand(HostAndPort Address) : MemberCommand(Address)
{
    public override Task<IReply> RunAsync(OperatorDesk desk)
    {
        desk.Cluster.Down(MemberOf(desk));
        return Task.FromResult<IReply>(new Notice($"{Address} is down."));
    }
}

internal sealed record DownUnreachableCommand : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorDesk desk)
    {
        var lost = desk.Cluster.State.Unreachable.Select(member => member.Address).ToList();
        lost.ForEach(desk.Cluster.Down);
        return Task.FromResult<IReply>(
            new Notice(
                lost.Count == 0 ? "No node is unreachable." : $"Down: {string.Join(", ", lost.Select(HostAndPort.Of))}."
            )
        );
    }
}

internal sealed record HierarchyCommand : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorDesk desk) =>
        Task.FromResult<IReply>(new ActorTree([.. Paths(desk.System.Guardian)]));

    private static IEnumerable<string> Paths(IActorRef actor) =>
        ((actor as ActorRefWithCell)?.Children ?? [])
            .OrderBy(child => child.Path.Name, StringComparer.Ordinal)
            .SelectMany(Paths)
            .Prepend(actor.Path.ToStringWithoutAddress());
}

internal sealed record TailCommand(int Limit, long? After) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorDesk desk) =>
        Task.FromResult<IReply>(desk.Node.Options.RecentLog.Tail(Limit, After));
}
