using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.Figures;

/// <summary>Metrics against hands or steps, as SVG.</summary>
internal static class CurveFigures
{
    private const string Title = "Convergence";

    /// <summary>The metric or reported number that ranks the configs, of which there is at least one.</summary>
    public static string OfObjective(IReadOnlyList<DrawnConfig> configs, Objective objective, bool narrow = false)
    {
        var name = objective.Metric;
        var panel = new Panel(name, new Scale(configs[0].Unit) { IsLog = true }, new Scale(""));
        var isGraded = configs[0].Result.Config.Problem.Metrics.Contains(name);
        foreach (var config in configs.Reverse())
            SeedCurves.Draw(panel, config, point => isGraded ? point.Grade[name] : point.Number(name)?.Value);
        var legend = configs.Select(config => new LegendEntry(config.Label, config.Color));
        return narrow ? Figure.Narrow(Title, [panel], 230, legend) : Figure.Of(Title, [panel], 1, 300, legend);
    }

    /// <summary>Works at any stage of a sweep. Before the first score the axes are empty.</summary>
    public static string OfInfiniteShoe(IReadOnlyList<DrawnConfig> configs, bool narrow = false)
    {
        Panel ev = Curves("EV as the policy samples its moves", new Scale("exact EV per round"), Metric.Ev);
        Panel greedy = Curves("EV of its greedy moves", new Scale("exact EV per round"), Metric.EvGreedy);
        Panel gap = Curves(
            "Greedy gap to the oracle",
            new Scale("EV gap per round") { IsLog = true },
            Metric.EvGapGreedy
        );
        Panel match = Curves("Reachable cells played right", Scale.Percent("action-match rate"), Metric.AmrReachable);
        foreach (var oracle in configs.Select(config => config.Result.Config.Shoe().Oracle).Distinct())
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
        return narrow ? Figure.Narrow(Title, panels, 230, legend) : Figure.Of(Title, panels, 2, 280, legend);

        Panel Curves(string title, Scale scale, Metric metric)
        {
            var panel = new Panel(title, new Scale("hands") { IsLog = true }, scale);
            foreach (var config in configs.Reverse())
                SeedCurves.Draw(panel, config, point => point.Grade[metric.Name]);
            return panel;
        }
    }
}
