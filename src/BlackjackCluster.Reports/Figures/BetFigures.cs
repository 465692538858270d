using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Reports.Drawing;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The figures of the bet control, each as SVG.</summary>
internal static class BetFigures
{
    private static readonly LegendEntry Exact = new("exact", Palette.Ink, LineStyle.Dash);

    public static string Search(NegativeControl control)
    {
        var search = control.Search;
        var grid = BetSearch.Grid;
        var profit = new Panel(
            $"{search.Sample.Hands:N0} shared hands",
            new Scale("bet"),
            new Scale("profit per hand")
        );
        profit.Band(
            AtEachBet(search.Sample.Ev - 1.96 * search.Sample.StandardError),
            AtEachBet(search.Sample.Ev + 1.96 * search.Sample.StandardError),
            Palette.Of(0)
        );
        profit.Line(AtEachBet(search.Sample.Ev), Palette.Of(0));
        profit.Line(AtEachBet(control.Oracle.Ev), Exact.Color, 1, Exact.Style);

        var noisy = new Panel($"{BetSearch.PaperHands:N0} hands a bet", new Scale("bet"), new Scale("profit per hand"));
        noisy.Line(AtEachBet(control.Oracle.Ev), Exact.Color, 1, Exact.Style);
        noisy.Dots(grid.Zip(search.PaperProfits, Point), Palette.Of(1), 3);

        var picks = new Panel(
            "What such searches pick",
            new Scale("bet"),
            Scale.Percent($"share of {BetSearch.Repeats} searches", fromZero: true)
        );
        picks.Bars(
            grid.Zip(search.PaperPicks, (bet, count) => Point(bet, (double)count / BetSearch.Repeats)),
            4,
            Palette.Of(1)
        );
        return Figure.Of(
            "The search for the best bet",
            [profit, noisy, picks],
            3,
            270,
            Exact,
            new LegendEntry("our search, with its 95% interval", Palette.Of(0)),
            new LegendEntry("a search of the paper's size", Palette.Of(1), LineStyle.None)
        );

        IEnumerable<DataPoint> AtEachBet(double ev) => grid.Select(bet => Point(bet, bet * ev));
    }

    public static string Ramp(PositiveControl control)
    {
        var edge = new Panel("The edge at a bet of 1", new Scale("true count"), new Scale("profit per hand"));
        edge.Band(
            AtEachCount(row => row.Sample.Ev - 1.96 * row.Sample.StandardError),
            AtEachCount(row => row.Sample.Ev + 1.96 * row.Sample.StandardError),
            Palette.Of(0)
        );
        edge.Line(AtEachCount(row => row.Sample.Ev), Palette.Of(0));
        edge.Level(0, LineStyle.Dash);

        var bets = new Panel(
            "The bets that the search picks",
            new Scale("true count"),
            new Scale("bet") { FromZero = true }
        );
        bets.Line(AtEachCount(row => row.BestBet), Palette.Of(1));
        bets.Line(AtEachCount(row => row.GrowthBet), Palette.Of(2));
        return Figure.Of(
            "The search for the best bet at each count",
            [edge, bets],
            2,
            270,
            new LegendEntry("the edge, with its 95% interval", Palette.Of(0)),
            new LegendEntry("for profit", Palette.Of(1)),
            new LegendEntry("for growth", Palette.Of(2))
        );

        IEnumerable<DataPoint> AtEachCount(Func<BetsFound, double> value) =>
            control.Rows.Select(row => Point(row.Count, value(row)));
    }

    public static string Bankrolls(NegativeControl control)
    {
        var trials = new Panel(
            "True profit of each trial",
            new Scale("strategy") { Names = [.. control.Strategies.Select(result => result.Strategy.Name)] },
            new Scale($"profit in {BetStrategy.Hands:N0} hands")
        );
        foreach (var (place, result) in control.Strategies.Index())
        {
            trials.Dots(
                result.Trials.Select(
                    (trial, number) => Point(place - 0.2 + 0.4 * number / result.Trials.Count, trial.Profit)
                ),
                Palette.Of(0).Light(170),
                2.2
            );
            if (result.ExactProfit is { } exact)
                trials.Line([Point(place - 0.38, exact), Point(place + 0.38, exact)], Exact.Color, 1, Exact.Style);
        }

        var ruin = new Panel(
            "Ruin against the flat bet",
            new Scale("bet"),
            Scale.Percent($"ruined within {BetStrategy.Hands:N0} hands", fromZero: true)
        );
        ruin.Dots(control.Ruin.Select(point => Point(point.Bet, point.Simulated)), Palette.Of(0).Light(170), 2.8);
        ruin.Line(
            control.Ruin.Select(point => Point(point.Bet, point.Exact ?? double.NaN)),
            Exact.Color,
            1,
            Exact.Style
        );
        return Figure.Of(
            "Profit and ruin",
            [trials, ruin],
            2,
            300,
            Exact,
            new LegendEntry("simulated", Palette.Of(0).Light(170), LineStyle.None)
        );
    }

    public static string Outcomes(NegativeControl control)
    {
        var panel = new Panel(
            "Exact outcomes of a round under best play",
            new Scale("bets won"),
            new Scale("probability") { IsLog = true, FromZero = true }
        );
        panel.Bars(
            control.Outcomes.Select(outcome => Point(outcome.Bets, outcome.Probability)),
            0.18,
            Palette.Of(0),
            control.Outcomes.Min(outcome => outcome.Probability) / 5
        );
        return Figure.Of("The outcomes of a round", [panel], 1, 270);
    }

    private static DataPoint Point(double x, double y) => new(x, y);
}
