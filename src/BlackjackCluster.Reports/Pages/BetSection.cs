using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Reports.Figures;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The bet control as part of a page.</summary>
internal static class BetSection
{
    public static IReadOnlyList<string> StrategyColumns { get; } =
    [
        "strategy",
        "bet",
        "true profit",
        "standard error",
        "exact profit",
        "from resets",
        "bankroll change",
        "ruins",
        "trials ruined",
        "exact ruin chance",
    ];

    public static string TrialsNote =>
        $"Means of {BetStrategy.Trials} trials of {BetStrategy.Hands:N0} hands from {BetStrategy.Bankroll:N0} units. "
        + "A ruined bankroll is reset, which is no profit.";

    public static Page Report(NegativeControl control)
    {
        var page = new Page($"Bet sizing under {control.Oracle.Cells.Rules}");
        AddTo(page, control);
        return page;
    }

    /// <summary>What the search found, a sentence a line.</summary>
    public static IReadOnlyList<string> Findings(NegativeControl control)
    {
        var search = control.Search;
        var ev = control.Oracle.Ev;
        var sign = search.IsSettled ? "which settles the sign." : "which is too near 0 to settle the sign.";
        return
        [
            $"The exact EV of best play under {control.Oracle.Cells.Rules} is {Signed(ev, 6)} per unit bet.",
            $"{search.Sample.Hands:N0} hands from seed {control.Seed} give {Signed(search.Sample.Ev, 5)} "
                + $"(standard error {Fixed(search.Sample.StandardError, 5)}), {sign}",
            $"Of {BetSearch.Grid.Count} bets from {BetSearch.MinBet} to {BetSearch.MaxBet}, "
                + $"the search picks {search.BestBet}.",
            $"With the paper's {BetSearch.PaperHands:N0} hands a bet, the most profit goes to a wrong bet in "
                + $"{Percent(search.PaperWrongRate(ev))} of {BetSearch.Repeats} searches.",
        ];
    }

    public static IReadOnlyList<string> Row(StrategyResult result) =>
        [
            result.Strategy.Name,
            result.Strategy.BetText,
            Fixed(result.Profit, 1),
            Fixed(result.ProfitError, 1),
            Fixed(result.ExactProfit, 1),
            Fixed(result.Resets, 1),
            Fixed(result.BankrollChange, 1),
            Fixed(result.Ruins, 3),
            Percent(result.RuinedShare),
            Percent(result.ExactRuinProbability),
        ];

    public static void AddTo(Page page, NegativeControl control)
    {
        page.Section("Bet control");
        page.Text(string.Join(' ', Findings(control)));
        page.Figure(
            "bet-search",
            BetFigures.Search(control),
            "Expected profit is the bet times the edge. "
                + "In a short search the noise grows with the bet too, so a large bet that was lucky wins."
        );
        page.Heading("Four strategies");
        page.Text(
            $"{TrialsNote} The 1% bet is held within {BetSearch.MinBet} to {BetSearch.MaxBet}. "
                + "It depends on the bankroll's path, so it has no exact figures."
        );
        page.Table(2, StrategyColumns, control.Strategies.Select(Row));
        page.Figure(
            "bet-ruin",
            BetFigures.Bankrolls(control),
            $"Every bet on the right meets the same {NegativeControl.RuinTrials} trials, "
                + "so the errors of its dots go together."
        );
        page.Figure(
            "bet-outcomes",
            BetFigures.Outcomes(control),
            "Doubles and splits widen the range, and the hands of a round share one dealer."
        );
        var outcomes = PagePart.Table.Of(0, ["bets won", "probability"], control.Outcomes.Select(Cells));
        page.Add(new PagePart.FoldedTable("The outcomes as a table", outcomes));

        static string[] Cells(Outcome outcome) => [Short(outcome.Bets), Fixed(outcome.Probability, 10)];
    }
}
