using BlackjackCluster.Cluster;
using BlackjackCluster.Reports;

namespace BlackjackCluster.Cli;

/// <summary>A node and its HTTP port, running in this process until it is disposed.</summary>
internal sealed class NodeHost : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task running,
        serving;

    public NodeHost(NodeOptions options, HostAndPort? apiListen)
    {
        Node = new ClusterNode(
            options with
            {
                Export = (results, folder, allPolicies) => ResultsFolder.Write(results, folder, allPolicies),
            }
        );

        // Each takes a good part of a second to start, so they start side by side.
        running = Task.Run(() => Node.RunAsync(stop.Token));
        serving = Task.Run(() => apiListen is null ? Task.Delay(Timeout.Infinite, stop.Token) : ServeAsync(apiListen));
    }

    public ClusterNode Node { get; }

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

    /// <summary>Asks once a leader is there, and again for as long as none answers.</summary>
    public async Task<IReply> AskPatientlyAsync(OperatorCommand command, CancellationToken interrupt)
    {
        for (; ; await PauseAsync(interrupt))
        {
            if (
                Node.IsReady
                && await Node.AskAsync(command, interrupt)
                    is not Refusal { Kind: RefusalKind.Unavailable }
                        and var reply
            )
                return reply;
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
        await using var api = await ApiServer.StartAsync(Node, listen);
        await using var announcement = Node.Options.Store is { } store
            ? LocalCoordinators.Announce(api.Address, Node.Options.Key, store)
            : null;
        var log = Node.Options.Logging.CreateLogger(HostAndPort.SystemName);
        var bound = listen with { Port = api.Address.Port };
        log.Serving(bound);
        await Task.Delay(Timeout.Infinite, stop.Token);
    }
}
