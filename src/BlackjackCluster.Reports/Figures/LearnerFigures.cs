using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The numbers that commands' generations return, against hands, as SVG.</summary>
internal static class LearnerFigures
{
    public const string Title = "The learners' own numbers";

    private const int MostPanels = 12;

    /// <summary>Positive numbers that span this factor, as a falling loss does, get a log axis.</summary>
    private const double LogSpan = 100;

    /// <summary>A panel for each name. Null if no config has returned a number.</summary>
    public static string? Numbers(IReadOnlyList<DrawnConfig> configs, bool narrow = false)
    {
        var learners = configs.Where(config => MetricsOf([config]).Any()).ToList();
        var numbers = MetricsOf(learners)
            .GroupBy(metric => metric.Name, metric => metric.Value)
            .OrderByDescending(values => values.Count())
            .Take(MostPanels);
        var panels = numbers.OrderBy(values => values.Key, StringComparer.Ordinal).Select(PanelOf).ToList();
        if (panels.Count == 0)
            return null;
        var legend = learners.Select(config => new LegendEntry(config.Label, config.Color));
        return narrow
            ? Figure.Narrow(Title, panels, 230, legend)
            : Figure.Of(Title, panels, panels.Count is 3 or > 4 ? 3 : 2, 250, legend);

        Panel PanelOf(IGrouping<string, double> values)
        {
            var scale = new Scale("") { IsLog = values.Min() > 0 && values.Max() > LogSpan * values.Min() };
            var panel = new Panel(Figure.Fit(values.Key, 30), new Scale("hands") { IsLog = true }, scale);
            foreach (var config in Enumerable.Reverse(learners))
                SeedCurves.Draw(panel, config, point => point.ValueOf(values.Key));
            return panel;
        }
    }

    public static string Caption(IReadOnlyList<DrawnConfig> configs)
    {
        var names = MetricsOf(configs).DistinctBy(metric => metric.Name).Count();
        return "What train returned in the generation that ends at each point, as the mean over seeds."
            + (names > MostPanels ? $" These are {MostPanels} of {names:N0} numbers; see curves.csv." : "");
    }

    private static IEnumerable<NamedNumber> MetricsOf(IEnumerable<DrawnConfig> configs) =>
        configs
            .SelectMany(config => config.Runs)
            .SelectMany(run => run.Details.Curve)
            .SelectMany(point => point.Metrics);
}
