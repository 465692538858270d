using Akka.Actor;
using Akka.Cluster;
using Akka.Event;

namespace BlackjackCluster.Cluster;

/// <summary>Logs who comes and goes. A worker that has lost every coordinator starts afresh, since one that restarts forms a new cluster.</summary>
internal sealed class MembershipActor : ReceiveActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<UniqueAddress, bool> coordinatorsReachable = [];
    private readonly NodeContext node;

    public MembershipActor(NodeContext node)
    {
        this.node = node;
        Receive<ClusterEvent.MemberRemoved>(removed => Note(removed.Member, "gone", reachable: null));
        Receive<ClusterEvent.MemberUp>(up =>
            Note(up.Member, "up", coordinatorsReachable.GetValueOrDefault(up.Member.UniqueAddress, true))
        );
        Receive<ClusterEvent.UnreachableMember>(lost => Note(lost.Member, "unreachable", reachable: false));
        Receive<ClusterEvent.ReachableMember>(back => Note(back.Member, "reachable again", reachable: true));
        Receive<Orphaned>(_ => node.Rejoin("no coordinator can be reached"));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.MemberUp),
            typeof(ClusterEvent.MemberRemoved),
            typeof(ClusterEvent.IReachabilityEvent)
        );

    protected override void PostStop() => cluster.Unsubscribe(Self);

    private void Note(Member member, string status, bool? reachable)
    {
        if (member.UniqueAddress == cluster.SelfUniqueAddress || cluster.IsTerminated)
            return;
        var address = HostAndPort.Of(member.Address);
        var isCoordinator = member.HasRole(NodeOptions.CoordinatorRole);
        if (isCoordinator || node.Options.Store is not null)
            node.Log.NodeNow(address, status);
        if (!isCoordinator || node.Options.Store is not null)
            return;

        coordinatorsReachable.Remove(member.UniqueAddress);
        if (reachable is { } known)
            coordinatorsReachable.Add(member.UniqueAddress, known);
        if (coordinatorsReachable.ContainsValue(true))
            Timers.Cancel(nameof(Orphaned));
        else if (coordinatorsReachable.Count == 0 || !Timers.IsTimerActive(nameof(Orphaned)))
            Timers.StartSingleTimer(
                nameof(Orphaned),
                new Orphaned(),
                coordinatorsReachable.Count == 0 ? node.Timing.Beacon : node.Timing.OrphanAfter
            );
    }

    private sealed record Orphaned : IDeadLetterSuppression;
}
