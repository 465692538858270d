using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Simulators;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>
/// Stands in for the network and the clock between the real scheduler, planners and job runners. Orders wait in
/// <see cref="Pending"/> until a test carries them out, in any order, twice, or never.
/// </summary>
internal sealed class SteppedCluster : ISegmentRunner
{
    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(10);

    private readonly Dictionary<long, SpreadPlanner> planners = [];
    private readonly Dictionary<string, (Offer Offer, UnitInputsCache Inputs)> workers = [];
    private readonly JobRunner jobs;

    /// <param name="segmentTime">How long spread segments last. With zero, each is one generation.</param>
    /// <param name="takesWorkers">False stands for a <c>bjc run</c> that listens for none.</param>
    public SteppedCluster(TimeSpan? segmentTime = null, bool takesWorkers = true)
    {
        jobs = new JobRunner(this);
        Scheduler = new Scheduler(Book, segmentTime ?? TimeSpan.FromHours(1), takesWorkers, Pending.Add);
    }

    public LeaseBook Book { get; } = new(LeaseTime, 0);

    public Scheduler Scheduler { get; }

    public TimeSpan Now { get; private set; }

    public List<Order> Pending { get; } = [];

    public List<RowToStore> Stored { get; } = [];

    /// <summary>How many generations make a whole segment.</summary>
    public int SegmentLength { get; set; } = 2;

    public IEnumerable<SendToWorker> Work => Pending.OfType<SendToWorker>().Where(send => send.Message is not WrapUp);

    public static long LeaseOf(SendToWorker send) =>
        send.Message is UnitsWork units ? units.Lease : ((SegmentWork)send.Message).Lease;

    public ActiveSweep Add(string yaml, Placement placement)
    {
        var sweep = new ActiveSweep(new SweepLedger(SweepFile.Parse(yaml, "test.yaml"), [])) { Placement = placement };
        Scheduler.Add(sweep);
        return sweep;
    }

    public void Join(string worker, int simulators, IEnumerable<string>? abilities = null, string key = "")
    {
        var offer = new Offer
        {
            Simulators = simulators,
            Abilities = { abilities ?? Abilities.BuiltIn },
            Key = key,
        };
        workers[worker] = (offer, new UnitInputsCache());
        Answer(worker, OfferOf(worker));
    }

    /// <summary>Time passes, and only these workers answer the heartbeat.</summary>
    public void Wait(TimeSpan time, params string[] alive)
    {
        Now += time;
        foreach (var worker in alive)
            Scheduler.Heard(worker, OfferOf(worker), Now);
        Scheduler.Reissue(Book.Expired(Now), Now);
        Scheduler.Dispatch(Now);
    }

    public void Answer(string worker, IMessage answer)
    {
        Scheduler.Heard(worker, answer, Now);
        Scheduler.Dispatch(Now);
    }

    public void Throw(SendToWorker send, WorkFailed? failure = null)
    {
        Pending.Remove(send);
        failure ??= new WorkFailed { Cause = "boom" };
        failure.Lease = LeaseOf(send);
        Answer(send.Worker, failure);
    }

    /// <summary>Answers a command's segment with this record, and stores the row.</summary>
    public void Finish(SendToWorker send, RunRecord record)
    {
        Pending.Remove(send);
        Answer(
            send.Worker,
            new SegmentDone
            {
                Lease = LeaseOf(send),
                Checkpoint = new Checkpoint { Record = record },
            }
        );
        RunAll(order => order is StoreRow);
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
            case SendToWorker { Message: not WrapUp } send:
                Scheduler.Heard(send.Worker, Compute(send), Now);
                break;
            case StoreRow store:
                Stored.Add(store.Row);
                Scheduler.Stored(store);
                break;
            case LoadCheckpoint { Run: var run }:
                var last = Stored.Last(row => row.Row.Config == run.Config.Id && row.Row.Seed == run.Seed);
                Scheduler.Loaded(run, last.Checkpoint);
                break;
            case SpreadOrder spread:
                if (spread is StartSpread start)
                    planners[start.Segment] = new SpreadPlanner(start.Work);
                if (planners[spread.Segment].Answer(spread) is { } news)
                    Scheduler.Heard(news, Now);
                break;
        }

        Scheduler.Dispatch(Now);
    }

    public IMessage Compute(SendToWorker send)
    {
        var inputs = send.Message is UnitsWork units ? workers[send.Worker].Inputs.For(units) : null;
        if (send.Message is UnitsWork && inputs is null)
            return new WorkDeclined { Lease = LeaseOf(send) };
        var answer = jobs.Answer(new Job(LeaseOf(send), send.Message, inputs, CancellationToken.None));

        // Measured times would make the scheduler's choices differ from one run of a test to the next.
        if (answer is UnitsDone done)
            done.Seconds = 1e-3 * ((UnitsWork)send.Message).Count;
        return answer;
    }

    SegmentResult ISegmentRunner.Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit)
    {
        var run = new Run(spec, from);
        run.Advance(Math.Min(limit.Target, run.Generation + SegmentLength), TimeSpan.MaxValue, limit.WrapUp);
        return run.Finish(limit.Target);
    }

    private Offer OfferOf(string worker) =>
        new(workers[worker].Offer) { Leases = { Work.Where(send => send.Worker == worker).Select(LeaseOf) } };
}
