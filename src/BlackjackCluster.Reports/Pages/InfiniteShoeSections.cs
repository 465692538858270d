using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>What is shown of the infinite shoe: exact EVs beside the oracle's, and mistakes cell by cell.</summary>
internal sealed class InfiniteShoeSections(Sweep sweep) : ProblemSections(sweep)
{
    private static readonly ComparisonColumn[] PerCellColumns =
    [
        Mean("match, all cells", Metric.Amr, share => Percent(share)),
        Mean("match, reachable", Metric.AmrReachable, share => Percent(share)),
        Mean("mean regret, all cells", Metric.RegretMean, regret => Fixed(regret, 3)),
        Mean("worst regret, all cells", Metric.RegretMax, regret => Fixed(regret, 3)),
        Mean("mean regret, reachable", Metric.RegretMeanReachable, regret => Fixed(regret, 3)),
        Mean("worst regret, reachable", Metric.RegretMaxReachable, regret => Fixed(regret, 3)),
    ];

    public override string Preface =>
        "An EV is exact unless it comes with a standard error, and is in bets per round. ";

    public override string RankedBy => RanksByGap ? $"{Sweep.Objective.Title} to the oracle" : base.RankedBy;

    public override IReadOnlyList<ComparisonColumn> Columns =>
        [
            Mean("EV", Metric.Ev, ev => Fixed(ev, 4)),
            Mean("greedy EV", Metric.EvGreedy, ev => Fixed(ev, 4)),
            Mean("EV gap", Metric.EvGap, gap => Significant(gap, 3)),
            Mean("greedy gap", Metric.EvGapGreedy, gap => Significant(gap, 3)),
            new("median hands to 95%", (results, config) =>
                HandsTo([.. config.Result.Samples.Select(run => results.Details(run)!)], 0.95)
            ),
        ];

    public override IReadOnlyList<ShownMetric> TerminalColumns =>
        [
            new(Sweep.Objective.RankBy == Metric.Ev.Name ? Metric.EvGreedy.Name : Metric.Ev.Name, "F5"),
            new(Metric.Amr.Name, "F3"),
        ];

    public override string CaptionOfOneSeed => "Each point is exact.";

    public override string CaptionOfSeveralRules => " Each set of rules has its own oracle and chance line.";

    private bool RanksByGap => Sweep.Objective.RankBy is not null;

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

    public override string ExplainColumns(ConfigSummary best)
    {
        var oracle = best.Config.Shoe().Oracle;
        return $"Under {oracle.Cells.Rules} the oracle's EV is {Fixed(oracle.Ev, 6)}, "
            + $"and chance matches it in {Percent(oracle.ChanceOfAll)} of all cells "
            + $"and {Percent(oracle.ChanceOfReachable)} of those that can occur. "
            + "Hands to 95% are those until the gap is a twentieth of uniform play's. ";
    }

    public override void AddComparisonFigure(Page page, IReadOnlyList<ConfigSummary> shown) =>
        page.Figure(
            "comparison",
            ComparisonFigure.OfInfiniteShoe(shown),
            "EV is that of the policy as it samples its moves. "
                + "Match is the share of cells where its greedy move is the oracle's."
        );

    public override void AddComparisonDetails(Page page, SweepResults results, IReadOnlyList<ConfigSummary> shown)
    {
        page.Table(2, ["rank", "config", .. PerCellColumns.Select(column => column.Heading)], shown.Select(Row));

        TableCell[] Row(ConfigSummary config) =>
            [
                $"{config.Rank}",
                new TableCell(config.Label, IsLabel: true),
                .. PerCellColumns.Select(column => column.Cell(results, config)),
            ];
    }

    public override void AddContenderDetails(Page page, Comparison comparison)
    {
        page.Heading(CostCharts.Title);
        var charts = new CostCharts([.. comparison.Cells(Comparison.MostCharted)]);
        var leftOut =
            comparison.Scored.Count > Comparison.MostCharted ? $" These are the best {Comparison.MostCharted}." : "";
        page.Figure("costs", charts.ToSvg, CostCharts.Caption + leftOut);
    }

    public override string Curves(IReadOnlyList<DrawnConfig> drawn, bool narrow = false) =>
        CurveFigures.OfInfiniteShoe(drawn, narrow);

    public override void AddPolicies(Page page, SweepResults results, IReadOnlyList<DrawnConfig> leaders) =>
        MistakeSections.AddTo(page, results, leaders);

    public override void AddClosing(Page page, SweepResults results)
    {
        if (PaperSections.AreFor(Sweep))
            PaperSections.AddTo(page, results);
        RulesSection.AddTo(page, Sweep);
    }

    public override IEnumerable<string> TerminalNotes(IReadOnlyList<ConfigSummary> shown)
    {
        var shoes = shown.Select(config => config.Config.Shoe()).Distinct().ToList();
        if (shoes.Count > 1 && RanksByGap)
            yield return "Across rule sets, configs are compared by their gap to the oracle.";
        foreach (var shoe in shoes)
            yield return $"{shoe}: the oracle's EV is {shoe.OracleEv:F6}, and chance gives an amr of "
                + $"{shoe.Oracle.ChanceOfAll:F3}.";
        yield return "amr is the share of cells whose greedy action is the oracle's.";
    }

    private static ComparisonColumn Mean(string heading, Metric metric, Func<double, string> format) =>
        ComparisonColumn.OfMean(heading, config => config[metric.Name], format);
}
