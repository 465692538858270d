using System.Diagnostics;
using BlackjackCluster.Cli.Client;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Server.Hosting;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cli.Nodes;

/// <summary>A node and its HTTP port, running in this process until it is disposed.</summary>
internal sealed class NodeHost : IAsyncDisposable
{
    /// <summary>Long enough to start on a busy machine.</summary>
    private static readonly TimeSpan QuietWait = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan ShortRun = TimeSpan.FromSeconds(2);

    private static readonly Refusal NoLeader = new(RefusalKind.Unavailable, "this process does not lead its store yet");

    private readonly CancellationTokenSource stop = new();
    private readonly Task running;
    private readonly Task serving;

    public NodeHost(NodeOptions options, HostAndPort? apiListen, NodeExtension? extension = null)
    {
        Node = new OperatedNode(
            options with
            {
                Export = (results, folder, allPolicies) => ResultsFolder.Write(results, folder, allPolicies),
            },
            extension
        );

        // Each takes a good part of a second to start, so they start side by side.
        running = Task.Run(() => Node.RunAsync(stop.Token));
        serving = apiListen is null ? running : Task.Run(() => ServeAsync(apiListen));
    }

    public OperatedNode Node { get; }

    private ILogger Log => Node.Options.Logging.CreateLogger(HostAndPort.SystemName);

    /// <summary>Completes when the node has been told to leave, and throws if it or its port has failed.</summary>
    public async Task EndedAsync(CancellationToken interrupt) =>
        await await Task.WhenAny(running, serving).WaitAsync(interrupt);

    /// <summary>Waits a moment, and throws if the node has ended meanwhile.</summary>
    public async Task PauseAsync(CancellationToken interrupt)
    {
        await Task.Delay(20, interrupt);
        if (!running.IsCompleted && !serving.IsCompleted)
            return;
        await EndedAsync(interrupt);
        throw new IOException("This node was told to leave the cluster. Its work is stored.");
    }

    /// <summary>Asks once a leader is there, and again for as long as none answers. A long wait is explained.</summary>
    public async Task<IReply> AskPatientlyAsync(OperatorCommand command, CancellationToken interrupt)
    {
        var waited = Stopwatch.StartNew();
        string? reported = null;
        while (true)
        {
            var reply = Node.IsReady ? await Node.AskAsync(command, interrupt) : NoLeader;
            if (reply is not Refusal { Kind: RefusalKind.Unavailable, Error: var reason })
                return reply;
            if (waited.Elapsed > QuietWait && reason != reported)
            {
                Log.StillWaiting(reason);
                reported = reason;
            }

            await PauseAsync(interrupt);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(running, serving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Node.Options.Logging.Dispose();
        stop.Dispose();
    }

    private async Task ServeAsync(HostAndPort listen)
    {
        using var port = new ApiPort(listen);
        await using var announcement = Node.Options.Store is { } store
            ? LocalCoordinators.Announce(port.Address, Node.Options.Key, store)
            : null;
        var bound = listen with { Port = port.Address.Port };
        Log.Serving(bound);

        // A short run is over before anyone calls, and starting the server would be a tenth of its time.
        var waited = Stopwatch.StartNew();
        while (!Node.Options.ResumesStoredSweeps && !port.HasCaller && waited.Elapsed < ShortRun)
        {
            if (await Task.WhenAny(running, Task.Delay(50)) == running)
                break;
        }

        await using var api = running.IsCompleted ? null : await ApiServer.StartAsync(Node, port);

        // Dial-out workers return their last checkpoints through this port, so it closes after the node.
        await running;
    }
}
