using Akka;
using Akka.Actor;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>Send on this connection from now on, or on none. The answer follows all that was told before.</summary>
internal sealed record UseLink(FrameLink? Link);

/// <summary>Stands in for the leader on a dial-out worker. What it is told between connections is dropped.</summary>
internal sealed class UplinkActor : ReceiveActor
{
    private FrameLink? link;

    public UplinkActor()
    {
        Receive<IMessage>(message => link?.Send(message), FrameCodec.Up.Carries);
        Receive<UseLink>(use =>
        {
            link = use.Link;
            Sender.Tell(Done.Instance);
        });
    }
}
