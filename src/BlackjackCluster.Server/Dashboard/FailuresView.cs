using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>How many of a sweep's runs failed, and the causes of the first few.</summary>
internal sealed record FailuresView(string Sweep, int Count, IReadOnlyList<(string? Cause, string Runs)> Causes)
{
    public const int MostShown = 20;

    public static FailuresView Of(SweepResults results, ConfigLabels labels)
    {
        var failed = results.Runs.Where(run => run.Status == RunStatus.Failed).ToList();
        var causes = failed
            .Take(MostShown)
            .GroupBy(run => results.Details(run)?.Failure)
            .Select(runs => (runs.Key, string.Join("; ", runs.GroupBy(run => run.Config).Select(SeedsOf))));
        return new FailuresView(results.Sweep.Name, failed.Count, [.. causes]);

        string SeedsOf(IGrouping<Config, RunResult> runs)
        {
            var seeds = string.Join(", ", runs.Select(run => run.Seed));
            return $"{labels.Of(runs.Key)}, {(runs.Count() == 1 ? "seed" : "seeds")} {seeds}";
        }
    }
}
