using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Sweeps.Results;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>What a node is started with. With a store it is a coordinator, and without one a worker.</summary>
internal sealed record NodeOptions(ClusterKey Key, ILoggerFactory Logging)
{
    public const string CoordinatorRole = "coordinator",
        WorkerRole = "worker";

    /// <summary>The most that <c>--threads</c> takes, and so the most simulators that a worker may offer.</summary>
    public const int MostThreads = 4096;

    public Store? Store { get; init; }

    public int Threads { get; init; }

    public CommandPermissions Commands { get; init; } = CommandPermissions.None;

    public HostAndPort Listen { get; init; } = HostAndPort.AnyLoopback;

    /// <summary>The address that other nodes use, where it is not <see cref="Listen"/>.</summary>
    public HostAndPort? Advertise { get; init; }

    public IReadOnlyList<HostAndPort> Join { get; init; } = [];

    /// <summary>Set for a worker that dials out, and so is no member and listens on nothing.</summary>
    public DialOutOptions? DialOut { get; init; }

    /// <summary>The operator's own settings, already checked.</summary>
    public string Hocon { get; init; } = "";

    /// <summary>
    /// False for a process that is there for one sweep or one command. It holds the store's other sweeps, and joins no
    /// one.
    /// </summary>
    public bool ResumesStoredSweeps { get; init; } = true;

    /// <summary>False for a process that no worker can reach, and that must therefore do all its work itself.</summary>
    public bool TakesWorkers { get; init; } = true;

    /// <summary>False where the terminal that has the log shows the sweep's notices anyway.</summary>
    public bool LogsNotices { get; init; } = true;

    public RecentLog RecentLog { get; init; } = new();

    /// <summary>
    /// Writes a results folder, with all policies or the first hundred. The host supplies it, so this project needs no
    /// reports.
    /// </summary>
    public Action<SweepResults, string, bool>? Export { get; init; }

    public string Role => Store is null ? WorkerRole : CoordinatorRole;
}
