using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using static BlackjackCluster.Reports.Pages.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The optimizer comparison as part of a page.</summary>
internal static class ComparisonSection
{
    private const int MostRows = 12;

    private static readonly string[] EvColumns =
    [
        "rank",
        "config",
        "seeds",
        "hands",
        "EV",
        "greedy EV",
        "EV gap",
        "greedy gap",
        "median hands to 95%",
    ];

    private static readonly string[] PerCellColumns =
    [
        "rank",
        "method",
        "match, all cells",
        "match, reachable",
        "mean regret, all cells",
        "worst regret, all cells",
        "mean regret, reachable",
        "worst regret, reachable",
    ];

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
        page.Section("Comparison");
        page.Text(Introduction(results, shown, scored.Count));
        page.Figure(
            "comparison",
            ComparisonFigure.Of(shown),
            "EV is that of the policy as it samples its moves. "
                + "Match is the share of cells where its greedy move is the oracle's."
        );
        page.Table(2, EvColumns, shown.Select(config => EvRow(results, config)));
        foreach (var note in RankingNotes.Of(scored))
            page.Text(note);
        page.Table(2, PerCellColumns, shown.Select(PerCellRow));
        if (shown.Count < scored.Count)
        {
            page.Figure(
                "ranking",
                GapFigures.Ranking(results),
                "A curve that stays low belongs to a method that needs little tuning. "
                    + "Pruned and unfinished configs count with the gap that they had reached."
            );
        }
    }

    /// <summary>
    /// The median of the hands that runs took to close a share of the gap, where a run that never did counts as
    /// slowest.
    /// </summary>
    public static TableCell HandsTo(IReadOnlyList<RunDetails> runs, double share)
    {
        List<long> hands =
        [
            .. runs.Where(run => run.Score is not null).Select(run => run.HandsTo(share)).OfType<long>().Order(),
        ];
        if (hands.Count == 0)
            return runs.Count == 0 ? None : "never";
        var median = runs.Count / 2 < hands.Count ? Short(hands[runs.Count / 2]) : "never";
        return new TableCell(median, hands.Count == runs.Count ? null : $"{hands.Count} of {runs.Count} got there");
    }

    private static string Introduction(SweepResults results, List<ConfigSummary> shown, int scored)
    {
        var oracle = Oracle.For(shown[0].Config.Rules);
        var text = $"Configs rank by the interquartile mean of their {GapFigures.GapName(results.Sweep)} to the oracle";
        text += results.Runs.All(run => run.Status == RunStatus.Finished)
            ? ". "
            : ", with those that are unfinished, were pruned or have failed runs below the others. ";
        if (shown.Count < scored)
        {
            text += $"These are {shown.Count} of {scored:N0}: the best, and the best of each method. ";
            text += "summary.csv has them all. ";
        }

        text +=
            $"Under {oracle.Cells.Rules} the oracle's EV is {Fixed(oracle.Ev, 6)}, "
            + $"and chance matches it in {Percent(oracle.ChanceOfAll)} of all cells "
            + $"and {Percent(oracle.ChanceOfReachable)} of those that can occur.";
        text += " Hands to 95% are those until the gap is a twentieth of uniform play's.";
        if (results.Sweep.Seeds.Count > 1)
            text += " The tables give means over seeds, each above its 95% interval.";
        return text;
    }

    private static TableCell[] EvRow(SweepResults results, ConfigSummary config)
    {
        return
        [
            $"{config.Rank}",
            new TableCell(
                config.Label,
                config.Config.Id + Troubles(config) + (config.Result.Standing.OverBudget ? ", over budget" : ""),
                IsLabel: true
            ),
            $"{config.Scores.Count}",
            Short(config.Hands),
            Cell(config, Metric.Ev),
            Cell(config, Metric.EvGreedy),
            Cell(config, Metric.EvGap),
            Cell(config, Metric.EvGapGreedy),
            HandsTo([.. config.Result.Samples.Select(run => results.Details(run)!)], 0.95),
        ];
    }

    private static TableCell[] PerCellRow(ConfigSummary config)
    {
        var metrics = Metric.All.SkipWhile(metric => metric != Metric.Amr);
        return [$"{config.Rank}", config.Config.Method.Name, .. metrics.Select(PerCell)];

        TableCell PerCell(Metric metric) =>
            metric == Metric.Amr || metric == Metric.AmrReachable
                ? Cell(config, metric, share => Percent(share))
                : Cell(config, metric, regret => Fixed(regret, 3));
    }

    private static string Troubles(ConfigSummary config) =>
        string.Concat(
            config
                .Result.Runs.Where(run => run.Status != RunStatus.Finished)
                .CountBy(run => run.Status)
                .Select(status => $", {status.Value} {status.Key.Name()}")
        );

    private static TableCell Cell(ConfigSummary config, Metric metric, Func<double, string>? format = null)
    {
        format ??= value => Fixed(value, 4);
        var estimate = config[metric]!;
        return estimate.MeanInterval is { } interval
            ? new TableCell(format(estimate.Mean), $"{format(interval.Low)}, {format(interval.High)}")
            : format(estimate.Mean);
    }
}
