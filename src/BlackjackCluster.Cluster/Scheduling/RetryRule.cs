namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>A try that threw. It has no worker if it was the leader's own planning or folding.</summary>
internal sealed record FailedTry(Worker? Worker, Batch? Batch, string Cause);

/// <summary>
/// What happens when work throws. The fault is the run's if it throws on every worker, and a worker's if the same work
/// succeeds on another.
/// </summary>
internal sealed class RetryRule(LeaseBook book)
{
    /// <summary>A run gets this many tries, even where there are fewer workers.</summary>
    public const int LeastTries = 3;

    /// <summary>
    /// A run fails without trying every worker once it has failed on this many that did other work well.
    /// </summary>
    public const int MostTries = 10;

    /// <summary>
    /// A command that is cut off this often without a checkpoint between will not finish. It probably needs too much
    /// memory, or its replay takes longer than its workers live.
    /// </summary>
    public const int MostCutOffs = 10;

    /// <summary>After this a worker that was set aside gets one more chance, since it may have been fixed.</summary>
    private static readonly TimeSpan SetAsideTime = TimeSpan.FromMinutes(1);

    /// <summary>Returns the workers that are newly set aside, now that this lease's work has succeeded.</summary>
    public static List<Worker> SetAsideOthers(Lease succeeded, TimeSpan now)
    {
        List<Worker> newlySetAside = [];
        foreach (var (worker, batch, cause) in succeeded.Run.FailedTries)
        {
            if (worker is null || worker.Failures == 0 || batch != succeeded.Batch)
                continue;
            if (worker.SetAsideFor is null)
                newlySetAside.Add(worker);
            worker.SetAsideFor = cause;
            worker.BackoffUntil = now + SetAsideTime;
        }

        return newlySetAside;
    }

    /// <summary>
    /// A broken worker fails at once, and so is always idle. It has to wait, so that others get the work.
    /// </summary>
    public static void BackOff(Worker worker, TimeSpan now)
    {
        var pause = TimeSpan.FromSeconds(1 << Math.Min(worker.Failures, 3));
        worker.BackoffUntil = now + (worker.SetAsideFor is null ? pause : SetAsideTime);
        worker.Failures++;
    }

    /// <summary>A run goes back to a worker where it has failed only once it has failed on all.</summary>
    public bool MayTry(RunInFlight run, Worker worker) => !HasFailedOn(run, worker) || HasFailedEverywhere(run);

    public bool IsHopeless(RunInFlight run)
    {
        if (run.FailedTries.Count(failed => failed.Worker is null) >= LeastTries)
            return true;
        if (HasFailedEverywhere(run))
            return run.FailedTries.Count >= LeastTries;
        var witnesses = run.FailedTries.Select(failed => failed.Worker).Distinct();
        return witnesses.Count(worker => worker is { UnitsDone: > 0, SetAsideFor: null }) >= MostTries;
    }

    private static bool HasFailedOn(RunInFlight run, Worker worker) =>
        run.FailedTries.Exists(failed => failed.Worker == worker);

    private bool HasFailedEverywhere(RunInFlight run) =>
        book
            .Workers.Where(worker => worker.SetAsideFor is null && run.Sweep.Unmet.CanRun(worker, run.Requirement))
            .All(worker => HasFailedOn(run, worker));
}
