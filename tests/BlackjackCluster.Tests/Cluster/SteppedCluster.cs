using BlackjackCluster.Cluster;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster;

/// <summary>
/// The real scheduler and real optimizers, with no actors, threads or clock. Its orders wait in <see cref="Pending"/>
/// until a test carries them out, in any order, twice, or never.
/// </summary>
internal sealed class SteppedCluster
{
    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(10);

    private readonly Dictionary<long, (SegmentWork Work, Run Run)> spreads = [];
    private readonly Dictionary<string, (int Simulators, BriefCache Briefs)> nodes = [];

    public SteppedCluster() => Scheduler = new Scheduler(Book, TimeSpan.FromSeconds(2), Pending.Add);

    public LeaseBook Book { get; } = new(LeaseTime, 0);

    public Scheduler Scheduler { get; }

    public TimeSpan Now { get; private set; }

    public List<Order> Pending { get; } = [];

    public List<RowToStore> Stored { get; } = [];

    /// <summary>How many generations make a segment.</summary>
    public int SegmentLength { get; set; } = 2;

    public IEnumerable<SendToNode> Work => Pending.OfType<SendToNode>().Where(send => send.Message is not WrapUp);

    public ActiveSweep Add(string yaml, Placement placement)
    {
        var sweep = new ActiveSweep(new SweepLedger(SweepFile.Parse(yaml, "test.yaml"), [])) { Placement = placement };
        Scheduler.Add(sweep);
        return sweep;
    }

    public void Join(string node, int simulators)
    {
        nodes[node] = (simulators, new BriefCache());
        Offer(node);
    }

    /// <summary>Time passes, and only these nodes answer the beacon.</summary>
    public void Wait(TimeSpan time, params string[] alive)
    {
        Now += time;
        foreach (var node in alive)
            Offer(node, dispatch: false);
        Scheduler.Reissue(Book.Expired(Now), Now);
        Scheduler.Dispatch(Now);
    }

    public void RunAll(Func<Order, bool>? which = null)
    {
        while (Pending.Find(order => which?.Invoke(order) ?? true) is { } order)
            CarryOut(order);
    }

    public void CarryOut(Order order)
    {
        Pending.Remove(order);
        switch (order)
        {
            case SendToNode { Message: SegmentWork work } send:
                var run = new Run(work.Run, work.From);
                run.Advance(
                    Math.Min(work.Target, run.Generation + SegmentLength),
                    TimeSpan.MaxValue,
                    CancellationToken.None
                );
                Scheduler.Done(send.Node, SimulatorActor.Finished(work, run), Now);
                break;
            case SendToNode { Message: UnitsWork work } send:
                Evaluate(send.Node, work);
                break;
            case StoreRow store:
                Stored.Add(store.Row);
                Scheduler.Stored(store);
                break;
            case LoadCheckpoint load:
                Scheduler.Loaded(
                    load.Run,
                    Stored.Last(row => row.Row.Config == load.Run.Config.Id && row.Row.Seed == load.Run.Seed).Checkpoint
                );
                break;
            case StartSpread { Work: var work }:
                spreads[work.Lease] = (work, new Run(work.Run, work.From));
                Plan(work.Lease);
                break;
            case FoldGeneration fold when spreads.TryGetValue(fold.Segment, out var spread):
                Fold(spread.Work, spread.Run, fold);
                break;
            case EndSpread end when spreads.Remove(end.Segment, out var spread):
                Scheduler.Done("leader", SimulatorActor.Finished(spread.Work, spread.Run), Now);
                break;
        }

        Scheduler.Dispatch(Now);
    }

    private void Offer(string node, bool dispatch = true)
    {
        var held = Work.Where(send => send.Node == node)
            .Select(send => send.Message is UnitsWork units ? units.Lease : ((SegmentWork)send.Message).Lease);
        Scheduler.Offered(node, new Offer { Simulators = nodes[node].Simulators, Leases = { held } }, Now);
        if (dispatch)
            Scheduler.Dispatch(Now);
    }

    private void Evaluate(string node, UnitsWork work)
    {
        if (nodes[node].Briefs.For(work) is not { } brief)
        {
            Scheduler.Declined(node, work.Lease, Now);
            return;
        }

        var optimizer = work.Run.Untrained();
        var tally = new Tally(optimizer.TallyLength);
        optimizer.Brief.Load(brief.Span);
        for (var unit = work.First; unit < work.First + work.Count; unit++)
            optimizer.Evaluate(work.Generation, unit, tally);
        Scheduler.Done(node, UnitsDone.Of(work.Lease, tally, 1e-3 * work.Count), Now);
    }

    private void Plan(long segment)
    {
        var run = spreads[segment].Run;
        run.Optimizer.Plan(run.Generation);
        Scheduler.Planned(
            new GenerationPlanned(
                segment,
                run.Generation,
                ByteString.CopyFrom(run.Optimizer.Brief.Save()),
                run.Optimizer.Units
            )
        );
    }

    private void Fold(SegmentWork work, Run run, FoldGeneration fold)
    {
        run.Tally.Clear();
        foreach (var tally in fold.Tallies)
            tally.AddTo(run.Tally);
        run.Optimizer.Fold(run.Generation, run.Tally);
        run.Completed(fold.Tallies.Sum(tally => tally.Seconds));
        if (run.Generation < work.Target && run.Generation % SegmentLength != 0)
            Plan(work.Lease);
        else if (spreads.Remove(work.Lease))
            Scheduler.Done("leader", SimulatorActor.Finished(work, run), Now);
    }
}
