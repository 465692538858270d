using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What happens when work fails: another try, another worker, or the end of the run.</summary>
internal sealed class FailedWork(
    LeaseBook book,
    RetryRule retries,
    RunControl control,
    bool takesWorkers,
    Action<Order> order
)
{
    private static readonly string NeverCatchesUp =
        $"It was cut off {RetryRule.MostCutOffs} times before its replay passed the stored point. Add the line "
        + "'run.resume(state)' to the script, so that it continues from a checkpoint and not from the start.";

    public void Threw(Lease lease, WorkFailed failure, TimeSpan now)
    {
        RetryRule.BackOff(lease.Worker, now);
        if (lease.Batch is { IsOpen: false })
            return;
        if (!GivesUp(lease.Run, lease, failure, now))
            RunControl.HandBack(lease);
    }

    public void CommandFailed(Lease lease, WorkFailed failure, TimeSpan now)
    {
        var getsAnotherTry = failure.Kind switch
        {
            FailureKind.Killed => SurvivesKill(lease, failure),
            FailureKind.WorkerLacksCommand => OthersMayHave(lease.Run.Ability, lease, failure),
            FailureKind.WorkerLacksConfig => OthersMayHave(lease.Run.Config.Id, lease, failure),
            _ => false,
        };
        if (getsAnotherTry)
        {
            RunControl.HandBack(lease);
            return;
        }

        var isStuckInReplay = failure.Kind == FailureKind.Killed && lease.Run.ResumesByReplay;
        var cause = isStuckInReplay ? $"{failure.Cause} {NeverCatchesUp}" : failure.Cause;
        control.Fail(lease.Run, cause, failure.Log, now, RecordUpTo(failure, lease));
    }

    /// <summary>
    /// The lease's worker has died or gone silent, so the work goes to another. A replay starts from the beginning each
    /// time, and so would go on for ever on workers that never live long enough.
    /// </summary>
    public void LeaseLost(Lease lease, TimeSpan now)
    {
        var run = lease.Run;
        if (run.ResumesByReplay && !lease.Worker.IsLeaving && ++run.CutOffs >= RetryRule.MostCutOffs)
            control.Fail(run, NeverCatchesUp, "", now, RecordUpTo(new WorkFailed(), lease));
        else
            RunControl.HandBack(lease);
    }

    /// <summary>
    /// The worker's machine is to blame, as when its disk is full. Failing the run would change the ranking, so it goes
    /// to another worker. This one gets work again after a pause, in case the fault has been fixed.
    /// </summary>
    public void MachineFailed(Lease lease, WorkFailed failure, TimeSpan now)
    {
        var (worker, run) = (lease.Worker, lease.Run);
        RetryRule.BackOff(worker, now);
        if (worker.MachineFault is null)
            order(new ReportSetAside(run.Sweep, worker.Id, failure.Cause));
        worker.MachineFault = failure.Cause;
        RunControl.HandBack(lease);
        if (++run.MachineFaults >= RetryRule.LeastTries && !takesWorkers)
            run.Sweep.Fail($"This machine cannot do the work. {failure.Cause}\nFix that, and run the sweep again.");
    }

    public void FailWhatNoneCanRun(ActiveSweep sweep, TimeSpan now)
    {
        Dictionary<Requirement, bool> hopeless = [];
        while (HasRoom() && sweep.Unstarted.TryTake(IsHopeless, out var number))
            sweep.Ready.Add(sweep.Begin(number.Value));
        foreach (var run in sweep.Ready.ToList())
        {
            if (sweep.Unmet.CauseEverywhere(book.Workers, run.Requirement) is { } cause)
                control.Fail(run, cause, "", now);
        }

        bool HasRoom() => control.Unstored + sweep.Ready.Count < Scheduler.MostUnstored;

        bool IsHopeless(Requirement requirement)
        {
            if (!hopeless.ContainsKey(requirement))
                hopeless[requirement] = sweep.Unmet.CauseEverywhere(book.Workers, requirement) is not null;
            return hopeless[requirement];
        }
    }

    public bool GivesUp(RunInFlight run, Lease? lease, WorkFailed failure, TimeSpan now)
    {
        order(new ReportCrash(lease?.Worker.Id, failure));
        run.FailedTries.Add(new FailedTry(lease?.Worker, lease?.Batch, failure.Cause));
        if (!retries.IsHopeless(run))
            return false;
        control.Fail(run, $"Every try failed. {failure.Cause}", failure.Log, now);
        return true;
    }

    /// <summary>
    /// What is kept of a command's run that has failed. It leaves out what depends on where segments ended.
    /// </summary>
    private static RunRecord? RecordUpTo(WorkFailed failure, Lease lease)
    {
        if ((failure.Record ?? lease.Run.Checkpoint?.Record) is not { } known)
            return null;
        var record = new RunRecord
        {
            ComputeSeconds = known.ComputeSeconds,
            GradeNames = { known.GradeNames },
            Curve = { known.Curve.TakeWhile(point => point.IsFinite) },
            UnreadParams = { known.UnreadParams },
            OutsideFiles = { known.OutsideFiles },
            OutputFiles = lease.Uploads.Contains(known.OutputFiles) ? known.OutputFiles : null,
            WriterKey = lease.Worker.Key,
        };
        record.DropSegmentEnd();
        return record;
    }

    private bool SurvivesKill(Lease lease, WorkFailed failure)
    {
        order(new ReportCrash(lease.Worker.Id, new WorkFailed { Cause = $"{failure.Cause} It is started again." }));
        return ++lease.Run.CutOffs < RetryRule.MostCutOffs;
    }

    private bool OthersMayHave(string subject, Lease lease, WorkFailed failure)
    {
        var run = lease.Run;
        run.Sweep.Unmet.Add(lease.Worker, subject, failure.Cause);
        if (run.Sweep.Unmet.CauseEverywhere(book.Workers, run.Requirement) is not null)
            return false;
        order(new ReportSetAside(run.Sweep, lease.Worker.Id, failure.Cause));
        return true;
    }
}
