using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Sweeps.Runs;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>
/// Waits for what a run's grades need, and logs that once. Only a thread that does the run's work waits here, so
/// heartbeats go on and renew the lease.
/// </summary>
internal static class ProblemWait
{
    public static void For(RunSpec run, ILogger? log, CancellationToken cancellation)
    {
        var hasLogged = false;
        run.ReadProblem().Prepare(LogOnce, cancellation);

        void LogOnce(string work, double share)
        {
            if (!hasLogged)
                log?.WorkWaits(work);
            hasLogged = true;
        }
    }
}
