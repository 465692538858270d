using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Sweeps.Searching;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// Leases work to the workers. It tells the <see cref="Scheduler"/> what happens, and carries out its orders.
/// </summary>
internal sealed class DispatcherActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan StragglerCheck = TimeSpan.FromMilliseconds(50);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Dictionary<long, IActorRef> planners = [];
    private readonly List<(IActorRef Asker, string Sweep)> askingForOverview = [];
    private readonly Tickets<StoreRow> saving = new();
    private readonly Tickets<RunInFlight> loading = new();
    private readonly Tickets<ActiveSweep> proposing = new();
    private readonly NodeContext node;
    private readonly long term;
    private readonly Props heartbeats;
    private readonly IActorRef store;
    private readonly IActorRef proposer;
    private readonly WorkerDirectory workers;
    private readonly FailureReporter failures;
    private readonly LeaseBook book;
    private readonly Scheduler scheduler;
    private readonly SweepBoard board;
    private readonly Overview totals;
    private TimeSpan? stopBy;

    /// <summary><paramref name="heartbeats"/> makes the child that finds workers, once the catalog is known.</summary>
    public DispatcherActor(NodeContext node, long term, string address, Props heartbeats)
    {
        this.node = node;
        this.term = term;
        this.heartbeats = heartbeats;
        var storeActor = Props.Create(() => new StoreActor(node, term)).WithDispatcher(NodeHocon.OwnThread);
        store = Context.ActorOf(storeActor, "store");
        proposer = Context.ActorOf(Props.Create<ProposerActor>().WithDispatcher(NodeHocon.OwnThread), "proposer");
        workers = new WorkerDirectory(address);
        failures = new FailureReporter(node.Log, node.Options.LogsNotices ? node.Log : NullLogger.Instance);

        // Workers may still hold an earlier leader's leases, so this one starts at a random number.
        book = new LeaseBook(node.Timing.Lease, Random.Shared.NextInt64(1L << 62));
        scheduler = new Scheduler(book, node.Timing.Segment, node.Options.TakesWorkers, CarryOut);
        board = new SweepBoard(
            scheduler,
            (entry, forgetCrashes) => store.Tell(new ReadLedger(entry, forgetCrashes)),
            (entry, figures) => Context.Parent.Tell(new SweepCompleted(entry, figures)),
            failures.SweepFailed
        );
        totals = new Overview { Leader = address };
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private TimeSpan Now => Stopwatch.GetElapsedTime(started);

    protected override void PostStop()
    {
        foreach (var worker in workers.All)
            worker.Tell(new Heartbeat { Term = term, Stopping = true }, Self);
    }

    // Nothing here can be rebuilt in place, so a fault goes up to the coordinator, which recovers from the store.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    protected override void OnReceive(object message)
    {
        if (!OnWork(message) && !OnStore(message) && !OnControl(message))
            Unhandled(message);

        var now = Now;
        board.Review(now);
        RequestProposals();
        if (stopBy is null)
            scheduler.Dispatch(now);
        else if (board.IsQuiet || now > stopBy)
            Context.Stop(Self);
        if ((scheduler.WatchesStragglers || stopBy is not null) && !Timers.IsTimerActive(nameof(LookAgain)))
            Timers.StartSingleTimer(nameof(LookAgain), new LookAgain(), StragglerCheck);
        AnswerOverviews(now);
    }

    private bool OnWork(object message)
    {
        switch (message)
        {
            case Offer or UnitsDone or SegmentDone or WorkDeclined or WorkFailed:
                if (message is Offer offer)
                    Meet(offer);
                if (workers.IdOf(Sender) is { } worker)
                    scheduler.Heard(worker, (IMessage)message, Now);
                break;
            case FileRequest request:
                // While the store fails, repeats would pile up in memory. The worker keeps asking.
                var lease = workers.IdOf(Sender) is { } asker ? book.Find(asker, request.Lease) : null;
                if (totals.StoreError.Length == 0 && ServeFile.For(lease, request) is { } job)
                    store.Tell(job);
                break;
            case Terminated gateway:
                if (workers.IdOf(gateway.ActorRef) is { } leaver)
                    Lose(new WorkerLost(leaver, Left: true));
                break;
            case WorkerLost lost:
                Lose(lost);
                break;
            case PlannerAnswered { News: var news }:
                if (news is not GenerationPlanned && planners.Remove(news.Segment, out var planner))
                    planner.Tell(PoisonPill.Instance);
                scheduler.Heard(news, Now);
                break;
            case Proposed proposed:
                Accept(proposing.Redeem(proposed.Ticket), proposed.Proposal);
                break;
            case Tick:
                OnTick(Now);
                break;
            default:
                return message is LookAgain or ProposalsSaved;
        }

        return true;
    }

    private bool OnStore(object message)
    {
        switch (message)
        {
            case RowsSaved saved:
                foreach (var ticket in saved.Tickets)
                    NoteStored(saving.Redeem(ticket));
                break;
            case RowRefused refused:
                scheduler.Refused(saving.Redeem(refused.Ticket), refused.Cause, Now);
                break;
            case FileServed served:
                workers.ActorOf(served.Worker)?.Tell(served.Answer);
                break;
            case CheckpointRead read:
                Scheduler.Loaded(loading.Redeem(read.Ticket), read.Checkpoint);
                break;
            case LedgerRead read:
                board.Read(read.Entry, read.Ledger, read.Unreadable, Now);
                break;
            case StoreHealth health:
                totals.StoreError = health.Error;
                break;
            case DeleteRows job:
                board.Remove(job.Name, Now);
                store.Tell(job);
                break;
            default:
                return false;
        }

        return true;
    }

    private bool OnControl(object message)
    {
        switch (message)
        {
            case GetOverview request:
                askingForOverview.Add((Sender, request.Settled));
                break;
            case GetRunningRuns request:
                Sender.Tell(Overviews.RunningRuns(request.Name, board, book));
                break;
            case SweepChanged change:
                board.Change(change.Entry, change.Submitted, Now);
                break;
            case CatalogRecovered:
                Context.ActorOf(heartbeats, "heartbeat");
                Timers.StartPeriodicTimer(nameof(Tick), new Tick(), node.Timing.Heartbeat);
                break;
            case StepDown:
                stopBy ??= Now + SweepBoard.WrapUpTime * 2;
                board.WrapUpAll();
                break;
            case RowsDeleted or Deposed:
                Context.Parent.Tell(message);
                break;
            default:
                return false;
        }

        return true;
    }

    private void Meet(Offer offer)
    {
        workers.Note(Sender, offer);

        // A dial-out worker is gone when its gateway is, with its connection or with the coordinator that it dialled.
        if (offer.Id.Length > 0)
            Context.Watch(Sender);
    }

    private void OnTick(TimeSpan now)
    {
        Reissue(book.Expired(now), "went silent");
        foreach (var worker in workers.OutsideCluster)
            worker.Tell(new Heartbeat { Term = term });
        foreach (var worker in book.Workers)
            worker.Rate.Sample(now, worker.HandsDone);
        foreach (var sweep in board.Active)
            sweep.Pace.Sample(now);
    }

    private void CarryOut(Order order)
    {
        switch (order)
        {
            case SendToWorker send:
                workers.ActorOf(send.Worker)?.Tell(send.Message);
                break;
            case StoreRow row:
                store.Tell(new SaveRow(saving.Issue(row), row.Row, StandsInForRefused: row.Run.WasRefused));
                break;
            case LoadCheckpoint { Run: var run }:
                var key = new RunKey(run.Sweep.Name, run.Config.Id, run.Seed);
                store.Tell(new ReadCheckpoint(loading.Issue(run), key, run.ReadLimit));
                break;
            case SpreadOrder spread:
                if (spread is StartSpread start)
                    planners.Add(start.Segment, StartPlanner(start.Work));
                planners.GetValueOrDefault(spread.Segment)?.Tell(spread);
                break;
            case ReportCrash crash:
                failures.Crashed(crash.Worker ?? totals.Leader, crash);
                break;
            case ReportSetAside report:
                failures.SetAside(report);
                break;
        }
    }

    private void RequestProposals()
    {
        foreach (var sweep in board.Active.Where(sweep => sweep.State == SweepState.Running))
        {
            while (sweep.Ledger.Searches.TakeRequest() is { } request)
                proposer.Tell(new Propose(proposing.Issue(sweep), request));
        }
    }

    /// <summary>
    /// A proposal's runs start before it is stored, since a lost proposal would be made again the same.
    /// </summary>
    private void Accept(ActiveSweep sweep, Proposal proposal)
    {
        if (!board.Active.Contains(sweep))
            return;
        store.Tell(new SaveProposal(sweep.Name, proposal));
        sweep.Ledger.Searches.Accept(proposal);
    }

    private IActorRef StartPlanner(SegmentWork work) =>
        Context.ActorOf(
            Props.Create(() => new SpreadActor(work, node.Log)).WithDispatcher(NodeHocon.OwnThread),
            $"spread-{work.Lease:x}"
        );

    private void NoteStored(StoreRow stored)
    {
        failures.Stored(stored);
        scheduler.Stored(stored);
        stored.Run.Sweep.LastCheckpoint = DateTimeOffset.UtcNow;
        totals.CheckpointsStored++;
        totals.BytesStored += stored.Row.Checkpoint.CalculateSize();
    }

    private void Lose(WorkerLost lost)
    {
        Reissue(book.Lose(lost.Id, lost.Left), lost.Left ? "has left" : "is unreachable");
        if (lost.Left)
            workers.Forget(lost.Id);
    }

    private void Reissue(List<Lease> leases, string why)
    {
        var lost = leases.Where(lease => !lease.IsUnclaimed);
        foreach (var (worker, count) in lost.CountBy(lease => lease.Worker.Id))
            node.Log.Reissuing(count, worker, why);
        scheduler.Reissue(leases, Now);
    }

    private void AnswerOverviews(TimeSpan now)
    {
        // While the store fails, a sweep may never settle.
        var due = askingForOverview.FindAll(asked =>
            totals.StoreError.Length > 0 || !board.IsSettling(asked.Sweep, now)
        );
        foreach (var asked in due)
        {
            asked.Asker.Tell(Overviews.Of(totals, board, book, scheduler.Reissued, asked.Sweep, now));
            askingForOverview.Remove(asked);
        }
    }

    private sealed record Tick : IDeadLetterSuppression;

    private sealed record LookAgain : IDeadLetterSuppression;
}
