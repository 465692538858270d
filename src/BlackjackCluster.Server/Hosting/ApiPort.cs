using System.Net;
using System.Net.Sockets;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Server.Hosting;

/// <summary>An open port. Its callers wait until an <see cref="ApiServer"/> takes it over.</summary>
internal sealed class ApiPort : IDisposable
{
    /// <exception cref="IOException">It is in use, or not this machine's.</exception>
    public ApiPort(HostAndPort listen)
    {
        var endpoint = listen.Bindable();
        Socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (endpoint.Address.Equals(IPAddress.IPv6Any))
                Socket.DualMode = true;
            Socket.Bind(endpoint);
            Socket.Listen();
        }
        catch (SocketException error)
        {
            Socket.Dispose();
            throw new IOException($"Cannot listen on {listen}: {error.Message}.", error);
        }

        var host = listen.IsWildcard ? HostAndPort.AnyLoopback.Host : listen.Host;
        Address = new HostAndPort(host, Endpoint.Port);
    }

    /// <summary>Where a client on this machine reaches it.</summary>
    public HostAndPort Address { get; }

    public Socket Socket { get; }

    public IPEndPoint Endpoint => (IPEndPoint)Socket.LocalEndPoint!;

    public bool HasCaller => Socket.Poll(0, SelectMode.SelectRead);

    public void Dispose() => Socket.Dispose();
}
