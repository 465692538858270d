using System.Diagnostics;
using Akka.Actor;
using Akka.Persistence;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Journal;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// Judges what stops the coordinator of one term. Its supervisor would start another for ever, which is right only
/// for an error that can pass. Any thread may call it.
/// </summary>
internal sealed class TermFaults(NodeContext node)
{
    private const int MostCrashes = 3;

    private static readonly TimeSpan CrashMemory = TimeSpan.FromMinutes(1);

    private readonly List<long> crashes = [];
    private volatile string? reported;

    /// <summary>Where the journal's rollback fails too, it reports both errors, with the cause last.</summary>
    public static Exception CauseOf(Exception error) =>
        error is AggregateException { InnerExceptions: [.., var last] } ? CauseOf(last) : error;

    /// <summary>An outage is logged once for each cause. Any other error of the store ends the process.</summary>
    public void StoreFailed(Exception error)
    {
        var cause = CauseOf(error);
        var isSlow = cause is RecoveryTimedOutException or OperationCanceledException;
        if (JournalTable.IsDamage(cause))
            node.Fail(JournalTable.Damaged(node.Store.Database, cause));
        else if (!isSlow && !StoreErrors.MayPass(cause))
            node.Fail(StoreErrors.Unusable(node.Store.Database, cause));
        else if (Interlocked.Exchange(ref reported, cause.Message) != cause.Message)
            node.Log.StoreFailing(cause.Message);
    }

    public void StoreWorks() => reported = null;

    /// <summary>Stops a child that has crashed, so that the backoff supervisor starts afresh from the store.</summary>
    public OneForOneStrategy StopOnCrash()
    {
        var decider = Decider.From(error =>
        {
            Crashed(error);
            return Directive.Stop;
        });
        return new OneForOneStrategy(maxNrOfRetries: -1, withinTimeMilliseconds: -1, decider, loggingEnabled: false);
    }

    /// <summary>One crash may come of bad timing. Several in a row will not stop by themselves.</summary>
    private void Crashed(Exception error)
    {
        node.Log.CoordinatorCrashed(error);
        lock (crashes)
        {
            crashes.RemoveAll(time => Stopwatch.GetElapsedTime(time) > CrashMemory);
            crashes.Add(Stopwatch.GetTimestamp());
            if (crashes.Count >= MostCrashes)
                node.Fail(
                    $"The coordinator keeps crashing: {error.GetBaseException().Message} "
                        + "This is a fault in bjc. Stored work is safe. Please report it with the lines above."
                );
        }
    }
}
