using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>Gives idle simulators work, each from the sweep that holds the fewest.</summary>
internal sealed class WorkAssigner(LeaseBook book, RetryRule retries, TimeSpan segmentTime, Action<Order> order)
{
    public void Assign(List<ActiveSweep> running, TimeSpan now)
    {
        var idle = book.Idle(now);
        while (idle.Count > 0 && AssignOne(running, idle, now))
            idle.RemoveAll(worker => worker.Idle <= 0);
        foreach (var segment in running.SelectMany(sweep => sweep.Spreading))
            CopyStragglers(segment, idle, now);
    }

    private bool AssignOne(List<ActiveSweep> running, List<Worker> idle, TimeSpan now)
    {
        var runs = running.Sum(sweep => sweep.InFlight + sweep.Unstarted.Count);
        return running
            .OrderBy(sweep => (sweep.Leases, sweep.Served))
            .Any(sweep => AssignBatch(sweep, idle, now) || StartSegment(sweep, runs, idle, now));
    }

    private bool AssignBatch(ActiveSweep sweep, List<Worker> idle, TimeSpan now)
    {
        foreach (var segment in sweep.Spreading)
        {
            if (BestFor(segment.Run, idle) is { } worker && segment.TakeUnleased(book.Simulators) is { } batch)
            {
                Send(worker, batch, now);
                return true;
            }
        }

        return false;
    }

    private bool StartSegment(ActiveSweep sweep, int runs, List<Worker> idle, TimeSpan now)
    {
        do
        {
            foreach (var run in sweep.Ready)
            {
                if (BestFor(run, idle) is not { } worker)
                    continue;
                if (PlacementRule.Choose(run, book.Simulators, runs) is not { } placement)
                    return false;
                Start(run, placement, worker, now);
                return true;
            }
        } while (TakeUnstarted(sweep, idle));

        return false;
    }

    /// <summary>Brings one more run into flight. No more wait in memory than there are simulators.</summary>
    private bool TakeUnstarted(ActiveSweep sweep, List<Worker> idle)
    {
        if (sweep.Unstarted.Count == 0)
            return false;
        var waiting = sweep.Loading + sweep.Ready.Count(run => CanStart(run.Requirement));
        if (waiting >= book.Simulators || !sweep.Unstarted.TryTake(CanStart, out var number))
            return false;

        var run = sweep.Begin(number.Value);
        if (sweep.Ledger.Runs.Current(number.Value) is null)
        {
            sweep.Ready.Add(run);
        }
        else
        {
            sweep.Loading++;
            order(new LoadCheckpoint(run));
        }

        return true;

        bool CanStart(Requirement requirement) => idle.Exists(worker => sweep.Unmet.CanRun(worker, requirement));
    }

    private void Start(RunInFlight run, Placement placement, Worker worker, TimeSpan now)
    {
        run.Sweep.Ready.Remove(run);
        if (!run.MayResumeOn(worker))
            StartAgain(run);
        var work = new SegmentWork
        {
            Run = run.Spec,
            From = run.Checkpoint,
            Target = run.Target,
            Seconds = segmentTime.TotalSeconds,
        };
        if (run.HeldBy == worker)
        {
            work.From = null;
            work.HeldAt = run.Progress;
        }

        // Until the answer says otherwise, the next try needs the checkpoint.
        run.HeldBy = null;
        if (placement == Placement.Whole)
        {
            work.Lease = book.Grant(worker, run, null, now).Number;
            order(new SendToWorker(worker.Id, work));
        }
        else
        {
            work.Lease = book.NextNumber();
            run.Sweep.Spreading.Add(new SpreadSegment(work.Lease, run));
            order(new StartSpread(work));
        }
    }

    private static void StartAgain(RunInFlight run)
    {
        var key = run.Checkpoint!.Record.WriterKey;
        run.Sweep.Notices.Add(
            key,
            $"Runs start again whose checkpoints were made under the worker key {key}, since no worker here has it."
        );
        run.Checkpoint = null;
    }

    private void CopyStragglers(SpreadSegment segment, List<Worker> idle, TimeSpan now)
    {
        foreach (var worker in idle.Where(worker => MayTake(worker, segment.Run)))
        {
            while (worker.Idle > 0 && segment.Overdue(worker, now) is { } batch)
                Send(worker, batch, now);
        }
    }

    /// <summary>
    /// The worker that holds the run, or else has the most idle simulators, or else has waited longest.
    /// </summary>
    private Worker? BestFor(RunInFlight run, List<Worker> idle) =>
        idle.Where(worker => MayTake(worker, run))
            .MinBy(worker => (worker != run.HeldBy, -worker.Idle, worker.LastLease));

    /// <summary>
    /// A run waits for a busy worker that may load its checkpoint. Otherwise workers with two different keys could take
    /// turns to start it from the beginning.
    /// </summary>
    private bool MayTake(Worker worker, RunInFlight run) =>
        IsAble(worker, run) && (run.MayResumeOn(worker) || !book.Workers.Any(other => WillResume(other, run)));

    private bool WillResume(Worker worker, RunInFlight run) =>
        run.MayResumeOn(worker) && worker is { SetAsideFor: null, MachineFault: null } && IsAble(worker, run);

    private bool IsAble(Worker worker, RunInFlight run) =>
        run.Sweep.Unmet.CanRun(worker, run.Requirement) && retries.MayTry(run, worker);

    private void Send(Worker worker, Batch batch, TimeSpan now)
    {
        var lease = book.Grant(worker, batch.Segment.Run, batch, now);
        order(new SendToWorker(worker.Id, batch.Segment.WorkFor(lease, batch)));
    }
}
