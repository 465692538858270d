using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Reports.Pages;

/// <summary>What a table of configs does not show by its figures, for the report and the terminal alike.</summary>
internal static class RankingNotes
{
    /// <summary>Such as <c>2 failed, over budget</c>. Empty if all its runs have finished as they should.</summary>
    public static string Troubles(ConfigSummary config) =>
        string.Join(
            ", ",
            config
                .Result.Runs.Where(run => run.Status != RunStatus.Finished)
                .CountBy(run => run.Status)
                .Select(status => $"{status.Value} {status.Key.Name()}")
                .Concat(config.Result.Standing.OverBudget ? ["over budget"] : [])
        );

    /// <summary>A sentence or two for each thing that is to be said of these configs.</summary>
    public static IEnumerable<string> Of(IReadOnlyList<ConfigSummary> configs)
    {
        if (First(config => config.Result.Standing.OverBudget) is var (over, othersOver))
        {
            yield return $"{over.Label} played {over.Hands:N0} {over.Config.Problem.Unit}, which is more than a quarter "
                + $"over its budget or rung, so it ranks after the configs that kept to theirs.{othersOver} "
                + "Smaller generations end closer to the budget.";
        }

        if (First(config => config.Repeats > 0) is var (repeating, othersRepeating))
        {
            yield return $"{repeating.Label} has {Plural.Of(repeating.Repeats, "seed")} with the very same curve as "
                + $"another.{othersRepeating} Seeds with equal curves count as one.";
        }

        if (First(config => config[Metric.IllegalShare.Name]?.Mean > 0) is var (illegal, othersIllegal))
        {
            yield return $"{illegal.Label} picks an illegal move in "
                + $"{100 * illegal[Metric.IllegalShare.Name]!.Mean:G3}% of its decisions, and is graded as standing "
                + $"there.{othersIllegal} See {Metric.IllegalShare.Name} in summary.csv.";
        }

        (ConfigSummary Config, string Others)? First(Func<ConfigSummary, bool> applies) =>
            configs.Where(applies).ToList() switch
            {
                [] => null,
                [var only] => (only, ""),
                var all => (all[0], $" The like holds for {Plural.Of(all.Count - 1, "more config")}."),
            };
    }
}
