using System.Net.WebSockets;
using Akka.Actor;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>A coordinator's side of dial-out connections, from the greeting to the end.</summary>
internal sealed class Gateway(NodeContext node, IActorRef gateways)
{
    /// <summary>The route on the API port.</summary>
    public const string Path = "/worker";

    /// <summary>The scheme of the <c>Authorization</c> header, which no other route knows.</summary>
    public const string Scheme = "Worker";

    public const string MachineHeader = "Bjc-Machine";

    /// <summary>Serves a worker whose key has been checked.</summary>
    public async Task ServeAsync(WebSocket socket, WorkerId id, HostAndPort from)
    {
        var link = new FrameLink(socket, FrameCodec.Down, FrameCodec.Up, node.Timing.Lease);
        IActorRef? gateway = null;
        try
        {
            var reason = await link.RunAsync(async message =>
            {
                if (gateway is not null)
                    gateway.Tell(new FromWorker(message));
                else if (Greet(link, message, from))
                    gateway = await OpenAsync(id, link, from);
            });
            node.Log.WorkerDisconnected(id, reason);
        }
        finally
        {
            gateway?.Tell(new ConnectionEnded());
        }
    }

    /// <summary>A worker of another version is welcomed too, so that it can name both, and then let go.</summary>
    private bool Greet(FrameLink link, IMessage first, HostAndPort from)
    {
        if (first is not Hello hello)
            throw new InvalidDataException("it did not begin with hello");
        link.Send(Versions.Own.ToWelcome());
        var theirs = Versions.Of(hello);
        if (theirs == Versions.Own)
            return true;
        node.Log.VersionRefused(from, theirs, Versions.Own);
        link.Close("it has another version");
        return false;
    }

    private async Task<IActorRef> OpenAsync(WorkerId id, FrameLink link, HostAndPort from)
    {
        try
        {
            var gateway = await gateways.Ask<IActorRef>(new OpenGateway(id, link), node.Timing.Lease);
            node.Log.WorkerConnected(id, from);
            return gateway;
        }
        catch (AskTimeoutException error)
        {
            throw new IOException("this coordinator is stopping", error);
        }
    }
}
