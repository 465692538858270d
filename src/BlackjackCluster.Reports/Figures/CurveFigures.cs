using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Reports.Drawing;

namespace BlackjackCluster.Reports.Figures;

/// <summary>Exact metrics against hands, as SVG.</summary>
internal static class CurveFigures
{
    /// <summary>Works at any stage of a sweep. Before the first score the axes are empty.</summary>
    public static string Convergence(IReadOnlyList<DrawnConfig> configs, bool narrow = false)
    {
        Panel ev = Curves("EV as the policy samples its moves", new Scale("exact EV per round"), Metric.Ev);
        Panel greedy = Curves("EV of its greedy moves", new Scale("exact EV per round"), Metric.EvGreedy);
        Panel gap = Curves(
            "Greedy gap to the oracle",
            new Scale("EV gap per round") { IsLog = true },
            Metric.EvGapGreedy
        );
        Panel match = Curves("Reachable cells played right", Scale.Percent("action-match rate"), Metric.AmrReachable);
        foreach (var oracle in configs.Select(config => Oracle.For(config.Result.Config.Rules)).Distinct())
        {
            ev.Level(oracle.Ev, LegendEntry.Oracle.Style);
            greedy.Level(oracle.Ev, LegendEntry.Oracle.Style);
            match.Level(oracle.ChanceOfReachable, LegendEntry.Chance.Style);
        }

        Panel[] panels = [ev, greedy, gap, match];
        LegendEntry[] legend =
        [
            .. configs.Select(config => new LegendEntry(config.Label, config.Color)),
            LegendEntry.Oracle,
            LegendEntry.Chance,
        ];
        return narrow
            ? Figure.Narrow("Convergence", panels, 230, legend)
            : Figure.Of("Convergence", panels, 2, 280, legend);

        Panel Curves(string title, Scale scale, Metric metric)
        {
            var panel = new Panel(title, new Scale("hands") { IsLog = true }, scale);
            foreach (var config in configs.Reverse())
                SeedCurves.Draw(panel, config, point => metric.Of(point.Score));
            return panel;
        }
    }
}
