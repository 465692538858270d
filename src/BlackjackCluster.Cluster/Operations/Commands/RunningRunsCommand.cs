using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Operations.Commands;

/// <summary>What <c>sweep runs --status</c> takes: a stored status, or those unfinished runs that are running.</summary>
internal enum StatusChoice
{
    Unfinished,
    Running,
    Finished,
    Pruned,
    Failed,
}

/// <summary>Lists the runs that simulators are working on, which only the leader knows.</summary>
internal sealed record RunningRunsCommand(string Name, int Limit) : OperatorCommand
{
    public override async Task<IReply> RunAsync(OperatorContext context)
    {
        var running = (await context.RunningRunsAsync(Name)).Runs.Select(run => (run.Config, run.Seed)).ToHashSet();
        var list = new RunsCommand(Name, Status: null, Limit).List(context.Results(Name), run =>
            running.Contains((run.Config.Id, run.Seed))
        );
        return list with
        {
            Runs = [.. list.Runs.Select(line => line with { Status = Names.Of(StatusChoice.Running) })],
        };
    }
}
