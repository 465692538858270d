using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>What is shown of a finite shoe: the exam's estimates, and how the leading policies bet and play.</summary>
internal sealed class FiniteShoeSections(Sweep sweep) : ProblemSections(sweep)
{
    public const string Whose = "Losses are means over seeds, and the rest is of the seed with the median score.";

    /// <summary>A sweep with this preset's configs, under any name, shows the study's bet search beside its learners.</summary>
    private const string Preset = "counting";

    public override string Preface => "Wins and losses are estimates from the exam, in units a round. ";

    public override IReadOnlyList<ComparisonColumn> Columns =>
        [
            Mean("gain share", FiniteShoe.GainShare, 3),
            Mean("mean bet", "mean_bet", 2),
            Mean("sd", "sd", 2),
            Mean("score", "score", 1),
        ];

    public override IReadOnlyList<ShownMetric> TerminalColumns =>
        [
            Sweep.Objective.Metric == FiniteShoe.Win ? new(FiniteShoe.GainShare, "F3") : new(FiniteShoe.Win, "F5"),
            new("sd", "F2"),
            new("score", "F1"),
        ];

    public override string CaptionOfOneSeed => "Each point is the exam's estimate.";

    public override string CaptionOfSeveralRules => " Each set of rules has its own best win.";

    public override string ExplainColumns(ConfigSummary best) =>
        $"Under {best.Config.Problem} the best bets and play win {Fixed(best["win_best"]?.Mean, 4)}. "
        + "Gain share is 1 there, and 0 for basic strategy at a bet of 1. "
        + "Betting more wins more without more skill, so sd gives a round's standard deviation, "
        + "and score is a million times (win / sd)², which means something only for a win above 0. ";

    public override void AddComparisonDetails(Page page, SweepResults results, IReadOnlyList<ConfigSummary> shown)
    {
        ComparisonColumn[] columns =
        [
            Mean("win", FiniteShoe.Win, 4),
            Mean("the exam's standard error", "win_se", 5),
            .. Counter.LossNames.Select(loss => Mean($"loss by {loss.Name}", loss.Metric, 4)),
        ];
        page.Table(2, ["rank", "config", .. columns.Select(column => column.Heading)], shown.Select(Row));

        TableCell[] Row(ConfigSummary config) =>
            [
                $"{config.Rank}",
                new TableCell(config.Label, IsLabel: true),
                .. columns.Select(column => column.Cell(results, config)),
            ];
    }

    public override string Curves(IReadOnlyList<DrawnConfig> drawn, bool narrow = false) =>
        Sweep.Problem.Metrics.Contains(Sweep.Objective.Metric)
            ? CounterFigures.Curves(drawn, narrow)
            : base.Curves(drawn, narrow);

    public override void AddPolicies(Page page, SweepResults results, IReadOnlyList<DrawnConfig> leaders)
    {
        if (Counter.Of(results, leaders) is [_, ..] counters)
            CounterSection.AddTo(page, counters, Whose);
    }

    public override void AddClosing(Page page, SweepResults results)
    {
        var preset = SweepFile.Parse(Presets.Text(Preset)!, Preset);
        if (preset.Configs.All(wanted => Sweep.Configs.Any(config => config.Id == wanted.Id)))
            RampSection.AddTo(page, ((FiniteShoe)preset.Problem).Rules);
        base.AddClosing(page, results);
    }

    public override IEnumerable<string> TerminalNotes(IReadOnlyList<ConfigSummary> shown)
    {
        yield return "These are estimates from the exam, in units a round.";
        foreach (
            var config in shown.Where(config => config.Scores.Count > 0).DistinctBy(config => config.Config.Problem)
        )
            yield return $"{config.Config.Problem}: gain_share is 0 for basic strategy, "
                + $"and 1 for the best bets and play, which win {config["win_best"]?.Mean:F5}.";
        yield return "score is a million times (win / sd) squared, so it also grows with a loss.";
    }

    private static ComparisonColumn Mean(string heading, string metric, int decimals) =>
        ComparisonColumn.OfMean(heading, config => config[metric], value => Fixed(value, decimals));
}
