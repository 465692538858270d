using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Operations.Commands;

/// <summary>What <c>--config</c> and <c>--seed</c> mean, for the commands that are about one run.</summary>
internal static class RunFilter
{
    /// <summary>
    /// The runs that a config's id, or its start, and a seed allow, with the best config so far first.
    /// </summary>
    public static List<IGrouping<Config, RunResult>> Matching(SweepResults results, string? config, long? seed)
    {
        var name = results.Sweep.Name;
        var configs = results
            .OfAllStages.OrderBy(result => (!result.Runs[0].IsConfirming, result.Standing.OrderSoFar))
            .Where(result => result.Config.Id.StartsWith(config ?? "", StringComparison.OrdinalIgnoreCase))
            .ToList();
        var count = configs.DistinctBy(result => result.Config.Id).Count();
        if (count == 0 || (config is not null && count > 1))
            throw new RefusalException(
                RefusalKind.NotFound,
                $"{count} configs of {name} have an id that starts with '{config}'. "
                    + $"'bjc sweep runs {name}' lists the ids."
            );
        if (seed is { } wanted && results.Runs.All(run => run.Seed != wanted))
            throw new RefusalException(
                RefusalKind.NotFound,
                $"{name} has no seed {seed}. 'bjc sweep runs {name}' lists its runs."
            );
        var runs = configs.SelectMany(result => result.Runs).Where(run => (seed ?? run.Seed) == run.Seed);
        return [.. runs.GroupBy(run => run.Config)];
    }

    /// <summary>The best run of the first config that has a score.</summary>
    public static RunResult BestScored(string name, IEnumerable<IGrouping<Config, RunResult>> configs) =>
        configs
            .Select(runs => runs.Where(run => run.Loss is not null).MinBy(run => run.Loss))
            .OfType<RunResult>()
            .FirstOrDefault()
        ?? throw new RefusalException(
            RefusalKind.Unavailable,
            $"No such run of {name} has a checkpoint yet, or it has failed. See 'bjc sweep runs {name}'."
        );
}
