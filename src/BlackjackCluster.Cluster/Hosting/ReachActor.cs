using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// Settles a broken link between two members that are both alive. Akka's split-brain resolver would down both ends.
/// This actor acts first, and downs only one end, a worker. <see cref="Admission"/> then keeps that worker out until
/// the link works again.
/// </summary>
internal sealed class ReachActor : ReceiveActor
{
    public const string Name = "reach";

    private const int MostWitnesses = 5;

    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(4);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly NodeContext node;

    public ReachActor(NodeContext node)
    {
        this.node = node;
        Receive<Reach>(reach => Answer(reach.Uid), reach => reach.Address.Length == 0);
        Receive<Reach>(reach => _ = WitnessAsync(Context.System, reach, Sender));
        Receive<GetMembers>(_ =>
            Sender.Tell(new Members { Addresses = { Healthy().Select(member => member.Address.ToString()) } })
        );
        Receive<ClusterEvent.UnreachableMember>(lost => AskWitnesses(lost.Member));
        Receive<IsAlive>(alive => Settle(alive.Member));
        Receive<ClusterEvent.CurrentClusterState>(_ => { });
    }

    /// <summary>Whether a node answers, or with <paramref name="third"/>, whether that one answers it.</summary>
    public static async Task<bool> AnswersAsync(ActorSystem system, Address node, Address? third = null, int uid = 0)
    {
        try
        {
            var question = new Reach { Address = third?.ToString() ?? "", Uid = uid };
            await At(system, node).Ask<Reached>(question, AnswerTime);
            return true;
        }
        catch (AskTimeoutException)
        {
            return false;
        }
    }

    public static ActorSelection At(ActorSystem system, Address node) =>
        system.ActorSelection(new RootActorPath(node) / "user" / Name);

    protected override void PreStart() => cluster.Subscribe(Self, typeof(ClusterEvent.UnreachableMember));

    protected override void PostStop() => cluster.Unsubscribe(Self);

    private static async Task WitnessAsync(ActorSystem system, Reach reach, IActorRef asker)
    {
        if (await AnswersAsync(system, Address.Parse(reach.Address), uid: reach.Uid))
            asker.Tell(new Reached(), ActorRefs.NoSender);
    }

    private static bool IsCoordinator(Member member) => member.HasRole(NodeOptions.CoordinatorRole);

    private IEnumerable<Member> Healthy() => cluster.State.Members.Except(cluster.State.Unreachable).Where(IsStaying);

    private static bool IsStaying(Member member) =>
        member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up;

    private bool MissesHeartbeatsOf(Member member) => !cluster.FailureDetector.IsAvailable(member.Address);

    private void Answer(int uid)
    {
        if (uid == 0 || uid == cluster.SelfUniqueAddress.Uid)
            Sender.Tell(new Reached());
    }

    private void AskWitnesses(Member lost)
    {
        if (!MissesHeartbeatsOf(lost))
            return;
        var others = cluster.State.Members.Where(member =>
            IsStaying(member) && !MissesHeartbeatsOf(member) && member.Address != cluster.SelfAddress
        );
        var system = Context.System;
        var self = Self;
        foreach (var witness in others.OrderByDescending(IsCoordinator).Take(MostWitnesses))
            _ = AskAsync(witness);

        async Task AskAsync(Member witness)
        {
            if (await AnswersAsync(system, witness.Address, lost.Address, lost.UniqueAddress.Uid))
                self.Tell(new IsAlive(lost));
        }
    }

    /// <summary>Both ends come to the same verdict. Between two coordinators it is the resolver's.</summary>
    private void Settle(Member other)
    {
        var own = cluster.SelfMember;
        var current = cluster.State.Members.FirstOrDefault(member => member.UniqueAddress == other.UniqueAddress);
        var isSettled = current is null || !IsStaying(current) || !IsStaying(own) || !MissesHeartbeatsOf(other);
        if (isSettled || (IsCoordinator(own) && IsCoordinator(other)))
            return;
        var stays = IsCoordinator(own) || (!IsCoordinator(other) && own.IsOlderThan(current!));
        node.Log.BrokenLink(HostAndPort.Of(own.Address), HostAndPort.Of(other.Address));
        cluster.Down(stays ? other.Address : own.Address);
    }

    private sealed record IsAlive(Member Member) : IDeadLetterSuppression;
}
