using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The comparison of a sweep's contenders, with which the report and the dashboard begin.</summary>
internal static class ContenderSection
{
    /// <summary>Only the pairs among this many of the best are shown.</summary>
    public const int MostPaired = 7;

    public const int MostRows = 20;

    /// <summary><paramref name="drawn"/> are the configs whose curves the page shows.</summary>
    public static void AddTo(Page page, Comparison comparison, IReadOnlyList<DrawnConfig> drawn)
    {
        var sweep = comparison.Results.Sweep;
        var sections = ProblemSections.Of(sweep);
        var shown = comparison.Contenders.Take(MostRows).ToList();
        var scored = comparison.Scored.Take(MostRows).ToList();
        page.Section("Comparison");
        page.Text(
            $"{comparison.Basis} They rank by the interquartile mean (IQM) of their {sections.RankedBy}. "
                + "Small print gives 95% intervals. "
                + (shown.Count < comparison.Contenders.Count ? $"These are the best {shown.Count}. " : "")
                + "The data is comparison.csv, and summary.tex is the table for LaTeX."
        );
        page.Table(
            1,
            ["contender", $"{sweep.Objective.Title}, IQM", "seeds", sweep.Problem.Unit, "tuning"],
            shown.Select(Row)
        );
        foreach (var note in RankingNotes.Of([.. scored.Select(contender => contender.Winner)]))
            page.Text(note);
        page.Figure(
            "contenders",
            narrow => ContenderFigures.Estimates(sweep, scored, narrow),
            "The data is comparison.csv and runs.csv."
        );
        if (scored.Count > 1)
            AddPairs(page, comparison, drawn);
        sections.AddContenderDetails(page, comparison);
    }

    /// <summary>Says which pairs are left out, if any are.</summary>
    public static string PairsShown(Comparison comparison) =>
        comparison.Scored.Count > MostPaired
            ? $"These are the pairs of the best {MostPaired}; pairs.csv has more."
            : "";

    private static void AddPairs(Page page, Comparison comparison, IReadOnlyList<DrawnConfig> drawn)
    {
        var objective = comparison.Results.Sweep.Objective;
        var pairs = comparison.Pairs(MostPaired).ToList();
        page.Heading("Pair by pair");
        page.Text(
            $"A difference is the first one's {objective.Title} less the other's, and {objective.WhichIsBetter}. "
                + "P(better), the probability of improvement, is the chance that a run of the first beats a run "
                + "of the other. "
                + $"Each interval is for its own pair, and makes no allowance for the others. {PairsShown(comparison)}"
        );
        page.Table(1, ["pair", "IQM difference", "P(better)"], pairs.Select(Row));
        page.Figure("pairs", narrow => ContenderFigures.Improvements(pairs, narrow), "The data is pairs.csv.");
        page.Figure(
            "profiles",
            narrow => ContenderFigures.Profiles(comparison, drawn, narrow),
            "A contender whose line lies above another's is the better by any threshold. The data is profiles.csv."
        );
    }

    private static TableCell[] Row(ContenderSummary row)
    {
        var (contender, winner) = row;
        var note = string.Join(", ", new[] { contender.Choice, RankingNotes.Troubles(winner) }.Except([""]));
        return
        [
            new TableCell($"{winner.Rank}. {contender.Name}", note.Length > 0 ? note : null, IsLabel: true),
            ComparisonColumn.InterquartileCell(winner.Objective),
            $"{winner.Scores.Count}",
            Short(winner.Hands),
            new TableCell(
                Plural.Of(contender.Trials, "trial"),
                $"{Short(contender.TuningHands)} {winner.Config.Problem.Unit}"
            ),
        ];
    }

    private static TableCell[] Row(ContenderPair pair) =>
        [
            new TableCell(pair.First.Name, $"against {pair.Other.Name}", IsLabel: true),
            Cell(pair.OfInterquartileMeans, value => Significant(value, 3)),
            ComparisonColumn.WithInterval(pair.Probability, pair.ProbabilityInterval, value => Fixed(value, 2)),
        ];

    private static TableCell Cell(Difference difference, Func<double, string> format) =>
        ComparisonColumn.WithInterval(difference.Value, difference.Interval, format);
}
