using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>An address as users type it. Port 0 stands for any free port.</summary>
internal sealed record HostAndPort(string Host, int Port)
{
    public const string SystemName = "bjc";

    public static HostAndPort AnyLoopback { get; } = new("127.0.0.1", 0);

    public bool IsLoopback => IPAddress.TryParse(Host, out var ip) && IPAddress.IsLoopback(ip);

    public bool IsWildcard =>
        IPAddress.TryParse(Host, out var ip) && (ip.Equals(IPAddress.Any) || ip.Equals(IPAddress.IPv6Any));

    public static HostAndPort Of(Address address) => new(address.Host?.Trim('[', ']') ?? "", address.Port ?? 0);

    public static HostAndPort Parse(string text)
    {
        // Addresses copied from pbm or from a browser carry a scheme.
        var bare = text.Trim().Split("://")[^1].Split('@')[^1].TrimEnd('/');
        var colon = bare.LastIndexOf(':');
        var host = colon < 0 ? "" : bare[..colon].ToLowerInvariant();
        if (
            Uri.CheckHostName(host) == UriHostNameType.Unknown
            || (host.Contains(':') && !host.StartsWith('['))
            || !ushort.TryParse(bare[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
        )
            throw new BadInputException(
                $"'{text}' is not an address. Write HOST:PORT, such as 127.0.0.1:4053 or [::1]:4053."
            );

        // Akka compares addresses as text, so one node must have one name.
        return new HostAndPort(host == "localhost" ? AnyLoopback.Host : host.Trim('[', ']'), port);
    }

    /// <summary>Addresses to connect to, with commas between them.</summary>
    public static HostAndPort[] ParseList(string text)
    {
        var listed = text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return listed.Length == 0 ? [Parse(text)] : [.. listed.Select(Parse).Distinct()];
    }

    public Address ToAkka() => new("akka.ssl.tcp", SystemName, Host.Contains(':') ? $"[{Host}]" : Host, Port);

    /// <summary>Where to bind, once it is sure that binding works.</summary>
    /// <exception cref="IOException">The port is taken, or the host is not this machine.</exception>
    public IPEndPoint Bindable()
    {
        try
        {
            var ip = IPAddress.TryParse(Host, out var literal)
                ? literal
                : Dns.GetHostAddresses(Host).MinBy(found => found.AddressFamily)!;
            using var socket = new Socket(ip.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(ip, Port));
            return new IPEndPoint(ip, Port);
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"Cannot listen on {this}: {error.Message}. Choose a free port on an address of this machine.",
                error
            );
        }
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
