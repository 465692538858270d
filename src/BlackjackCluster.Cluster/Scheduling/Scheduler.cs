using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cluster;

/// <summary>
/// Decides which simulator does what, and what happens when one dies, stalls or throws. It has no clock and no actors:
/// it is told what happened, and gives orders.
/// </summary>
internal sealed class Scheduler(LeaseBook book, TimeSpan segmentTime, Action<Order> order)
{
    /// <summary>A run that throws gets the least tries once every node has had one, and else the most.</summary>
    public const int LeastTries = 3,
        MostTries = 10;

    /// <summary>While the store is slow or down, work goes on until this many checkpoints wait for it.</summary>
    public const int MostUnstored = 256;

    private readonly List<ActiveSweep> sweeps = [];
    private readonly Dictionary<long, SpreadSegment> segments = [];

    public int Unstored { get; private set; }

    public long Reissued { get; private set; }

    /// <summary>Whether a slow batch could be copied to an idle simulator as time passes.</summary>
    public bool WatchesStragglers => segments.Count > 0;

    public void Add(ActiveSweep sweep)
    {
        sweep.Served = sweeps.Where(IsRunning).Select(other => other.Served).DefaultIfEmpty().Min();
        sweeps.Add(sweep);
    }

    /// <summary>Drops a sweep. Answers that are still on their way are ignored.</summary>
    public void Remove(ActiveSweep sweep, TimeSpan now)
    {
        WrapUp(sweep);
        foreach (var lease in book.Leases.Where(lease => lease.Run.Sweep == sweep).ToList())
            book.End(lease.Node.Address, lease.Number, now);
        foreach (var segment in SegmentsOf(sweep).ToList())
            segments.Remove(segment.Number);
        sweeps.Remove(sweep);
    }

    /// <summary>Asks all of a sweep's work in progress for a checkpoint now.</summary>
    public void WrapUp(ActiveSweep sweep)
    {
        foreach (var lease in book.Leases.Where(lease => lease.Run.Sweep == sweep))
            order(new SendToNode(lease.Node.Address, new WrapUp { Lease = lease.Number }));
        foreach (var segment in SegmentsOf(sweep))
            End(segment);
    }

    /// <summary>Whether all that the sweep's work could still bring has been stored.</summary>
    public bool IsQuiet(ActiveSweep sweep) =>
        sweep.Unstored == 0
        && !SegmentsOf(sweep).Any()
        && !book.Leases.Any(lease => lease.Run.Sweep == sweep && lease.Batch is null);

    public void Offered(string node, Offer offer, TimeSpan now)
    {
        foreach (var unknown in book.Renew(node, offer, now))
            order(new SendToNode(node, new WrapUp { Lease = unknown }));
    }

    /// <summary>Takes work back from nodes that have died or gone silent.</summary>
    public void Reissue(List<Lease> leases, TimeSpan now)
    {
        Reissued += leases.Count;
        foreach (var lease in leases)
            Declined(lease.Node.Address, lease.Number, now);
    }

    public void Declined(string node, long number, TimeSpan now)
    {
        var lease = book.End(node, number, now);
        if (lease?.Batch is { } batch)
            batch.Segment.Unbrief(lease.Node.Address);
        else
            lease?.Run.Sweep.Ready.Enqueue(lease.Run);
    }

    /// <summary>A simulator, or a spread segment's own actor, has thrown.</summary>
    public void Failed(string node, WorkFailed failed, TimeSpan now)
    {
        var lease = book.End(node, failed.Lease, now);
        if (lease is not null)
            book.Blame(lease.Node, now);
        var segment = lease is null ? segments.GetValueOrDefault(failed.Lease) : lease.Batch?.Segment;
        if (segment is not null)
        {
            if (!segments.Remove(segment.Number))
                return;
            End(segment);
        }

        if ((lease?.Run ?? segment?.Run) is not { } run)
            return;
        run.FailedOn.Add(node);
        if (
            run.FailedOn.Count
            < (
                book.Nodes.All(other => other.Simulators == 0 || run.FailedOn.Contains(other.Address))
                    ? LeastTries
                    : MostTries
            )
        )
        {
            run.Sweep.Ready.Enqueue(run);
            return;
        }

        var record = new RunRecord
        {
            StreamsVersion = RandomStream.Version,
            Failure = $"Every try failed. {failed.Cause}",
        };
        Store(
            run,
            new RunRow(run.Config.Id, run.Seed, run.Target, RowKind.Crashed, 0, 0),
            new Checkpoint { Record = record }
        );
    }

    /// <summary>A simulator, or a spread segment's own actor, has returned a checkpoint.</summary>
    public void Done(string node, SegmentDone done, TimeSpan now)
    {
        var lease = segments.Remove(done.Lease, out var segment) ? null : book.End(node, done.Lease, now);
        if ((lease?.Run ?? segment?.Run) is not { } run)
            return;
        segment?.End();
        var row = RunRow.Of(run.Config.Id, run.Seed, run.Target, done.Checkpoint.Record);
        var generations = row.Failed ? 0 : row.Generations - run.Generations;
        if (lease is not null)
            Credit(lease, generations * done.UnitsPerGeneration, generations * run.Config.HandsPerGeneration);

        if (row.Kind == RowKind.Checkpoint)
        {
            // The next segment need not wait for the store: if this checkpoint is lost, it is computed again.
            (run.Checkpoint, run.Units) = (done.Checkpoint, done.UnitsPerGeneration);
            run.Sweep.Ready.Enqueue(run);
            if (generations == 0)
                return;
        }

        run.FailedOn.Clear();
        Store(run, row, done.Checkpoint);
    }

    public void Done(string node, UnitsDone done, TimeSpan now)
    {
        if (book.End(node, done.Lease, now) is not { Batch: { } batch } lease || !batch.Segment.Accept(batch, done))
            return;
        Credit(
            lease,
            batch.Count,
            (long)Math.Round((double)lease.Run.Config.HandsPerGeneration * batch.Count / lease.Run.Units!.Value)
        );
        foreach (var copy in batch.Leases)
            order(new SendToNode(copy.Node.Address, new WrapUp { Lease = copy.Number }));
        if (batch.Segment.TakeComplete() is { } tallies)
            order(new FoldGeneration(batch.Segment.Number, tallies));
    }

    public void Planned(GenerationPlanned plan) => segments.GetValueOrDefault(plan.Segment)?.Begin(plan);

    public static void Loaded(RunInFlight run, Checkpoint? checkpoint)
    {
        run.Checkpoint = checkpoint;
        run.Sweep.Loading--;
        run.Sweep.Ready.Enqueue(run);
    }

    /// <summary>Only now does the work count.</summary>
    public void Stored(StoreRow stored)
    {
        Unstored--;
        stored.Sweep.Unstored--;
        stored.Sweep.Ledger.Record(stored.Row.Row);
    }

    /// <summary>Gives idle simulators work, each from the sweep that holds the fewest.</summary>
    public void Dispatch(TimeSpan now)
    {
        while (Unstored < MostUnstored && book.Idlest(now) is { } node)
        {
            if (
                !sweeps
                    .Where(IsRunning)
                    .OrderBy(sweep => (sweep.Leases, sweep.Served))
                    .Any(sweep => Assign(sweep, node, now))
            )
                break;
        }

        foreach (var segment in segments.Values)
        {
            foreach (var node in book.Usable(now))
            {
                while (node.Idle > 0 && segment.Overdue(node.Address, now) is { } batch)
                    Send(node, batch, now);
            }
        }
    }

    private static bool IsRunning(ActiveSweep sweep) => sweep.State == SweepState.Running;

    private static void Credit(Lease lease, long units, long hands)
    {
        lease.Node.Failures = 0;
        lease.Node.UnitsDone += units;
        lease.Node.HandsDone += hands;
    }

    private IEnumerable<SpreadSegment> SegmentsOf(ActiveSweep sweep) =>
        segments.Values.Where(segment => segment.Run.Sweep == sweep);

    private bool Assign(ActiveSweep sweep, NodeSlots node, TimeSpan now)
    {
        var simulators = book.Simulators;
        var spreading = 0;
        foreach (var segment in SegmentsOf(sweep))
        {
            spreading++;
            if (segment.TakeUnleased(simulators) is not { } batch)
                continue;
            Send(node, batch, now);
            return true;
        }

        Refill(sweep, simulators);
        var runs = sweeps.Where(IsRunning).Sum(other => other.InFlight + other.Ledger.DueCount);
        if (
            !sweep.Ready.TryPeek(out var run)
            || PlacementRule.Choose(run, simulators, runs, spreading) is not { } placement
        )
            return false;

        sweep.Ready.Dequeue();
        var work = new SegmentWork
        {
            Run = run.Spec,
            From = run.Checkpoint,
            Target = run.Target,
            Seconds = segmentTime.TotalSeconds,
        };
        if (placement == Placement.Whole)
        {
            work.Lease = book.Grant(node, run, null, now).Number;
            order(new SendToNode(node.Address, work));
        }
        else
        {
            work.Lease = book.NextNumber();
            segments.Add(work.Lease, new SpreadSegment(work.Lease, run));
            order(new StartSpread(work));
        }

        return true;
    }

    private void Refill(ActiveSweep sweep, int simulators)
    {
        while (sweep.Ready.Count == 0 && sweep.Loading < simulators && sweep.Ledger.TryTakeDue(out var number))
        {
            var run = new RunInFlight(sweep, number);
            sweep.InFlight++;
            if (sweep.Ledger.Current(number) is null)
            {
                sweep.Ready.Enqueue(run);
                continue;
            }

            sweep.Loading++;
            order(new LoadCheckpoint(run));
        }
    }

    private void Send(NodeSlots node, Batch batch, TimeSpan now) =>
        order(
            new SendToNode(node.Address, batch.Segment.WorkFor(book.Grant(node, batch.Segment.Run, batch, now), batch))
        );

    private void End(SpreadSegment segment)
    {
        if (!segment.Ending)
            order(new EndSpread(segment.Number));
        segment.End();
    }

    private void Store(RunInFlight run, RunRow row, Checkpoint checkpoint)
    {
        Unstored++;
        run.Sweep.Unstored++;
        run.Sweep.InFlight -= row.Kind == RowKind.Checkpoint ? 0 : 1;
        order(new StoreRow(run.Sweep, new RowToStore(run.Sweep.Name, row, checkpoint)));
    }
}
