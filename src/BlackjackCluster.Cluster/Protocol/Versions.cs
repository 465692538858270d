using BlackjackCluster.Cluster.Hosting;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>What two nodes must share to give the same bytes.</summary>
internal sealed record Versions(int Protocol, int Streams)
{
    public static Versions Own { get; set; } = new(Protocol: 3, RandomStream.Version);

    /// <exception cref="IOException">These, which a peer has, are not this node's.</exception>
    public void DemandOwn(HostAndPort peer)
    {
        if (this != Own)
            throw new IOException(
                $"{peer} has {this}, and this node has {Own}. Install the same version of bjc on both."
            );
    }

    public override string ToString() => $"protocol {Protocol} with random streams {Streams}";
}
