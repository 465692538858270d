using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// Logs who comes and goes. A worker that has lost every coordinator starts afresh, since one that restarts forms a new
/// cluster.
/// </summary>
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
        Receive<Orphaned>(_ => RejoinUnlessHeard());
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
                coordinatorsReachable.Count == 0 ? node.Timing.Heartbeat : node.Timing.OrphanAfter
            );
    }

    /// <summary>One member's broken link marks a coordinator unreachable for all, so that is not proof.</summary>
    private void RejoinUnlessHeard()
    {
        if (HearsACoordinator())
            Timers.StartSingleTimer(nameof(Orphaned), new Orphaned(), node.Timing.Heartbeat);
        else
            node.Rejoin("no coordinator can be reached");
    }

    /// <summary>
    /// In a large cluster few workers get a coordinator's Akka heartbeats, but all get the leader's own.
    /// </summary>
    private bool HearsACoordinator() =>
        coordinatorsReachable.Keys.Any(coordinator =>
            AnswersHeartbeats(coordinator.Address) || node.Leader.WasHeardWithin(node.Timing.OrphanAfter)
        );

    private bool AnswersHeartbeats(Address address) =>
        cluster.FailureDetector.IsMonitoring(address) && cluster.FailureDetector.IsAvailable(address);

    private sealed record Orphaned : IDeadLetterSuppression;
}
