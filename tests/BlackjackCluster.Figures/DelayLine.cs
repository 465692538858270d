using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace BlackjackCluster.Figures;

/// <summary>Forwards one TCP connection on loopback, and holds every byte back for half a round trip.</summary>
internal sealed class DelayLine : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly TimeSpan delay;

    public DelayLine(string target, TimeSpan roundTrip)
    {
        delay = roundTrip / 2;
        listener.Start();
        _ = ForwardAsync(IPEndPoint.Parse(target));
    }

    public string Address => listener.LocalEndpoint.ToString()!;

    public void Dispose() => listener.Dispose();

    private async Task ForwardAsync(IPEndPoint target)
    {
        using var near = await listener.AcceptTcpClientAsync();
        using var far = new TcpClient { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(target);
        await Task.WhenAny(CopyAsync(near.GetStream(), far.GetStream()), CopyAsync(far.GetStream(), near.GetStream()));
    }

    private async Task CopyAsync(Stream from, Stream to)
    {
        var inFlight = Channel.CreateUnbounded<(long Sent, byte[] Bytes)>();
        _ = DeliverAsync();
        var buffer = new byte[1 << 16];
        for (var count = await from.ReadAsync(buffer); count > 0; count = await from.ReadAsync(buffer))
            inFlight.Writer.TryWrite((Stopwatch.GetTimestamp(), buffer[..count]));

        async Task DeliverAsync()
        {
            await foreach (var (sent, bytes) in inFlight.Reader.ReadAllAsync())
            {
                var left = delay - Stopwatch.GetElapsedTime(sent);
                if (left > TimeSpan.Zero)
                    await Task.Delay(left);
                await to.WriteAsync(bytes);
            }
        }
    }
}
