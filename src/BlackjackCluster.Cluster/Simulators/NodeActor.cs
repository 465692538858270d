using Akka.Actor;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>Take no more work, hand back what is in progress, and answer once that is done.</summary>
internal sealed record Drain;

/// <summary>
/// Speaks for a node's simulators: it answers the leader's heartbeat with an offer, and passes work down and
/// answers up.
/// </summary>
internal sealed class NodeActor : ReceiveActor
{
    public const string Name = "node";

    /// <summary>
    /// A command's generation that outlasts this is given up, or it would keep the process from ending.
    /// </summary>
    private static readonly TimeSpan DrainTime = SweepBoard.WrapUpTime * 1.8;

    private readonly IdleSimulators idle = new();
    private readonly Queue<Job> waiting = [];
    private readonly Dictionary<long, HeldLease> leases = [];
    private readonly IReadOnlyList<string> abilities;
    private readonly UnitInputsCache inputsBySegment = new();
    private readonly NodeContext node;
    private IActorRef? drainer;

    public NodeActor(NodeContext node)
    {
        this.node = node;
        abilities = [.. Abilities.BuiltIn, .. node.Options.Commands.Allowed];
        var traffic = new FileTraffic();
        var cores = new CoreShare();
        for (var number = node.Options.Threads; number > 0; number--)
        {
            var gpu = node.Options.Commands.GpuOf(number - 1);
            var props = Props
                .Create(() => new SimulatorActor(traffic, cores, gpu, node.Log))
                .WithDispatcher(NodeHocon.OwnThread);
            idle.Add(Context.ActorOf(props, $"simulator-{number}"), default);
        }

        Receive<JobDone>(Finish);
        Receive<UnitsWork>(work => Take(work.Lease, work, inputsBySegment.For(work)));
        Receive<SegmentWork>(work => Take(work.Lease, work, null));
        Receive<WrapUp>(wrapUp => leases.GetValueOrDefault(wrapUp.Lease)?.End(wrapUp.Abandon));
        Receive<FileCall>(call => leases.GetValueOrDefault(call.Request.Lease)?.Ask(call));
        Receive<FileAnswer>(answer => leases.GetValueOrDefault(answer.Lease)?.Answered(answer));
        Receive<Heartbeat>(_ => node.Leader.Stopped(Sender), heartbeat => heartbeat.Stopping);
        Receive<Heartbeat>(heartbeat =>
        {
            // Two leaders can overlap for a moment. Serving both would have each call off the other's work.
            if (node.Leader.Heard(Sender, heartbeat))
                SendOffer();
        });
        Receive<Hello>(Greet);
        Receive<Drain>(_ =>
        {
            drainer = Sender;
            SendOffer();
            foreach (var lease in leases.Values)
                lease.EndWithin(DrainTime);
            AnswerIfDrained();
        });
    }

    public static ActorPath PathAt(Address address) => new RootActorPath(address) / "user" / Name;

    protected override void PostStop()
    {
        foreach (var lease in leases.Values)
            lease.End(abandon: true);
    }

    private void Take(long lease, IMessage work, ByteString? inputs)
    {
        var canDo = work is SegmentWork segment
            ? Abilities.Cover(abilities, Abilities.RequiredBy(segment.Run))
            : inputs is not null;
        if (drainer is not null || node.Options.Threads == 0 || !canDo)
        {
            Sender.Tell(new WorkDeclined { Lease = lease });
            return;
        }

        var held = new HeldLease(Sender);
        leases.Add(lease, held);
        var job = new Job(lease, work, inputs, held.WrapUp, held.Abandon);
        if (idle.TakeFor(work) is { } simulator)
            simulator.Tell(job);
        else
            waiting.Enqueue(job);
    }

    private void Finish(JobDone done)
    {
        if (waiting.TryDequeue(out var next))
            Sender.Tell(next);
        else
            idle.Add(Sender, done.Holding);
        using var lease = leases[done.Lease];
        leases.Remove(done.Lease);
        lease.Leader.Tell(done.Answer);
        AnswerIfDrained();
    }

    private void Greet(Hello hello)
    {
        var theirs = Versions.Of(hello);
        if (theirs != Versions.Own)
            node.Log.VersionRefused(HostAndPort.Of(Sender.Path.Address), theirs, Versions.Own);
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        var inCluster =
            drainer is null && cluster.State.Members.Any(member => member.HasRole(NodeOptions.CoordinatorRole));
        Sender.Tell(Versions.Own.ToWelcome(inCluster));
    }

    private void SendOffer() =>
        node.Leader.Current?.Dispatcher.Tell(
            new Offer
            {
                Simulators = drainer is null ? node.Options.Threads : 0,
                Leases = { leases.Keys },
                Abilities = { abilities },
            }
        );

    private void AnswerIfDrained()
    {
        if (leases.Count == 0)
            drainer?.Tell(Akka.Done.Instance);
    }
}
