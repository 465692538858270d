using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>The answer is the new <see cref="GatewayActor"/>.</summary>
internal sealed record OpenGateway(WorkerId Id, FrameLink Link);

/// <summary>The parent of a coordinator's gateways. It tells them of a new leader, and of revoked keys.</summary>
internal sealed class GatewaysActor : ReceiveActor, IWithTimers
{
    public const string Name = "gateways";

    private readonly NodeContext node;
    private IActorRef? leader;
    private Task reading = Task.CompletedTask;

    public GatewaysActor(NodeContext node)
    {
        this.node = node;
        Receive<OpenGateway>(open =>
        {
            var gateway = Props.Create(() => new GatewayActor(node, open.Id, open.Link));
            Sender.Tell(Context.ActorOf(gateway, open.Id.Connection));
            if (!Timers.IsTimerActive(nameof(Tick)))
                Timers.StartPeriodicTimer(nameof(Tick), new Tick(), node.Timing.Heartbeat);
        });
        Receive<Tick>(_ => Look());
        Receive<KeysRevoked>(TellAll);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Passes an operator's order to the gateway of this worker, if that coordinator has it.</summary>
    public static void Dismiss(ActorSystem system, Address coordinator, WorkerId worker, bool leave) =>
        system
            .ActorSelection(new RootActorPath(coordinator) / "user" / Name / $"{worker.Connection}*")
            .Tell(new Dismiss { Leave = leave });

    // A gateway cannot be rebuilt without its worker, which dials again.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    private static void TellAll(object message)
    {
        foreach (var gateway in Context.GetChildren())
            gateway.Tell(message);
    }

    private void Look()
    {
        if (!Context.GetChildren().Any())
        {
            Timers.Cancel(nameof(Tick));
            return;
        }

        var current = node.Leader.Current?.Dispatcher;
        if (current is not null && !current.Equals(leader))
            TellAll(new MeetLeader());
        leader = current;

        var self = Self;
        if (reading.IsCompleted)
            reading = Task.Run(() => ReadRevoked(self));
    }

    /// <summary>Another coordinator may have revoked a key.</summary>
    private void ReadRevoked(IActorRef self)
    {
        try
        {
            if (RevokedKeys.Read(node.Store.Database, node.Options.Key) is { Count: > 0 } ids)
                self.Tell(new KeysRevoked(ids));
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            // The leader reports an outage, and no key can be revoked during one.
            if (!StoreErrors.MayPass(error))
                node.Fail(StoreErrors.Unusable(node.Store.Database, error));
        }
    }

    private sealed record Tick : IDeadLetterSuppression;
}
