using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>Tells the log, and those who watch a sweep, of each cause of failure once.</summary>
internal sealed class FailureReporter(ILogger log, ILogger notices)
{
    private const int MostCrashes = 1000;
    private const int LongestLastWords = 400;

    private readonly HashSet<string> crashes = [];

    public void Crashed(string where, ReportCrash crash)
    {
        if (crashes.Count == MostCrashes)
            crashes.Clear();
        if (crashes.Add(crash.Failure.Cause))
            log.WorkFailed(where, crash.Failure.Log.Length > 0 ? crash.Failure.Log : crash.Failure.Cause);
    }

    public void SetAside(ReportSetAside report)
    {
        notices.WorkerSetAside(report.Worker, report.Cause);
        report.Sweep.Notices.Add(report.Worker, $"The worker {report.Worker} is set aside. {report.Cause}");
    }

    public void SweepFailed(SweepProgress sweep) => notices.SweepUnreadable(sweep.Name, sweep.Failure);

    public void Stored(StoreRow stored)
    {
        var run = stored.Run;
        var (row, record) = (stored.Row.Row, stored.Row.Checkpoint.Record);
        foreach (var text in record.Notices)
        {
            if (run.Sweep.Notices.Add(text, text))
                notices.LearnerNotice(run.Sweep.Name, text);
        }

        if (row.IsScored || row.Kind == RowKind.Checkpoint)
            return;
        var cause = row.Failed ? record.Failure : row.Measure!.WhyNotFinite(record);
        var notice = $"Run {run.Config.Id} seed {run.Seed} has failed. {cause}";
        if (run.Config.Command is not null && row.Failed)
            notice += OutputOf(run, record);
        if (run.Sweep.Notices.Add(cause, notice))
            notices.RunFailed(run.Sweep.Name, run.Config.Id, run.Seed, cause);
    }

    /// <summary>A cause of several lines has its traceback. For the others, the last words may tell more.</summary>
    private static string OutputOf(RunInFlight run, RunRecord record)
    {
        if (record.Log.Length == 0)
            return "";
        var more = $"\nMore: bjc sweep logs {run.Sweep.Name} --config {run.Config.Id} --seed {run.Seed}";
        var lastWords = OutputTail.LastLines(record.Log[Math.Max(0, record.Log.Length - LongestLastWords)..], 3);
        var repeats = record.Failure.Contains('\n') || record.Failure.Contains(OutputTail.LastLines(lastWords, 1));
        return repeats ? more : $"\n{lastWords}{more}";
    }
}
