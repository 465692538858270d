using Akka.Actor;
using Google.Protobuf;

namespace BlackjackCluster.Cluster;

/// <summary>Take no more work, hand back what is in progress, and answer once that is done.</summary>
internal sealed record Drain;

/// <summary>Speaks for a node's simulators: it answers the leader's beacon with an offer, and passes work down and answers up.</summary>
internal sealed class NodeActor : ReceiveActor
{
    public const string Name = "node";

    private readonly Stack<IActorRef> idle = [];
    private readonly Queue<Job> waiting = [];
    private readonly Dictionary<long, (IActorRef Leader, CancellationTokenSource WrapUp)> leases = [];
    private readonly BriefCache briefs = new();
    private readonly NodeContext node;
    private IActorRef? drainer;

    public NodeActor(NodeContext node)
    {
        this.node = node;
        for (var i = node.Options.Threads; i > 0; i--)
            idle.Push(
                Context.ActorOf(
                    Props.Create(() => new SimulatorActor()).WithDispatcher(NodeHocon.OwnThread),
                    $"simulator-{i}"
                )
            );

        Receive<JobDone>(Finish);
        Receive<UnitsWork>(work => Take(work.Lease, work, briefs.For(work)));
        Receive<SegmentWork>(work => Take(work.Lease, work, null));
        Receive<WrapUp>(wrapUp => leases.GetValueOrDefault(wrapUp.Lease).WrapUp?.Cancel());
        Receive<Beacon>(_ => node.Leader.Stopped(Sender), beacon => beacon.Stopping);
        Receive<Beacon>(beacon =>
        {
            // Two leaders can overlap for a moment. Serving both would have each call off the other's work.
            if (node.Leader.Heard(Sender, beacon.Term))
                SendOffer();
        });
        Receive<Hello>(Greet);
        Receive<Drain>(_ =>
        {
            drainer = Sender;
            SendOffer();
            WrapUpAll();
            AnswerIfDrained();
        });
    }

    public static ActorPath PathAt(Address address) => new RootActorPath(address) / "user" / Name;

    protected override void PostStop() => WrapUpAll();

    private void Take(long lease, IMessage work, ByteString? brief)
    {
        if (drainer is not null || node.Options.Threads == 0 || (work is UnitsWork && brief is null))
        {
            Sender.Tell(new WorkDeclined { Lease = lease });
            return;
        }

        var wrapUp = new CancellationTokenSource();
        leases.Add(lease, (Sender, wrapUp));
        var job = new Job(lease, work, brief, wrapUp.Token);
        if (idle.TryPop(out var simulator))
            simulator.Tell(job);
        else
            waiting.Enqueue(job);
    }

    private void Finish(JobDone done)
    {
        if (waiting.TryDequeue(out var next))
            Sender.Tell(next);
        else
            idle.Push(Sender);
        leases.Remove(done.Lease, out var lease);
        lease.Leader.Tell(done.Answer);
        lease.WrapUp.Dispose();
        AnswerIfDrained();
    }

    private void Greet(Hello hello)
    {
        var theirs = new Versions(hello.Protocol, hello.Streams);
        if (theirs != Versions.Own)
            node.Log.VersionRefused(HostAndPort.Of(Sender.Path.Address), theirs, Versions.Own);
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        var inCluster =
            drainer is null && cluster.State.Members.Any(member => member.HasRole(NodeOptions.CoordinatorRole));
        Sender.Tell(
            new Welcome
            {
                Protocol = Versions.Own.Protocol,
                Streams = Versions.Own.Streams,
                InCluster = inCluster,
            }
        );
    }

    private void SendOffer() =>
        node.Leader.Current?.Tell(
            new Offer { Simulators = drainer is null ? node.Options.Threads : 0, Leases = { leases.Keys } }
        );

    private void WrapUpAll()
    {
        foreach (var (_, wrapUp) in leases.Values)
            wrapUp.Cancel();
    }

    private void AnswerIfDrained()
    {
        if (leases.Count == 0)
            drainer?.Tell(Akka.Done.Instance);
    }
}
