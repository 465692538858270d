using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>Where policies go wrong, as parts of a page.</summary>
internal static class RegretSection
{
    public const int TableRows = 10;

    public const string NoMistake = "Greedy play meets no mistake.";

    public const string CellsLeftOut =
        "The file leaves out cells that cannot occur, so the metrics over all cells are empty.";

    public const string Definition =
        "A cell's regret is what its greedy move loses against the best one, with best play after it. "
        + "Its cost is what that move loses per round in greedy play: about the regret times the exact visits, "
        + "averaged last where there are several seeds. The costs add up to the greedy EV gap.";

    public static IReadOnlyList<string> Columns { get; } =
    ["hand", "legal moves", "chose", "best", "regret", "visits per round", "cost per round"];

    public static IReadOnlyList<string> Row(CellRegret cell) =>
        [
            CellNames.Hand(cell.Cell),
            CellNames.Situation(cell.Cell),
            cell.Mistake.Name(),
            cell.Best.Name(),
            Fixed(cell.Regret, 4),
            Fixed(cell.Visits, 7),
            Fixed(cell.Cost, 7),
        ];

    /// <summary>The report of <c>bjc score</c>.</summary>
    public static Page Report(string name, PolicyFile file)
    {
        var regrets = new CellRegrets(file.Policy);
        var page = new Page($"{name} under {file.Policy.Cells.Rules}");
        page.Section("Score");
        page.Table(
            1,
            ["metric", "value"],
            file.Metrics().Select(metric => new[] { metric.Name, Fixed(metric.Value, 7) })
        );
        if (!file.CoversAllCells)
            page.Text(CellsLeftOut);
        foreach (var note in file.Notes)
            page.Add(new PagePart.Warning(note));
        page.Section("Mistakes");
        page.Text(Definition);
        page.Figure("strategy", PolicyFigures.StrategyChart($"Greedy moves of {name}", regrets), "The unsplit hands.");
        page.Figure(
            "regret",
            PolicyFigures.RegretHeatmap($"Regret of {name}", regrets),
            "Cells that cannot occur are kept out of the colour scale."
        );
        AddTables(page, regrets, file.CoversAllCells);
        AddBreakdowns(page, [new LabelledRegrets(name, Palette.Of(0), regrets)]);
        return page;
    }

    public static void AddTables(Page page, CellRegrets regrets, bool coversAllCells)
    {
        AddTable("The cells that cost most per round", regrets.Costliest(TableRows), NoMistake);
        AddTable(
            "The worst cells that can occur",
            regrets.Worst(TableRows, reachableOnly: true),
            "None has any regret."
        );
        if (coversAllCells && regrets.Worst(1, reachableOnly: false).FirstOrDefault() is { IsReachable: false } worst)
        {
            var hand = $"{CellNames.Hand(worst.Cell)} ({CellNames.Situation(worst.Cell)})";
            page.Text(
                $"The worst of all cells cannot occur: {worst.Mistake.Name()} on {hand}, "
                    + $"with a {(regrets.Policies > 1 ? "mean " : "")}regret of {Fixed(worst.Regret, 4)}."
            );
        }

        void AddTable(string heading, IEnumerable<CellRegret> cells, string otherwise)
        {
            var several = regrets.Policies > 1;
            List<string[]> rows =
            [
                .. cells.Select(cell =>
                    several ? [.. Row(cell), $"{cell.Wrong} of {regrets.Policies}"] : Row(cell).ToArray()
                ),
            ];
            page.Heading(heading);
            if (rows.Count == 0)
                page.Text(otherwise);
            else
                page.Table(4, several ? [.. Columns, "seeds wrong"] : Columns, rows);
        }
    }

    public static void AddBreakdowns(Page page, IReadOnlyList<LabelledRegrets> policies)
    {
        page.Figure(
            "regret-by-visits",
            RegretBreakdowns.ByVisits(policies),
            "Visit rates are exact, in greedy play. "
                + "Cells that it never meets are left out, and rates below 1e−12 are drawn there."
        );
        if (policies.All(policy => policy.Regrets.Oracle.Cells.Rules.IsGymnasium))
            return;
        page.Figure(
            "regret-by-depth",
            RegretBreakdowns.ByDepth(policies),
            "Split hands make up most of the cells and little of the play."
        );
    }
}
