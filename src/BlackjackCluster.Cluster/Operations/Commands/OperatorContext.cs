using System.Diagnostics;
using Akka.Actor;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Results;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Operations.Commands;

/// <summary>What commands work with: this node, its store, and the leader, which may be another node.</summary>
internal sealed class OperatorContext(ExtendedActorSystem system, NodeContext node)
{
    /// <summary>For changes, which wait for the store.</summary>
    public static readonly TimeSpan LongWait = TimeSpan.FromSeconds(60);

    public static readonly TimeSpan ShortWait = TimeSpan.FromSeconds(4);

    private static readonly TimeSpan LeaderCheck = TimeSpan.FromMilliseconds(500);

    public ExtendedActorSystem System => system;

    public NodeContext Node => node;

    public Akka.Cluster.Cluster Cluster => Akka.Cluster.Cluster.Get(system);

    public Task<Overview> OverviewAsync(TimeSpan wait, string settled = "") =>
        AskLeaderAsync<Overview>(leader => leader.Dispatcher, new GetOverview { Settled = settled }, wait);

    public Task<RunningRuns> RunningRunsAsync(string name) =>
        AskLeaderAsync<RunningRuns>(leader => leader.Dispatcher, new GetRunningRuns { Name = name }, ShortWait);

    /// <summary>Sends a change to the leader's coordinator actor, which answers once its journal has it.</summary>
    public Task<Accepted> ChangeAsync(IMessage change, TimeSpan wait) =>
        AskLeaderAsync<Accepted>(leader => system.Provider.ResolveActorRef(leader.Coordinator), change, wait);

    public async Task<SweepStatus> StatusAsync(string name, TimeSpan wait)
    {
        var overview = await OverviewAsync(wait, name);
        return overview.Sweeps.FirstOrDefault(sweep => sweep.Name == name) is { } progress
            ? SweepStatus.Of(progress, overview.StoreError)
            : throw new RefusalException(
                RefusalKind.NotFound,
                Catalog.Unknown(name, [.. overview.Sweeps.Select(sweep => sweep.Name)])
            );
    }

    public SweepResults Results(string name) => Results(node.Store.Results, name);

    /// <summary>Reads a sweep's results, and refuses a name that the store does not have.</summary>
    public static SweepResults Results(Func<string, SweepResults> read, string name)
    {
        try
        {
            return read(name);
        }
        catch (BadInputException error)
        {
            throw new RefusalException(RefusalKind.NotFound, error.Message);
        }
    }

    private async Task<T> AskLeaderAsync<T>(Func<KnownLeader, IActorRef> recipient, IMessage request, TimeSpan wait)
    {
        for (
            var start = Stopwatch.GetTimestamp();
            node.Leader.Current is null && Stopwatch.GetElapsedTime(start) < ShortWait / 2;

        )
            await Task.Delay(20);
        try
        {
            var leader = node.Leader.Current
                ?? throw new RefusalException(
                    RefusalKind.Unavailable,
                    "No coordinator leads at present. Try again shortly, or see 'bjc log tail' for the cause."
                );
            var asking = recipient(leader).Ask<IMessage>(request, wait);
            while (await Task.WhenAny(asking, Task.Delay(LeaderCheck)) != asking)
            {
                if (!leader.Dispatcher.Equals(node.Leader.Current?.Dispatcher))
                    throw new AskTimeoutException("The leader has changed.");
            }

            var answer = await asking;
            return answer is Refused refused
                ? throw new RefusalException((RefusalKind)refused.Kind, refused.Reason)
                : (T)answer;
        }
        catch (AskTimeoutException)
        {
            throw new RefusalException(
                RefusalKind.Unavailable,
                "The leading coordinator did not answer. It or its store may be down: see 'bjc log tail'. "
                    + "The command is safe to repeat."
            );
        }
    }
}
