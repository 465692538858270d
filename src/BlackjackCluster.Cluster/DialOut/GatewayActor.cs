using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>A message that has come over the connection.</summary>
internal sealed record FromWorker(IMessage Message) : IDeadLetterSuppression;

internal sealed record ConnectionEnded : IDeadLetterSuppression;

/// <summary>The leader has changed, and has yet to hear of this worker.</summary>
internal sealed record MeetLeader : IDeadLetterSuppression;

internal sealed record KeysRevoked(IReadOnlySet<string> Ids) : IDeadLetterSuppression;

/// <summary>
/// Stands in for one dial-out worker on the coordinator that it has reached. To the leader's dispatcher, here or on
/// another node, it looks like the <see cref="Simulators.NodeActor"/> of a member.
/// </summary>
internal sealed class GatewayActor : ReceiveActor
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly GatewayFilter filter = new();
    private readonly SegmentStretch stretch = new();
    private readonly NodeContext node;
    private readonly WorkerId id;
    private readonly FrameLink link;

    public GatewayActor(NodeContext node, WorkerId id, FrameLink link)
    {
        this.node = node;
        this.id = id;
        this.link = link;
        Receive<FromWorker>(received => PassUp(received.Message));
        Receive<Dismiss>(_ => End("an operator has downed it"), dismiss => !dismiss.Leave);
        Receive<IMessage>(PassDown, FrameCodec.Down.Carries);
        Receive<MeetLeader>(_ => AskForOffer());
        Receive<ConnectionEnded>(_ => Context.Stop(Self));
        Receive<KeysRevoked>(revoked =>
        {
            if (revoked.Ids.Contains(id.Key))
                End("its key has been revoked");
        });
    }

    private TimeSpan Now => Stopwatch.GetElapsedTime(started);

    protected override void PreStart() => AskForOffer();

    protected override void PostStop() => link.Close("this coordinator is stopping");

    /// <summary>The dispatcher sends heartbeats only to workers that have made it an offer.</summary>
    private void AskForOffer() => PassDown(new Heartbeat { Term = node.Leader.Term });

    private void PassDown(IMessage message)
    {
        if (message is Heartbeat { Stopping: false })
            stretch.HeartbeatSent(Now);
        if (message is SegmentWork work)
            work.Seconds = stretch.Seconds(work.Seconds);
        filter.Sent(message);
        link.Send(message);
    }

    private void PassUp(IMessage message)
    {
        try
        {
            if (!filter.Admits(message))
                return;
        }
        catch (InvalidDataException error)
        {
            End(error.Message);
            return;
        }

        if (message is Offer offer)
        {
            offer.Id = id.ToString();
            offer.Key = id.Key == WorkerKey.FullKeyId ? "" : id.Key;
            stretch.OfferCame(Now);

            // Heartbeats and offers overtake work and answers, which on a slow link may be under way for long.
            // A worker that is leaving takes up no such work.
            if (offer.Simulators > 0)
                offer.Leases.Add([.. filter.Unanswered.Except(offer.Leases)]);
        }

        node.Leader.Current?.Dispatcher.Tell(message);
    }

    private void End(string reason)
    {
        link.Abort(reason);
        Context.Stop(Self);
    }
}
