using Akka.Configuration;
using EmbeddedText = BlackjackCluster.Sweeps.EmbeddedText;

namespace BlackjackCluster.Cluster;

/// <summary>The settings in hocon/, and the names in them that code relies on.</summary>
internal static class NodeHocon
{
    public const string OwnThread = "bjc.own-thread";

    /// <summary>Leaves room within <c>maximum-frame-size</c> for Akka's envelope.</summary>
    public const int MostPayloadBytes = 4 << 20;

    /// <summary>No override may switch TLS off, take pbm off loopback, or have the settings printed, which hold the store's password.</summary>
    private const string Fixed =
        $"akka.remote.dot-netty.tcp.enable-ssl = on\nakka.log-config-on-start = off\npetabridge.cmd.host = \"{OperatorPalette.Host}\"\n";

    public static Config For(NodeOptions options) =>
        ConfigurationFactory.ParseString(
            $"{Embedded("node.conf")}\n{(options.Store is null ? "" : Embedded("coordinator.conf"))}\n{options.Hocon}\n{Fixed}"
        );

    private static string Embedded(string name) => EmbeddedText.Read(typeof(NodeHocon), name);
}
