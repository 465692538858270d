using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Problems;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The figures of policies on a finite shoe, each as SVG.</summary>
internal static class CounterFigures
{
    public static string Curves(IReadOnlyList<DrawnConfig> configs, bool narrow)
    {
        Panel[] panels =
        [
            CurveOf("Win", "units a round", FiniteShoe.Win),
            CurveOf("Share of the possible gain", "gain share", FiniteShoe.GainShare),
            CurveOf("Loss by bets", "units a round", "loss_bet"),
            CurveOf("Loss by play", "units a round", "loss_play", isLog: true),
        ];
        foreach (var best in configs.Select(config => config.Runs[0].Details.Score!["win_best"]))
            panels[0].Level(best, LineStyle.Dash);
        panels[1].Level(1, LineStyle.Dash);
        panels[1].Level(0, LineStyle.Dot);
        LegendEntry[] legend =
        [
            .. configs.Select(config => new LegendEntry(config.Label, config.Color)),
            new("best bets and play", Palette.Ink, LineStyle.Dash),
            new("basic strategy", Palette.Ink, LineStyle.Dot),
        ];
        return Lay("Learning curves", panels, narrow, legend);

        Panel CurveOf(string title, string unit, string metric, bool isLog = false)
        {
            var panel = new Panel(title, new Scale("hands") { IsLog = true }, new Scale(unit) { IsLog = isLog });
            foreach (var config in configs.Reverse())
                SeedCurves.Draw(panel, config, point => point.Grade[metric]);
            return panel;
        }
    }

    /// <summary>The three losses, beside the bets against the count.</summary>
    public static string LossesAndBets(IReadOnlyList<Counter> counters, bool narrow = false)
    {
        var causes = new Scale("") { Names = [.. Counter.LossNames.Select(loss => loss.Name)] };
        var losses = new Panel("What it gives up", causes, new Scale("units a round") { FromZero = true });
        var width = 0.8 / counters.Count;
        foreach (var (place, counter) in counters.Index())
        {
            var tops = counter.Losses.Select((loss, cause) => new DataPoint(cause - 0.4 + (place + 0.5) * width, loss));
            losses.Bars(tops, width, counter.Color);
        }

        var bets = new Panel("Bets", new Scale("Hi-Lo's true count"), new Scale("mean bet") { FromZero = true });
        foreach (var counter in counters.DistinctBy(counter => counter.Rules))
        {
            var best = counter.Profile.Bets.Select(row => new DataPoint(row.Count, row.BestBet));
            bets.Line(best, Palette.Ink, thickness: 1, LineStyle.Dash);
        }

        foreach (var counter in counters.Reverse())
            bets.Line(counter.Profile.Bets.Select(row => new DataPoint(row.Count, row.Bet)), counter.Color);
        LegendEntry[] legend =
        [
            .. counters.Select(counter => new LegendEntry(counter.Label, counter.Color)),
            new("best bet", Palette.Ink, LineStyle.Dash),
        ];
        return Lay("Losses and bets", [losses, bets], narrow, legend);
    }

    private static string Lay(string title, Panel[] panels, bool narrow, LegendEntry[] legend) =>
        narrow ? Figure.Narrow(title, panels, 230, legend) : Figure.Of(title, panels, 2, 280, legend);
}
