using BlackjackCluster.Cluster.Protocol;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>What the two ends of a dial-out connection log. docs/reference/commands.md lists the numbers.</summary>
internal static partial class DialOutLog
{
    [LoggerMessage(60, LogLevel.Information, "Connected to {Address} with {Simulators} simulators")]
    public static partial void Connected(this ILogger log, HostAndPort address, int simulators);

    [LoggerMessage(61, LogLevel.Information, "Lost {Address}, and connecting again: {Reason}")]
    public static partial void Disconnected(this ILogger log, HostAndPort address, string reason);

    [LoggerMessage(62, LogLevel.Information, "Worker {Worker} has connected from {Address}")]
    public static partial void WorkerConnected(this ILogger log, WorkerId worker, HostAndPort address);

    [LoggerMessage(63, LogLevel.Information, "The connection of worker {Worker} has ended: {Reason}")]
    public static partial void WorkerDisconnected(this ILogger log, WorkerId worker, string reason);
}
