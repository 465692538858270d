using BlackjackCluster.Cluster.Protocol;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>Everything that a node logs. A healthy one logs nothing above information.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Joined the cluster as {Role} at {Address} with {Simulators} simulators")]
    public static partial void Joined(this ILogger log, string role, HostAndPort address, int simulators);

    [LoggerMessage(2, LogLevel.Information, "Waiting for a cluster: {Reason}")]
    public static partial void Waiting(this ILogger log, string reason);

    [LoggerMessage(3, LogLevel.Information, "Leading in term {Term}")]
    public static partial void Leading(this ILogger log, long term);

    [LoggerMessage(4, LogLevel.Information, "Sweep {Sweep} is {State}")]
    public static partial void SweepNow(this ILogger log, string sweep, string state);

    [LoggerMessage(5, LogLevel.Information, "Node {Address} is {Status}")]
    public static partial void NodeNow(this ILogger log, HostAndPort address, string status);

    [LoggerMessage(6, LogLevel.Information, "Joining again: {Reason}")]
    public static partial void Rejoining(this ILogger log, string reason);

    [LoggerMessage(7, LogLevel.Information, "The store works again")]
    public static partial void StoreRecovered(this ILogger log);

    [LoggerMessage(66, LogLevel.Information, "Work waits: {Cause}")]
    public static partial void WorkWaits(this ILogger log, string cause);

    [LoggerMessage(EventId = 10, Message = "{Text} ({Source})", SkipEnabledCheck = true)]
    public static partial void FromAkka(this ILogger log, LogLevel level, string text, string source, Exception? cause);

    [LoggerMessage(20, LogLevel.Warning, "Handing out {Leases} leases again, because {Address} {Reason}")]
    public static partial void Reissuing(this ILogger log, int leases, string address, string reason);

    [LoggerMessage(21, LogLevel.Warning, "Work failed on {Address}: {Cause}")]
    public static partial void WorkFailed(this ILogger log, string address, string cause);

    [LoggerMessage(22, LogLevel.Warning, "The store cannot be used, so work waits until it can: {Cause}")]
    public static partial void StoreFailing(this ILogger log, string cause);

    [LoggerMessage(23, LogLevel.Warning, "No longer leading: another coordinator has taken over the store")]
    public static partial void Deposed(this ILogger log);

    [LoggerMessage(24, LogLevel.Warning, "Refused {Address}: it has {Theirs}, and this node has {Ours}")]
    public static partial void VersionRefused(this ILogger log, HostAndPort address, Versions theirs, Versions ours);

    [LoggerMessage(25, LogLevel.Warning, "Sweep {Sweep} cannot run until it is submitted again or deleted: {Cause}")]
    public static partial void SweepUnreadable(this ILogger log, string sweep, string cause);

    [LoggerMessage(
        26,
        LogLevel.Warning,
        "The checkpoint of run {Config} seed {Seed} of sweep {Sweep} is damaged, so the run starts over"
    )]
    public static partial void StartingOver(this ILogger log, string sweep, string config, long seed);

    [LoggerMessage(39, LogLevel.Warning, "The worker {Address} is set aside. {Cause}")]
    public static partial void WorkerSetAside(this ILogger log, string address, string cause);

    [LoggerMessage(45, LogLevel.Warning, "Sweep {Sweep}: {Notice}")]
    public static partial void LearnerNotice(this ILogger log, string sweep, string notice);

    [LoggerMessage(40, LogLevel.Error, "Run {Config} seed {Seed} of sweep {Sweep} has failed. {Cause}")]
    public static partial void RunFailed(this ILogger log, string sweep, string config, long seed, string cause);
}
