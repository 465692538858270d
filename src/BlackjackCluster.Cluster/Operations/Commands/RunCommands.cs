using BlackjackCluster.Analysis;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cluster;

internal sealed record RunsCommand(string Name, RunStatus? Status, int Limit) : OperatorCommand
{
    public override Task<IReply> RunAsync(OperatorDesk desk)
    {
        var results = desk.Results(Name);
        var runs = results
            .BestFirst.SelectMany(config => config.Runs)
            .Where(run => (Status ?? run.Status) == run.Status)
            .ToList();
        return Task.FromResult<IReply>(
            new RunList(Name, runs.Count, [.. runs.Take(Limit).Select(run => Line(run, results.Details(run)))])
        );
    }

    private static RunLine Line(RunResult run, RunDetails? details) =>
        new(
            run.Config.Id,
            run.Config.ToString(),
            run.Seed,
            Names.Of(run.Status),
            details?.Hands ?? 0,
            details?.Score?.Ev,
            details?.Score?.EvGreedy,
            details?.Score?.AllCells.MatchRate,
            details?.Failure
        );
}

internal sealed record RegretCommand(string Name, string? Config, long? Seed, int Limit) : OperatorCommand
{
    /// <summary>The best run so far among those that the config's id, or its start, and the seed allow.</summary>
    public static RunResult Choose(SweepResults results, string? config, long? seed)
    {
        var name = results.Sweep.Name;
        var configs = results
            .BestFirst.OrderBy(result => result.Standing.OrderSoFar)
            .Where(result => result.Config.Id.StartsWith(config ?? "", StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (configs.Count == 0 || (config is not null && configs.Count > 1))
            throw new RefusalException(
                RefusalKind.NotFound,
                $"{configs.Count} configs of {name} have an id that starts with '{config}'. 'bjc sweep runs {name}' lists the ids."
            );
        if (seed is { } wanted && !results.Sweep.Seeds.Contains(wanted))
            throw new RefusalException(
                RefusalKind.NotFound,
                $"{name} has no seed {seed}. 'bjc sweep runs {name}' lists its runs."
            );
        return configs
            .Select(result =>
                result.Runs.Where(run => run.Gap is not null && (seed ?? run.Seed) == run.Seed).MinBy(run => run.Gap)
            )
            .FirstOrDefault(run => run is not null)
            ?? throw new RefusalException(
                RefusalKind.Unavailable,
                $"No such run of {name} has a checkpoint yet, or it has failed. See 'bjc sweep runs {name}'."
            );
    }

    public override Task<IReply> RunAsync(OperatorDesk desk)
    {
        var results = desk.Results(Name);
        var run = Choose(results, Config, Seed);
        if (results.Policy(run) is not { } policy || results.Details(run) is not { } details)
            return Task.FromResult<IReply>(new Refusal(RefusalKind.NotFound, $"{Name} has just been deleted."));

        var oracle = Oracle.For(run.Config.Rules);
        var visits = oracle.VisitRates(policy);
        var worst = Enumerable
            .Range(0, policy.Cells.ReachableCount)
            .Select(cell =>
                RegretLine.Of(
                    policy.Cells[cell],
                    policy.GreedyMove(cell),
                    oracle.Policy.GreedyMove(cell),
                    oracle.Regret(cell, policy.GreedyMove(cell)),
                    visits[cell]
                )
            )
            .Where(line => line.Regret > 0)
            .OrderByDescending(line => line.Regret)
            .ThenByDescending(line => line.VisitRate);
        return Task.FromResult<IReply>(
            new RegretList(
                Name,
                run.Config.Id,
                run.Seed,
                details.Hands,
                oracle.Score(policy).EvGapGreedy,
                [.. worst.Take(Limit)]
            )
        );
    }
}
