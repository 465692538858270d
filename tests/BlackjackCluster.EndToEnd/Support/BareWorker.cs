using System.Net.WebSockets;
using System.Threading.Channels;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Trust;
using Google.Protobuf;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>A real dial-out connection without simulators. It answers heartbeats, and leaves work to its owner.</summary>
internal sealed class BareWorker : IDisposable
{
    private readonly Channel<SegmentWork> work = Channel.CreateUnbounded<SegmentWork>();
    private readonly HashSet<long> leases = [];
    private readonly WebSocket socket;
    private readonly Offer offer;

    private BareWorker(WebSocket socket, Offer offer)
    {
        this.offer = offer;
        this.socket = socket;
        Link = new FrameLink(socket, FrameCodec.Up, FrameCodec.Down, Wait.Limit);
        Link.Send(new Hello { Protocol = Versions.Own.Protocol, Streams = Versions.Own.Streams });
        Ended = Link.RunAsync(Received);
    }

    public FrameLink Link { get; }

    public Task<string> Ended { get; }

    public static async Task<BareWorker> ConnectAsync(string api, WorkerKey key, int simulators, string claimedId = "")
    {
        var socket = await Dialler.DialAsync(HostAndPort.Parse(api), key, CancellationToken.None);
        return new BareWorker(
            socket,
            new Offer
            {
                Simulators = simulators,
                Id = claimedId,
                Abilities = { Abilities.BuiltIn },
            }
        );
    }

    public Task<SegmentWork> NextWorkAsync() => work.Reader.ReadAsync().AsTask().WaitAsync(Wait.Limit);

    public void Answer(long lease, IMessage answer)
    {
        lock (leases)
            leases.Remove(lease);
        Link.Send(answer);
    }

    public void Dispose() => socket.Dispose();

    private ValueTask Received(IMessage message)
    {
        lock (leases)
        {
            if (message is Heartbeat)
                Link.Send(new Offer(offer) { Leases = { leases } });
            if (message is SegmentWork segment && leases.Add(segment.Lease))
                work.Writer.TryWrite(segment);
        }

        return ValueTask.CompletedTask;
    }
}
