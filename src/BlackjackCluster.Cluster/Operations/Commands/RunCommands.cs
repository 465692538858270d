using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cluster.Operations.Commands;

internal sealed record RunsCommand(string Name, RunStatus? Status, int Limit) : ResultsCommand(Name)
{
    public override IReply Answer(SweepResults results) => List(results, run => (Status ?? run.Status) == run.Status);

    public RunList List(SweepResults results, Func<RunResult, bool> isWanted)
    {
        var runs = results.OfAllStages.SelectMany(config => config.Runs).Where(isWanted).ToList();
        return new RunList(
            Name,
            runs.Count,
            [.. runs.Take(Limit).Select(run => Line(run, results.Details(run)))],
            results.Sweep.Problem.Unit,
            results.Sweep.RanksByEvGap ? null : results.Sweep.Objective.Title
        );
    }

    private static RunLine Line(RunResult run, RunDetails? details) =>
        new(
            run.Config.Id,
            run.Config.ToString(),
            run.Seed,
            Names.Of(run.Status),
            details?.Hands ?? 0,
            details?.Score?.Grade["ev"],
            details?.Score?.Grade["ev_greedy"],
            details?.Score?.Grade["amr"],
            details?.Failure,
            details?.Score?.Objective
        );
}

internal sealed record RegretCommand(string Name, string? Config, long? Seed, int Limit) : ResultsCommand(Name)
{
    /// <summary>The best run so far among those that the config's id, or its start, and the seed allow.</summary>
    public static RunResult Choose(SweepResults results, string? config, long? seed) =>
        RunFilter.BestScored(results.Sweep.Name, RunFilter.Matching(results, config, seed));

    public override IReply Answer(SweepResults results)
    {
        if (results.Sweep.Problem is not InfiniteShoe)
            return new Refusal(
                RefusalKind.BadInput,
                $"Only an infinite shoe has cells, and {Name} has the rules {results.Sweep.Problem}."
            );
        var run = Choose(results, Config, Seed);
        if (results.Policy(run) is not { } policy || results.Details(run) is not { } details)
            return new Refusal(RefusalKind.NotFound, $"{Name} has just been deleted.");

        return new RegretList(
            Name,
            run.Config.Id,
            run.Seed,
            details.Hands,
            run.Config.Shoe().Oracle.Score(policy).EvGapGreedy,
            [.. RegretLine.WorstFirst(policy).Take(Limit)]
        );
    }
}
