using System.Diagnostics;
using System.Net.WebSockets;
using Akka;
using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting.Logging;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Simulators;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>
/// The life of <c>worker --connect</c>. It has a member's simulators in an actor system without a port, and keeps one
/// connection to some coordinator.
/// </summary>
internal sealed class DialOutWorker
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(250);

    private readonly NodeContext node;
    private readonly DialOutOptions options;
    private readonly IActorRef simulators;
    private readonly IActorRef uplink;
    private readonly TaskCompletionSource dismissed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<HostAndPort, string> reported = [];
    private Versions? coordinatorVersions;

    private DialOutWorker(ActorSystem system, NodeContext node)
    {
        this.node = node;
        options = node.Options.DialOut!;
        simulators = system.ActorOf(Props.Create(() => new NodeActor(node)), NodeActor.Name);
        uplink = system.ActorOf(Props.Create(() => new UplinkActor()), "uplink");
    }

    /// <summary>Runs until stopped or told to leave, and then hands back its work.</summary>
    /// <exception cref="IOException">A coordinator has another key or version, or refuses this key.</exception>
    public static async Task RunAsync(NodeContext node, Config settings, CancellationToken stop)
    {
        var system = StartSystem(node.Options, settings);
        try
        {
            await new DialOutWorker(system, node).KeepConnectedAsync(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Between connections there is nobody to hand work back to.
        }
        finally
        {
            await system.Terminate();
        }
    }

    private static ActorSystem StartSystem(NodeOptions options, Config settings)
    {
        try
        {
            return LocalSystem.Start(settings, new LoggerFactorySetup(options.Logging));
        }
        catch (Exception error) when (options.Hocon.Length > 0)
        {
            throw HoconOverride.Rejected(error);
        }
    }

    private async Task KeepConnectedAsync(CancellationToken stop)
    {
        var pause = ShortestPause;
        while (true)
        {
            foreach (var address in options.Coordinators)
            {
                using var socket = await TryDialAsync(address, stop);
                if (socket is null)
                    continue;
                var connected = Stopwatch.StartNew();
                if (await ServeAsync(socket, address, stop) is not { } reason)
                    return;
                node.Log.Disconnected(address, reason);
                if (connected.Elapsed > node.Timing.Lease)
                    pause = ShortestPause;
            }

            // A thousand workers that lose one coordinator must not all come back in the same instant.
            await Task.Delay(pause * (0.5 + Random.Shared.NextDouble()), stop);
            pause = TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, node.Timing.Lease.Ticks / 2));
        }
    }

    private async Task<WebSocket?> TryDialAsync(HostAndPort address, CancellationToken stop)
    {
        try
        {
            var socket = await Dialler.DialAsync(address, options.Key, stop);
            reported.Clear();
            return socket;
        }
        catch (DialFailedException failure)
        {
            if (reported.GetValueOrDefault(address) != failure.Message)
                node.Log.Waiting($"{address} {failure.Message}");
            reported[address] = failure.Message;
            return null;
        }
    }

    /// <summary>Returns why the connection was lost, or null once this worker has left.</summary>
    private async Task<string?> ServeAsync(WebSocket socket, HostAndPort address, CancellationToken stop)
    {
        var link = new FrameLink(socket, FrameCodec.Up, FrameCodec.Down, node.Timing.Lease);
        link.Send(Versions.Own.ToHello());
        await UseAsync(link);
        var running = link.RunAsync(message => Received(message, address));
        Task ending = Task.WhenAny(running, dismissed.Task);
        await ending.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var leaves = stop.IsCancellationRequested || dismissed.Task.IsCompleted;
        if (leaves)
        {
            // A generation that outlasts the wait is computed again elsewhere, which is no fault.
            Task draining = simulators.Ask<Done>(new Drain(), SweepBoard.WrapUpTime * 2, CancellationToken.None);
            await draining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await UseAsync(null);
        link.Close("this worker is leaving");
        var reason = await running;
        simulators.Tell(new Heartbeat { Stopping = true }, uplink);
        coordinatorVersions?.RequireOwn(address);
        return leaves ? null : reason;
    }

    private Task<Done> UseAsync(FrameLink? link) => uplink.Ask<Done>(new UseLink(link));

    private ValueTask Received(IMessage message, HostAndPort address)
    {
        switch (message)
        {
            case Welcome welcome:
                coordinatorVersions = Versions.Of(welcome);
                if (coordinatorVersions == Versions.Own)
                    node.Log.Connected(address, node.Options.Threads);
                break;
            case Dismiss:
                dismissed.TrySetResult();
                break;
            default:
                simulators.Tell(message, uplink);
                break;
        }

        return ValueTask.CompletedTask;
    }
}
