using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Reports.Figures;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The bet search on a finite shoe as part of a page.</summary>
internal static class RampSection
{
    private const long Seed = 1;

    public static IReadOnlyList<string> Columns { get; } =
    ["true count", "share of rounds", "edge", "standard error", "bet for profit", "bet for growth"];

    public static IReadOnlyList<string> TrialColumns { get; } = ["bets", "win", "standard error", "mean bet", "sd"];

    public static Page Report(PositiveControl control)
    {
        var page = new Page($"Bet sizing under {control.Rules}");
        AddTo(page, control);
        return page;
    }

    /// <summary>
    /// Adds both controls: the search under these rules, and under the same rules with an infinite shoe.
    /// </summary>
    public static void AddTo(Page page, ShoeRules rules)
    {
        AddTo(page, PositiveControl.Run(rules, Seed));
        page.Heading("The same search on an infinite shoe");
        var negative = NegativeControl.Run(rules.Table, Seed);
        page.Text(
            "There is nothing to count, so one bet is best for all rounds. "
                + string.Join(' ', BetSection.Findings(negative))
        );
        page.Figure("bet-search", BetFigures.Search(negative), "Expected profit is the bet times the edge.");
    }

    public static IReadOnlyList<string> Findings(PositiveControl control) =>
        [
            $"{control.Hands:N0} hands of basic strategy under {control.Rules}, from seed {control.Seed}, "
                + "are sorted by Hi-Lo's true count, rounded down.",
            $"For each count the search picks the bet from 1 to {control.Rules.MaxBet} with the most profit, "
                + $"and the one that grows a bankroll of {control.Bankroll:N0} fastest.",
        ];

    public static string TrialNote(PositiveControl control) =>
        $"What those bets win, in units a round, on {control.Flat.Rounds:N0} other hands:";

    public static IEnumerable<IReadOnlyList<string>> Rows(PositiveControl control) =>
        control.Rows.Select(row =>
            new[]
            {
                row.Count switch
                {
                    PositiveControl.LowestCount => $"{Signed(row.Count, 0)} or less",
                    PositiveControl.HighestCount => $"{Signed(row.Count, 0)} or more",
                    _ => Signed(row.Count, 0),
                },
                Percent((double)row.Sample.Hands / control.Hands),
                Signed(row.Sample.Ev, 4),
                Fixed(row.Sample.StandardError, 4),
                $"{row.BestBet}",
                $"{row.GrowthBet}",
            }
        );

    public static IEnumerable<(string Name, ShoeTotals Totals)> Trials(PositiveControl control) =>
        [("minimum", control.Flat), ("for profit", control.Best), ("for growth", control.Growth)];

    public static IEnumerable<IReadOnlyList<string>> TrialRows(PositiveControl control) =>
        Trials(control)
            .Select(trial =>
                new[]
                {
                    trial.Name,
                    Signed(trial.Totals.Mean(control.Rules.Table), 4),
                    Fixed(trial.Totals.StandardError(control.Rules.Table), 4),
                    Fixed(trial.Totals.MeanBet, 2),
                    Fixed(trial.Totals.Deviation(control.Rules.Table), 2),
                }
            );

    private static void AddTo(Page page, PositiveControl control)
    {
        page.Section("Bet control");
        page.Text(string.Join(' ', Findings(control)));
        page.Figure(
            "bet-ramp",
            BetFigures.Ramp(control),
            "Profit is the bet times the edge, so its best bet is the smallest or the largest. "
                + "Growth also weighs risk, so its best bet follows the edge."
        );
        page.Table(1, Columns, Rows(control));
        page.Text(TrialNote(control));
        page.Table(1, TrialColumns, TrialRows(control));
    }
}
