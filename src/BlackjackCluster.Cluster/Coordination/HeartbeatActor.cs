using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Simulators;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// Sends each member of the Akka cluster a heartbeat in the name of the dispatcher, its parent, and tells the
/// dispatcher of members that are lost. These heartbeats are bjc's own, beside those of Akka's failure detector.
/// </summary>
internal sealed class HeartbeatActor : ReceiveActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly long term;
    private readonly string coordinator;
    private readonly TimeSpan interval;

    public HeartbeatActor(long term, string coordinator, TimeSpan interval)
    {
        this.term = term;
        this.coordinator = coordinator;
        this.interval = interval;
        Receive<Tick>(_ =>
        {
            foreach (var member in cluster.State.Members.Except(cluster.State.Unreachable))
                SendHeartbeat(member);
        });
        Receive<ClusterEvent.UnreachableMember>(lost => Report(lost.Member, left: false));
        Receive<ClusterEvent.MemberRemoved>(removed => Report(removed.Member, left: true));
        Receive<ClusterEvent.IMemberEvent>(change => SendHeartbeat(change.Member));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Type[] events = [typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.UnreachableMember)];
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, events);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), interval);
    }

    protected override void PostStop() => cluster.Unsubscribe(Self);

    private static void Report(Member member, bool left) =>
        Context.Parent.Tell(new WorkerLost(HostAndPort.Of(member.Address).ToString(), left));

    private void SendHeartbeat(Member member)
    {
        if (member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up or MemberStatus.Leaving)
            Context
                .ActorSelection(NodeActor.PathAt(member.Address))
                .Tell(new Heartbeat { Term = term, Coordinator = coordinator }, Context.Parent);
    }

    private sealed record Tick : IDeadLetterSuppression;
}
