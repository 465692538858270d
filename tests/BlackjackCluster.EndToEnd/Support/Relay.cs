using System.Net;
using System.Net.Sockets;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Forwards TCP connections on loopback. It counts their bytes, and can go silent without closing them.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, Lab.FreePort());
    private long bytes;
    private volatile bool isSilent;

    public Relay(string target)
    {
        listener.Start();
        _ = AcceptAsync(IPEndPoint.Parse(target));
    }

    public string Address => listener.LocalEndpoint.ToString()!;

    /// <summary>All that has been forwarded, in both directions.</summary>
    public long Bytes => Interlocked.Read(ref bytes);

    /// <summary>From now on it takes connections and bytes, and passes nothing on, like a frozen server.</summary>
    public void GoSilent() => isSilent = true;

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync(IPEndPoint target)
    {
        while (true)
            _ = ForwardAsync(await listener.AcceptTcpClientAsync(), target);
    }

    private async Task ForwardAsync(TcpClient accepted, IPEndPoint target)
    {
        using var near = accepted;
        using var far = new TcpClient { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(target);
        var outward = CopyAsync(near.GetStream(), far.GetStream());
        await Task.WhenAny(outward, CopyAsync(far.GetStream(), near.GetStream()));

        // A silent server does not even say that it has closed.
        if (isSilent)
            await outward;
    }

    private async Task CopyAsync(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        for (var count = await from.ReadAsync(buffer); count > 0; count = await from.ReadAsync(buffer))
        {
            if (isSilent)
                continue;
            Interlocked.Add(ref bytes, count);
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
