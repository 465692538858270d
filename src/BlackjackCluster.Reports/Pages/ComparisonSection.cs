using BlackjackCluster.Analysis;
using BlackjackCluster.Sweeps;
using static BlackjackCluster.Reports.Numbers;

namespace BlackjackCluster.Reports;

/// <summary>The optimizer comparison as part of a page.</summary>
internal static class ComparisonSection
{
    private const int MostRows = 12;

    public static void AddTo(Page page, SweepResults results, SweepSummary summary)
    {
        var scored = summary.Configs.Where(config => config.Scores.Count > 0).ToList();

        // Each method keeps its best row, however far down that is.
        var shown = scored
            .DistinctBy(config => config.Config.Method.Name)
            .UnionBy(scored, config => config.Rank)
            .Take(MostRows)
            .OrderBy(config => config.Rank)
            .ToList();
        if (shown.Count == 0)
            return;
        var oracle = Oracle.For(shown[0].Config.Rules);
        page.Section("Comparison");
        page.Text(
            $"Configs rank by the interquartile mean of their {ParameterFigures.GapName(results.Sweep)} to the oracle"
                + (
                    results.Runs.All(run => run.Status == RunStatus.Finished)
                        ? ". "
                        : ", with those that are unfinished, were pruned or have failed runs below the others. "
                )
                + (
                    shown.Count < scored.Count
                        ? $"These are {shown.Count} of {scored.Count:N0}: the best, and the best of each method. summary.csv has them all. "
                        : ""
                )
                + $"Under {oracle.Cells.Rules} the oracle's EV is {Fixed(oracle.Ev, 6)}, and chance matches it in {Percent(oracle.ChanceOfAll)} of all cells "
                + $"and {Percent(oracle.ChanceOfReachable)} of those that can occur."
                + (
                    results.Sweep.Seeds.Count > 1
                        ? " The tables give means over seeds, each above its bootstrap 95% interval."
                        : ""
                )
        );
        page.Figure(
            "comparison",
            ComparisonFigure.Of(shown),
            "EV is that of the policy as it samples its moves. Match is the share of cells where its greedy move is the oracle's."
        );
        page.Table(
            2,
            ["rank", "config", "seeds", "hands", "EV", "greedy EV", "EV gap", "greedy gap", "median hands to 95%"],
            shown.Select(config =>
                new Html[]
                {
                    $"{config.Rank}",
                    Html.Of(
                        $"<div class=\"label\">{config.Label}<small>{config.Config.Id}{Troubles(config)}</small></div>"
                    ),
                    $"{config.Scores.Count}",
                    Short(config.Hands),
                    Cell(config, Metric.Ev),
                    Cell(config, Metric.EvGreedy),
                    Cell(config, Metric.EvGap),
                    Cell(config, Metric.EvGapGreedy),
                    HandsTo(
                        [
                            .. config
                                .Result.Runs.Where(run => run.Gap is not null)
                                .Take(DrawnConfig.MostSeeds)
                                .Select(run => results.Details(run)!),
                        ],
                        0.95
                    ),
                }
            )
        );

        var perCell = Metric.All.SkipWhile(metric => metric != Metric.Amr).ToList();
        Html PerCell(ConfigSummary config, Metric metric) =>
            metric == Metric.Amr || metric == Metric.AmrReachable
                ? Cell(config, metric, share => Percent(share))
                : Cell(config, metric, regret => Fixed(regret, 3));
        page.Table(
            2,
            [
                "rank",
                "method",
                "match, all cells",
                "match, reachable",
                "mean regret, all cells",
                "worst regret, all cells",
                "mean regret, reachable",
                "worst regret, reachable",
            ],
            shown.Select(config =>
                (Html[])
                    [$"{config.Rank}", config.Config.Method.Name, .. perCell.Select(metric => PerCell(config, metric))]
            )
        );
        if (shown.Count < scored.Count)
            page.Figure(
                "ranking",
                ParameterFigures.Ranking(results),
                "A curve that stays low belongs to a method that needs little tuning. Pruned and unfinished configs count with the gap that they had reached."
            );
    }

    /// <summary>The median of the hands that runs took to close a share of the gap, where a run that never did counts as slowest.</summary>
    public static Html HandsTo(IReadOnlyList<RunDetails> runs, double share)
    {
        List<long> hands =
        [
            .. runs.Where(run => run.Score is not null).Select(run => run.HandsTo(share)).OfType<long>().Order(),
        ];
        if (hands.Count == 0)
            return runs.Count == 0 ? None : "never";
        var median = runs.Count / 2 < hands.Count ? Short(hands[runs.Count / 2]) : "never";
        return hands.Count == runs.Count
            ? median
            : Html.Of($"{median}<small>{hands.Count} of {runs.Count} got there</small>");
    }

    private static string Troubles(ConfigSummary config) =>
        string.Concat(
            config
                .Result.Runs.Where(run => run.Status != RunStatus.Finished)
                .CountBy(run => run.Status)
                .Select(status => $", {status.Value} {status.Key.Name()}")
        );

    private static Html Cell(ConfigSummary config, Metric metric, Func<double, string>? format = null)
    {
        format ??= value => Fixed(value, 4);
        var estimate = config[metric]!;
        return estimate.MeanInterval is { } interval
            ? Html.Of($"{format(estimate.Mean)}<small>{format(interval.Low)}, {format(interval.High)}</small>")
            : format(estimate.Mean);
    }
}
