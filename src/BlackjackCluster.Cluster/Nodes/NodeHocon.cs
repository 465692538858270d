using Akka.Configuration;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>The settings in hocon/, and the names in them that code relies on.</summary>
internal static class NodeHocon
{
    public const string OwnThread = "bjc.own-thread";

    /// <summary>Leaves room within <c>maximum-frame-size</c> for Akka's envelope.</summary>
    public const int MostPayloadBytes = 4 << 20;

    /// <summary>Petabridge.Cmd has no authentication, and binds every address unless told otherwise.</summary>
    public const string PbmHost = "127.0.0.1";

    /// <summary>
    /// No override may switch TLS off, take pbm off loopback, or have the settings printed.
    /// </summary>
    private const string Fixed = $"""
        akka.remote.dot-netty.tcp.enable-ssl = on
        akka.log-config-on-start = off
        petabridge.cmd.host = "{PbmHost}"
        """;

    /// <summary>
    /// A process that is there for one job is never idle, and has no successor to wait for as it ends.
    /// </summary>
    private const string ForOneJob = """
        akka.scheduler.tick-duration = 10ms
        akka.cluster.leader-actions-interval = 20ms
        akka.cluster.singleton.hand-over-retry-interval = 10ms
        """;

    public static Config For(NodeOptions options)
    {
        var ofCoordinator = options.Store is null ? "" : Embedded("coordinator.conf");
        var ofOneJob = options.ResumesStoredSweeps ? "" : ForOneJob;
        string[] weakestFirst = [Embedded("node.conf"), ofCoordinator, ofOneJob, options.Hocon, Fixed];
        return ConfigurationFactory.ParseString(string.Join('\n', weakestFirst));
    }

    private static string Embedded(string name) => EmbeddedText.Read(typeof(NodeHocon), name);
}
