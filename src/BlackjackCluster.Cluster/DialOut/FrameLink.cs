using System.Buffers;
using System.Net.WebSockets;
using System.Threading.Channels;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>
/// One end of a dial-out connection. Heartbeats and offers cross it every second, which keeps a NAT's mapping alive,
/// so a silence of a lease's length means that it is dead.
/// </summary>
internal sealed class FrameLink(WebSocket socket, FrameCodec outgoing, FrameCodec incoming, TimeSpan silence)
{
    /// <summary>The largest payload with the rest of its message. Akka's frames take a little more.</summary>
    public const int MostFrameBytes = NodeHocon.MostPayloadBytes + (64 << 10);

    /// <summary>A peer that asks and never reads must not fill this process's memory.</summary>
    private const long MostQueuedBytes = 512 << 20;

    private const int SmallFrameBytes = 1024;

    private static readonly TimeSpan GoodbyeTime = TimeSpan.FromSeconds(2);

    /// <summary>Heartbeats and offers go first, so that checkpoints in the queue cost no lease.</summary>
    private readonly Channel<Queued> queue = Channel.CreateUnboundedPrioritized(
        new UnboundedPrioritizedChannelOptions<Queued>
        {
            Comparer = Comparer<Queued>.Create((left, right) => left.Rank.CompareTo(right.Rank)),
            SingleReader = true,
        }
    );

    private long queuedBytes;
    private long sent;
    private string? closedFor;

    /// <summary>Queues a message, from any thread. After <see cref="Close"/> it is dropped.</summary>
    public void Send(IMessage message)
    {
        var bytes = outgoing.Encode(message);
        var rank = (IsBulk: message is not (Heartbeat or Offer or Hello or Welcome), Interlocked.Increment(ref sent));
        if (Interlocked.Add(ref queuedBytes, bytes.Length) > MostQueuedBytes)
            Abort("it does not read what it is sent");
        else
            queue.Writer.TryWrite(new Queued(bytes, rank));
    }

    /// <summary>Sends what is queued, and then says goodbye.</summary>
    public void Close(string reason)
    {
        Interlocked.CompareExchange(ref closedFor, reason, null);
        queue.Writer.TryComplete();
    }

    public void Abort(string reason)
    {
        Close(reason);
        socket.Abort();
    }

    /// <summary>Carries messages both ways until the connection ends, and returns why it did.</summary>
    /// <param name="received">It may throw <see cref="InvalidDataException"/> to end the connection.</param>
    public async Task<string> RunAsync(Func<IMessage, ValueTask> received)
    {
        var receiving = GuardAsync(ReceiveAllAsync(received));
        var sending = GuardAsync(SendAllAsync());
        var both = Task.WhenAll(receiving, sending);
        if (await Task.WhenAny(receiving, sending) == receiving)
            Close("it was closed at the other end");
        await both.WaitAsync(GoodbyeTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!both.IsCompleted)
            socket.Abort();
        await both;
        return closedFor!;
    }

    private async Task GuardAsync(Task direction)
    {
        try
        {
            await direction;
        }
        catch (OperationCanceledException)
        {
            Abort($"nothing has come for {silence.TotalSeconds} s");
        }
        catch (InvalidDataException error)
        {
            Abort(error.Message);
        }
        catch (Exception error) when (error is WebSocketException or IOException or ObjectDisposedException)
        {
            Abort(error.GetBaseException().Message.TrimEnd('.'));
        }
    }

    private async Task SendAllAsync()
    {
        await foreach (var (bytes, _) in queue.Reader.ReadAllAsync())
        {
            await socket.SendAsync(bytes, WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
            Interlocked.Add(ref queuedBytes, -bytes.Length);
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, CancellationToken.None);
    }

    private async Task ReceiveAllAsync(Func<IMessage, ValueTask> received)
    {
        using var patience = new CancellationTokenSource();
        while (await ReceiveAsync(patience) is { } message)
            await received(message);
    }

    /// <summary>Null once the peer has said goodbye. An idle connection holds only a small buffer.</summary>
    private async Task<IMessage?> ReceiveAsync(CancellationTokenSource patience)
    {
        var pool = ArrayPool<byte>.Shared;
        var buffer = pool.Rent(SmallFrameBytes);
        var length = 0;
        while (true)
        {
            patience.CancelAfter(silence);
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), patience.Token);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
                return null;
            if (length > MostFrameBytes)
                throw new InvalidDataException($"it sent a frame of more than {MostFrameBytes} bytes");
            if (part.EndOfMessage)
                break;
            if (length < buffer.Length)
                continue;
            var larger = pool.Rent(Math.Min(8 * length, MostFrameBytes + 1));
            buffer.CopyTo(larger, 0);
            pool.Return(buffer);
            buffer = larger;
        }

        var message = incoming.Decode(buffer.AsSpan(0, length));
        pool.Return(buffer);
        return message;
    }

    private readonly record struct Queued(byte[] Bytes, (bool IsBulk, long Number) Rank);
}
