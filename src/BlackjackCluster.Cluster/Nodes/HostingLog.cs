using BlackjackCluster.Cluster.Protocol;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>What a node logs about its own life. docs/reference/commands.md lists the numbers.</summary>
internal static partial class HostingLog
{
    [LoggerMessage(50, LogLevel.Warning, "Waiting for the run of {Sweep} to end, since it has the store {Store}")]
    public static partial void WaitingForTurn(this ILogger log, string sweep, string store);

    [LoggerMessage(51, LogLevel.Warning, "Still waiting: {Reason}")]
    public static partial void StillWaiting(this ILogger log, string reason);

    [LoggerMessage(52, LogLevel.Error, "The coordinator has crashed, and starts again from the store")]
    public static partial void CoordinatorCrashed(this ILogger log, Exception cause);

    [LoggerMessage(
        53,
        LogLevel.Warning,
        "{Address} and {Other} cannot reach each other, though both are alive, so only one of them can be a member. "
            + "Open the way between them, or start such a worker with --connect in place of --join"
    )]
    public static partial void BrokenLink(this ILogger log, HostAndPort address, HostAndPort other);
}
