using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The ranking of the search's configs as part of a page.</summary>
internal static class ComparisonSection
{
    private const int MostRows = 12;

    public static void AddTo(Page page, SweepResults results, SweepSummary summary)
    {
        var scored = summary.Configs.Where(config => config.Scores.Count > 0).ToList();

        // Each method keeps its best row, however far down that is.
        var shown = scored
            .DistinctBy(config => config.Config.Contender.Name)
            .UnionBy(scored, config => config.Rank)
            .Take(MostRows)
            .OrderBy(config => config.Rank)
            .ToList();
        if (shown.Count == 0)
            return;
        var sweep = results.Sweep;
        var sections = ProblemSections.Of(sweep);
        page.Section(summary.Comparison.Leads ? "Configs" : "Comparison");
        if (results.Confirming is not null)
            page.Text("These are the runs of the search, on its own seeds.");
        page.Text(Introduction(results, sections, shown, scored.Count));
        var columns = sections.Columns;
        if (columns.Count == 0 || sweep.Objective.RankBy is null)
            columns =
            [
                ComparisonColumn.OfMean(sweep.Objective.Title, config => config.Objective, Significant),
                .. columns,
            ];
        page.Table(
            2,
            [
                "rank",
                "config",
                $"{sweep.Objective.Title}, IQM",
                "seeds",
                sweep.Problem.Unit,
                .. columns.Select(column => column.Heading),
            ],
            shown.Select(config => Row(results, config, columns))
        );
        foreach (var note in RankingNotes.Of(scored))
            page.Text(note);
        sections.AddComparisonFigure(page, shown);
        sections.AddComparisonDetails(page, results, shown);
        if (shown.Count < scored.Count)
        {
            page.Figure(
                "ranking",
                ObjectiveFigures.Ranking(results),
                $"A curve that stays {(sweep.Objective.Maximizes ? "high" : "low")} belongs to a method that needs little tuning. "
                    + $"Pruned and unfinished configs count with the {ObjectiveFigures.Noun(sweep)} that they had reached."
            );
        }
    }

    private static string Introduction(
        SweepResults results,
        ProblemSections sections,
        List<ConfigSummary> shown,
        int scored
    )
    {
        var text = $"Configs rank by the interquartile mean of their {sections.RankedBy}";
        text += results.Runs.All(run => run.Status == RunStatus.Finished)
            ? ". "
            : ", with those that are unfinished, were pruned or have failed runs below the others. ";
        if (shown.Count < scored)
        {
            text += $"These are {shown.Count} of {scored:N0}: the best, and the best of each method. ";
            text += "summary.csv has them all. ";
        }

        text += sections.ExplainColumns(shown[0]);
        if (results.Sweep.Seeds.Count > 1)
            text += "The other columns are means over seeds. Small print gives 95% intervals.";
        return text.TrimEnd();
    }

    private static TableCell[] Row(SweepResults results, ConfigSummary config, IEnumerable<ComparisonColumn> columns) =>
        [
            $"{config.Rank}",
            new TableCell(
                config.Label,
                $"{config.Config.Id}, {RankingNotes.Troubles(config)}".TrimEnd(',', ' '),
                IsLabel: true
            ),
            ComparisonColumn.InterquartileCell(config.Objective),
            $"{config.Scores.Count}",
            Short(config.Hands),
            .. columns.Select(column => column.Cell(results, config)),
        ];
}
