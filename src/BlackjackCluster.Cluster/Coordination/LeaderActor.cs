using Akka.Actor;
using Akka.Event;
using Akka.Pattern;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// The cluster singleton. It holds the store's lease, and while it does it keeps a coordinator running under a backoff
/// supervisor.
/// </summary>
internal sealed class LeaderActor : ReceiveActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly NodeContext node;
    private readonly TermFaults leaseFaults;
    private (long Number, IActorRef Coordinator)? term;
    private bool steppingDown;

    public LeaderActor(NodeContext node)
    {
        this.node = node;
        leaseFaults = new TermFaults(node);
        Receive<KeepLease>(_ =>
        {
            TryStore(Keep);
            Timers.StartSingleTimer(nameof(KeepLease), new KeepLease(), node.Timing.Lease / (term is null ? 20 : 5));
        });
        Receive<Deposed>(_ => EndTerm());
        Receive<Rejoin>(rejoin => node.Rejoin(rejoin.Reason));
        Receive<StepDown>(stepDown =>
        {
            steppingDown = true;
            if (term is { Coordinator: var coordinator })
            {
                coordinator.Tell(stepDown);
                Timers.StartSingleTimer(nameof(StepDown), PoisonPill.Instance, SweepBoard.WrapUpTime * 2.5);
            }
            else
            {
                Context.Stop(Self);
            }
        });
        Receive<Terminated>(_ => Context.Stop(Self), _ => steppingDown);
        Receive<Terminated>(_ => EndTerm());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(new KeepLease());

    protected override void PostStop()
    {
        if (term is { Number: var number })
            TryStore(() => node.Store.Lease.Renew(number, TimeSpan.Zero));
    }

    private void Keep()
    {
        if (term is { Number: var held })
        {
            if (!node.Store.Lease.Renew(held, node.Timing.Lease))
                EndTerm();
        }
        else if (
            node.Store.Lease.Claim(HostAndPort.Of(cluster.SelfAddress).ToString(), node.Timing.Lease) is { } claimed
        )
        {
            BeginTerm(claimed);
        }
        else if (node.Store.Lease.Holder() is { Writer.Place: var holder } && !Timers.IsTimerActive(nameof(Rejoin)))
        {
            // A dead leader's lease runs out before this timer does. One that lives on leads another cluster.
            Timers.StartSingleTimer(
                nameof(Rejoin),
                new Rejoin($"{holder} leads another cluster on this store"),
                node.Timing.Lease * 1.5
            );
        }
    }

    private void BeginTerm(long number)
    {
        Timers.Cancel(nameof(Rejoin));
        node.Log.Leading(number);
        var self = Self;
        var faults = new TermFaults(node);
        var options = Backoff
            .OnStop(
                Props.Create(() => new CoordinatorActor(node, number, self, faults)),
                "coordinator",
                minBackoff: TimeSpan.FromMilliseconds(500),
                maxBackoff: TimeSpan.FromSeconds(4),
                randomFactor: 0.2,
                maxNrOfRetries: -1
            )
            .WithSupervisorStrategy(faults.StopOnCrash())
            .WithFinalStopMessage(message => message is StepDown);
        term = (number, Context.Watch(Context.ActorOf(BackoffSupervisor.Props(options), $"term-{number}")));
    }

    private void EndTerm()
    {
        if (term is not { Coordinator: var coordinator })
            return;
        node.Log.Deposed();
        Context.Stop(Context.Unwatch(coordinator));
        term = null;
    }

    /// <summary>While the store is down nobody can take the lease either, and every write checks its term.</summary>
    private void TryStore(Action use)
    {
        try
        {
            use();
            leaseFaults.StoreWorks();
        }
        catch (Exception error)
        {
            leaseFaults.StoreFailed(error);
        }
    }

    private sealed record KeepLease : IDeadLetterSuppression;

    private sealed record Rejoin(string Reason);
}
