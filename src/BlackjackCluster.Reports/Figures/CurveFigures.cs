using BlackjackCluster.Analysis;
using OxyPlot;

namespace BlackjackCluster.Reports;

/// <summary>Exact metrics against hands, as SVG: the mean over seeds, in a band from their 10th to their 90th percentile.</summary>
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
            ev.Level(oracle.Ev, Key.Oracle.Style);
            greedy.Level(oracle.Ev, Key.Oracle.Style);
            match.Level(oracle.ChanceOfReachable, Key.Chance.Style);
        }

        Panel[] panels = [ev, greedy, gap, match];
        Key[] legend = [.. configs.Select(config => new Key(config.Label, config.Color)), Key.Oracle, Key.Chance];
        return narrow
            ? Figure.Narrow("Convergence", panels, 230, legend)
            : Figure.Of("Convergence", panels, 2, 280, legend);

        Panel Curves(string title, Scale scale, Metric metric)
        {
            var panel = new Panel(title, new Scale("hands") { IsLog = true }, scale);
            foreach (var config in configs.Reverse())
                Add(panel, Across(config, metric), config.Color);
            return panel;
        }
    }

    private static void Add(Panel panel, List<(long Hands, double[] Sorted)> points, OxyColor color)
    {
        if (points.Exists(point => point.Sorted.Length > 1))
            panel.Band(Each(values => Percentile(values, 0.1)), Each(values => Percentile(values, 0.9)), color);
        panel.Line(Each(values => Averages.Mean(values)), color);

        IEnumerable<DataPoint> Each(Func<double[], double> statistic) =>
            points.Select(point => new DataPoint(point.Hands, statistic(point.Sorted)));
    }

    /// <summary>An unfinished run's last point lies between those of the others, and is left out so that one seed cannot dent the mean.</summary>
    private static List<(long Hands, double[] Sorted)> Across(DrawnConfig config, Metric metric) =>
        [
            .. config
                .Runs.SelectMany(run => run.Details.Curve)
                .GroupBy(point => point.Hands, point => metric.Of(point.Score))
                .Where(at => at.Count() == config.Runs.Count(run => run.Details.Hands >= at.Key))
                .OrderBy(at => at.Key)
                .Select(at => (at.Key, at.Order().ToArray())),
        ];

    private static double Percentile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return sorted[below] + (place - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }
}
