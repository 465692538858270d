using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using BlackjackCluster.Sweeps;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster;

/// <summary>The coordinator's face to the cluster. It tells the <see cref="Scheduler"/> what happens, and carries out its orders.</summary>
internal sealed class DispatcherActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan StragglerCheck = TimeSpan.FromMilliseconds(50);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<string, IActorRef> nodes = [];
    private readonly Dictionary<long, IActorRef> spreaders = [];
    private readonly List<(IActorRef Asker, string Settled)> askingForOverview = [];
    private readonly long term;
    private readonly ILogger log;
    private readonly TimeSpan beaconTime;
    private readonly IActorRef store;
    private readonly LeaseBook book;
    private readonly Scheduler scheduler;
    private readonly SweepBoard board;
    private readonly Overview totals;
    private TimeSpan? stopBy;

    public DispatcherActor(NodeContext node, long term)
    {
        (this.term, log, beaconTime) = (term, node.Log, node.Timing.Beacon);
        store = Context.ActorOf(
            Props.Create(() => new StoreActor(node.Store, term, log)).WithDispatcher(NodeHocon.OwnThread),
            "store"
        );

        // Nodes may still hold an earlier leader's leases, so the numbers must not meet.
        book = new LeaseBook(node.Timing.Lease, Random.Shared.NextInt64(1L << 62));
        scheduler = new Scheduler(book, node.Timing.Segment, CarryOut);
        board = new SweepBoard(scheduler, job => store.Tell(job), done => Context.Parent.Tell(done));
        totals = new Overview { Leader = HostAndPort.Of(cluster.SelfAddress).ToString() };
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private TimeSpan Now => Stopwatch.GetElapsedTime(started);

    private string From => NameOf(Sender.Path.Address);

    protected override void PostStop()
    {
        cluster.Unsubscribe(Self);
        foreach (var node in nodes.Values)
            node.Tell(new Beacon { Term = term, Stopping = true }, Self);
    }

    // Nothing here can be rebuilt in place, so a fault goes up to the coordinator, which recovers from the store.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    protected override void OnReceive(object message)
    {
        if (!OnWork(message) && !OnStore(message) && !OnCluster(message) && !OnControl(message))
            Unhandled(message);

        var now = Now;
        board.Review(now);
        if (stopBy is null)
            scheduler.Dispatch(now);
        else if (board.IsQuiet || now > stopBy)
            Context.Stop(Self);
        if ((scheduler.WatchesStragglers || stopBy is not null) && !Timers.IsTimerActive(nameof(LookAgain)))
            Timers.StartSingleTimer(nameof(LookAgain), new LookAgain(), StragglerCheck);
        foreach (
            var asking in askingForOverview.FindAll(asking =>
                !board.IsSettling(asking.Settled, now) || totals.StoreError.Length > 0
            )
        )
        {
            asking.Asker.Tell(Overview(now));
            askingForOverview.Remove(asking);
        }
    }

    private bool OnWork(object message)
    {
        switch (message)
        {
            case UnitsDone done:
                scheduler.Done(From, done, Now);
                break;
            case SegmentDone done:
                StopSpreader(done.Lease);
                scheduler.Done(From, done, Now);
                break;
            case GenerationPlanned plan:
                scheduler.Planned(plan);
                break;
            case WorkDeclined declined:
                scheduler.Declined(From, declined.Lease, Now);
                break;
            case WorkFailed failed:
                log.WorkFailed(From, failed.Cause);
                StopSpreader(failed.Lease);
                scheduler.Failed(From, failed, Now);
                break;
            case Offer offer:
                nodes[From] = Sender;
                scheduler.Offered(From, offer, Now);
                break;
            default:
                return message is LookAgain;
        }

        return true;
    }

    private bool OnStore(object message)
    {
        switch (message)
        {
            case RowsSaved saved:
                foreach (var stored in saved.Rows)
                    NoteStored(stored);
                break;
            case CheckpointRead read:
                Scheduler.Loaded(read.Run, read.Checkpoint);
                break;
            case LedgerRead read:
                board.Read(read, Now);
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

    private bool OnCluster(object message)
    {
        switch (message)
        {
            case Tick:
                Reissue(book.Expired(Now), "went silent");
                foreach (var member in cluster.State.Members.Except(cluster.State.Unreachable))
                    SendBeacon(member);
                foreach (var node in book.Nodes)
                    node.Rate.Sample(Now, node.HandsDone);
                foreach (var sweep in board.Active)
                    sweep.Rate.Sample(Now, sweep.Ledger.HandsDone);
                break;
            case ClusterEvent.UnreachableMember { Member: var member }:
                Reissue(book.Lose(NameOf(member.Address), left: false), "is unreachable");
                break;
            case ClusterEvent.MemberRemoved { Member: var member }:
                Reissue(book.Lose(NameOf(member.Address), left: true), "has left");
                nodes.Remove(NameOf(member.Address));
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                SendBeacon(member);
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
            case SweepChanged change:
                board.Change(change, Now);
                break;
            case CatalogRecovered:
                cluster.Subscribe(
                    Self,
                    ClusterEvent.InitialStateAsEvents,
                    typeof(ClusterEvent.IMemberEvent),
                    typeof(ClusterEvent.UnreachableMember)
                );
                Timers.StartPeriodicTimer(nameof(Tick), new Tick(), beaconTime);
                break;
            case StepDown:
                stopBy ??= Now + SweepBoard.WrapUpTime * 2;
                board.WrapUpAll();
                break;
            case SubmitSweep or SetSweepState or DeleteSweep or RowsDeleted or Deposed:
                Context.Parent.Forward(message);
                break;
            default:
                return false;
        }

        return true;
    }

    private void CarryOut(Order order)
    {
        switch (order)
        {
            case SendToNode send:
                nodes.GetValueOrDefault(send.Node)?.Tell(send.Message);
                break;
            case StoreRow row:
                store.Tell(new SaveRow(row));
                break;
            case LoadCheckpoint load:
                store.Tell(new ReadCheckpoint(load.Run));
                break;
            case StartSpread start:
                spreaders[start.Work.Lease] = Context.ActorOf(
                    Props.Create(() => new SpreadActor()).WithDispatcher(NodeHocon.OwnThread),
                    $"spread-{start.Work.Lease:x}"
                );
                spreaders[start.Work.Lease].Tell(start);
                break;
            case FoldGeneration fold:
                spreaders[fold.Segment].Tell(fold);
                break;
            case EndSpread end:
                spreaders.GetValueOrDefault(end.Segment)?.Tell(end);
                break;
        }
    }

    private void NoteStored(StoreRow stored)
    {
        var (name, row, checkpoint) = stored.Row;
        scheduler.Stored(stored);
        stored.Sweep.LastCheckpoint = DateTimeOffset.UtcNow;
        totals.CheckpointsStored++;
        totals.BytesStored += checkpoint.CalculateSize();
        if (row.Kind == RowKind.Crashed)
            log.RunFailed(name, row.Config, row.Seed, checkpoint.Record.Failure);
    }

    private void StopSpreader(long segment)
    {
        if (spreaders.Remove(segment, out var spreader))
            spreader.Tell(PoisonPill.Instance);
    }

    private void Reissue(List<Lease> leases, string why)
    {
        foreach (var lost in leases.CountBy(lease => lease.Node.Address))
            log.Reissuing(lost.Value, lost.Key, why);
        scheduler.Reissue(leases, Now);
    }

    private void SendBeacon(Member member)
    {
        if (member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up or MemberStatus.Leaving)
            Context.ActorSelection(NodeActor.PathAt(member.Address)).Tell(new Beacon { Term = term });
    }

    private Overview Overview(TimeSpan now)
    {
        var overview = totals.Clone();
        overview.LeasesReissued = scheduler.Reissued;
        overview.Sweeps.AddRange(board.Progress(now));
        overview.Nodes.AddRange(
            book.Nodes.Select(node => new NodeLoad
            {
                Address = node.Address,
                Simulators = node.Simulators,
                Busy = node.Leases,
                UnitsDone = node.UnitsDone,
                HandsDone = node.HandsDone,
                HandsPerSecond = node.Rate.PerSecond(now, node.HandsDone),
            })
        );
        return overview;
    }

    private string NameOf(Address address) =>
        address.HasLocalScope ? totals.Leader : HostAndPort.Of(address).ToString();

    private sealed record Tick : IDeadLetterSuppression;

    private sealed record LookAgain : IDeadLetterSuppression;
}
