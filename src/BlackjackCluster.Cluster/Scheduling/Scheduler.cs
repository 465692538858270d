using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// Decides what happens when a worker answers, throws or dies. It has no clock and no actors: it is told what
/// happened, and gives orders.
/// </summary>
internal sealed class Scheduler
{
    /// <summary>While the store is slow or down, work goes on until this many checkpoints wait for it.</summary>
    public const int MostUnstored = 256;

    private readonly List<ActiveSweep> sweeps = [];
    private readonly LeaseBook book;
    private readonly RunControl control;
    private readonly FailedWork failures;
    private readonly WorkAssigner assigner;
    private readonly Action<Order> order;

    /// <summary>
    /// Unless it <paramref name="takesWorkers"/>, work that its own machine cannot do is not waited for.
    /// </summary>
    public Scheduler(LeaseBook book, TimeSpan segmentTime, bool takesWorkers, Action<Order> order)
    {
        this.book = book;
        this.order = order;
        var retries = new RetryRule(book);
        control = new RunControl(book, order);
        failures = new FailedWork(book, retries, control, takesWorkers, order);
        assigner = new WorkAssigner(book, retries, segmentTime, order);
    }

    public long Reissued { get; private set; }

    /// <summary>Whether a slow batch could be copied to an idle simulator as time passes.</summary>
    public bool WatchesStragglers => sweeps.Exists(sweep => sweep.Spreading.Count > 0);

    private List<ActiveSweep> Running => sweeps.FindAll(sweep => sweep.State == SweepState.Running);

    public void Add(ActiveSweep sweep)
    {
        sweep.Served = Running.Select(other => other.Served).DefaultIfEmpty().Min();
        sweeps.Add(sweep);
    }

    /// <summary>Drops a sweep. Answers that are still on their way are ignored.</summary>
    public void Remove(ActiveSweep sweep, TimeSpan now)
    {
        foreach (var lease in book.Leases.Where(lease => lease.Run.Sweep == sweep).ToList())
            control.CallOff(lease, now);
        foreach (var segment in sweep.Spreading.ToList())
            control.Drop(segment);
        sweeps.Remove(sweep);
    }

    /// <summary>Asks all of a sweep's work in progress for a checkpoint now.</summary>
    public void WrapUp(ActiveSweep sweep)
    {
        foreach (var lease in book.Leases.Where(lease => lease.Run.Sweep == sweep))
            order(new SendToWorker(lease.Worker.Id, new WrapUp { Lease = lease.Number }));
        foreach (var segment in sweep.Spreading)
            control.End(segment);
    }

    /// <summary>Whether all that the sweep's work could still bring has been stored.</summary>
    public bool IsQuiet(ActiveSweep sweep) =>
        sweep.Unstored == 0
        && sweep.Spreading.Count == 0
        && !book.Leases.Any(lease => lease.Run.Sweep == sweep && lease.Batch is null);

    public void Dispatch(TimeSpan now)
    {
        var running = Running;
        foreach (var sweep in running.Where(sweep => sweep.Unmet.Any))
            failures.FailWhatNoneCanRun(sweep, now);
        if (control.Unstored < MostUnstored && running.Count > 0)
            assigner.Assign(running, now);
    }

    /// <summary>Takes in what a worker has sent.</summary>
    public void Heard(string worker, IMessage message, TimeSpan now)
    {
        switch (message)
        {
            case Offer offer:
                foreach (var unknown in book.Renew(worker, offer, now))
                    order(new SendToWorker(worker, new WrapUp { Lease = unknown, Abandon = true }));
                break;
            case SegmentDone done when book.End(worker, done.Lease, now) is { } lease:
                SegmentAnswered(lease, done, now);
                break;
            case UnitsDone done when book.End(worker, done.Lease, now) is { } lease:
                BatchAnswered(lease, done, now);
                break;
            case WorkFailed failed when book.End(worker, failed.Lease, now) is { } lease:
                if (failed.IsMachineFault)
                    failures.MachineFailed(lease, failed, now);
                else if (failed.Kind == FailureKind.Crash || lease.Run.Config.Command is null)
                    failures.Threw(lease, failed, now);
                else
                    failures.CommandFailed(lease, failed, now);
                break;
            case WorkDeclined declined when book.End(worker, declined.Lease, now) is { } lease:
                RunControl.HandBack(lease);
                break;
        }
    }

    /// <summary>Takes in what the leader's own planner of a spread segment has sent.</summary>
    public void Heard(SpreadNews news, TimeSpan now)
    {
        var segments = sweeps.SelectMany(sweep => sweep.Spreading);
        if (segments.FirstOrDefault(segment => segment.Number == news.Segment) is not { } segment)
            return;
        if (news is GenerationPlanned plan)
        {
            segment.Begin(plan);
            return;
        }

        segment.End();
        segment.Run.Sweep.Spreading.Remove(segment);
        if (news is SpreadFinished finished)
            Advanced(segment.Run, finished.Result);
        else if (news is SpreadFailed { Failure: var failure } && !failures.GivesUp(segment.Run, null, failure, now))
            segment.Run.Sweep.Ready.Add(segment.Run);
    }

    /// <summary>Takes work back from workers that have died or gone silent.</summary>
    public void Reissue(List<Lease> leases, TimeSpan now)
    {
        Reissued += leases.Count(lease => !lease.IsUnclaimed);
        foreach (var lease in leases)
        {
            book.End(lease.Worker.Id, lease.Number, now);
            failures.LeaseLost(lease, now);
        }
    }

    public static void Loaded(RunInFlight run, Checkpoint? checkpoint)
    {
        run.Checkpoint = checkpoint;
        run.HasPieces = (checkpoint?.Record.Attachment ?? checkpoint?.Record.OutputFiles) is not null;
        run.Sweep.Loading--;
        run.Sweep.Ready.Add(run);
    }

    /// <summary>Only now does the work count.</summary>
    public void Stored(StoreRow stored)
    {
        control.Unstored--;
        stored.Run.Sweep.Unstored--;
        stored.Run.Sweep.Ledger.Record(stored.Row.Row);
    }

    /// <summary>The store will never take this row, so its run fails.</summary>
    public void Refused(StoreRow refused, string cause, TimeSpan now)
    {
        control.Unstored--;
        refused.Run.Sweep.Unstored--;
        if (refused.Run.WasRefused || (refused.Run.IsOver && refused.Row.Row.Kind == RowKind.Checkpoint))
            return;
        refused.Run.WasRefused = true;
        control.Fail(refused.Run, $"The store cannot hold this run. {cause}", "", now);
    }

    private static WorkFailed Malformed() => new() { Cause = "The answer does not fit the work that was given." };

    private void SegmentAnswered(Lease lease, SegmentDone done, TimeSpan now)
    {
        var record = done.Checkpoint?.Record?.EndedAtFirstNaN();
        if (lease.Batch is not null || record is null || (record.Curve.Count == 0 && !record.HasFailed))
        {
            failures.Threw(lease, Malformed(), now);
            return;
        }

        var run = lease.Run;

        // The sweep now fails. Nothing of this segment is stored, so it can go on once the file has been restored.
        if (!run.Sweep.Ledger.OutsideFiles.Admit(run.Config, record.OutsideFiles))
            return;
        record.WriterKey = run.Config.Command is null ? "" : lease.Worker.Key;
        var progress = record.HasFailed ? 0 : record.Curve[^1].Progress - run.Progress;
        if (progress > 0)
            Succeeded(lease, done.UnitsDone, progress * run.Config.HandsPerGeneration, now);
        if (run.Config.Command is not null && progress > 0)
        {
            run.HeldBy = lease.Worker;
            run.Sweep.Unmet.NoteSuccess(lease.Worker, run);
        }

        Advanced(run, new SegmentResult(done.Checkpoint!, done.UnitsPerGeneration, done.UnitsDone));
    }

    private void BatchAnswered(Lease lease, UnitsDone done, TimeSpan now)
    {
        if (lease.Batch is not { } batch)
        {
            failures.Threw(lease, Malformed(), now);
            return;
        }

        if (!batch.Segment.Accept(batch, done))
            return;
        var hands = (double)lease.Run.Config.HandsPerGeneration * batch.Count / lease.Run.Units!.Value;
        Succeeded(lease, batch.Count, (long)Math.Round(hands), now);
        foreach (var copy in batch.Leases)
            order(new SendToWorker(copy.Worker.Id, new WrapUp { Lease = copy.Number }));
        if (batch.Segment.TakeComplete() is { } tallies)
            order(new FoldGeneration(batch.Segment.Number, tallies));
    }

    private void Succeeded(Lease lease, long units, long hands, TimeSpan now)
    {
        lease.Worker.Credit(units, hands);
        lease.Run.Pace.Credit(hands);
        foreach (var broken in RetryRule.SetAsideOthers(lease, now))
            order(new ReportSetAside(lease.Run.Sweep, broken.Id, broken.SetAsideFor!));
    }

    private void Advanced(RunInFlight run, SegmentResult result)
    {
        var row = RunRow.Of(
            run.Config.Id,
            run.Seed,
            run.Target,
            result.Checkpoint.Record,
            run.Sweep.Ledger.Sweep.Measure
        );
        if (row.Kind == RowKind.Checkpoint)
        {
            // The next segment need not wait for the store: if this checkpoint is lost, it is computed again.
            var progressed = row.Progress > run.Progress;
            run.Checkpoint = result.Checkpoint;
            run.Units = result.UnitsPerGeneration;

            // A run that a learner holds goes first, or another would take its place and both be reloaded.
            run.Sweep.Ready.Insert(run.HeldBy is null ? run.Sweep.Ready.Count : 0, run);
            if (!progressed)
                return;
        }

        run.FailedTries.Clear();
        run.CutOffs = 0;
        run.MachineFaults = 0;
        control.Store(run, row, result.Checkpoint);
    }
}
