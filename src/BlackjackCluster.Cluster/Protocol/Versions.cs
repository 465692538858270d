using System.Reflection;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>What two nodes must share to give the same bytes.</summary>
internal sealed record Versions(int Protocol, int Streams)
{
    public static Versions Own { get; set; } =
        new(Protocol: 3, RandomStream.Version)
        {
            Release = Assembly
                .GetEntryAssembly()!
                .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
                .InformationalVersion,
        };

    /// <summary>What <c>bjc --version</c> prints, for messages. Two releases that agree on the rest work together.</summary>
    public string Release { get; private init; } = "";

    public static Versions Of(Hello hello) => new(hello.Protocol, hello.Streams) { Release = hello.Release };

    public static Versions Of(Welcome welcome) => new(welcome.Protocol, welcome.Streams) { Release = welcome.Release };

    public Hello ToHello() =>
        new()
        {
            Protocol = Protocol,
            Streams = Streams,
            Release = Release,
        };

    public Welcome ToWelcome(bool inCluster = false) =>
        new()
        {
            Protocol = Protocol,
            Streams = Streams,
            Release = Release,
            InCluster = inCluster,
        };

    /// <exception cref="IOException">These, which a peer has, are not this node's.</exception>
    public void RequireOwn(HostAndPort peer)
    {
        if (this != Own)
            throw new IOException(
                $"{peer} has {this}, and this node has {Own}. Install the same version of bjc on both."
            );
    }

    public bool Equals(Versions? other) => (Protocol, Streams) == (other?.Protocol, other?.Streams);

    public override int GetHashCode() => HashCode.Combine(Protocol, Streams);

    /// <summary>Only bjc 1.0.0 does not send its release.</summary>
    public override string ToString() =>
        $"bjc {(Release.Length > 0 ? Release : "1.0.0")} with protocol {Protocol} and random streams {Streams}";
}
