using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Runs;
using OxyPlot;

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
            .GroupBy(metric => metric.Name)
            .OrderByDescending(values => values.Count())
            .Take(MostPanels);
        var panels = numbers.OrderBy(values => values.Key, StringComparer.Ordinal).Select(PanelOf).ToList();
        if (panels.Count == 0)
            return null;
        var legend = learners.Select(config => new LegendEntry(config.Label, config.Color));
        return narrow
            ? Figure.Narrow(Title, panels, 230, legend)
            : Figure.Of(Title, panels, panels.Count is 3 or > 4 ? 3 : 2, 250, legend);

        Panel PanelOf(IGrouping<string, NamedNumber> reports)
        {
            var values = reports.SelectMany(ValuesOf).Where(double.IsFinite).DefaultIfEmpty().ToList();
            var scale = new Scale("") { IsLog = values.Min() > 0 && values.Max() > LogSpan * values.Min() };
            var panel = new Panel(reports.Key, new Scale(learners[0].Unit) { IsLog = true }, scale);
            foreach (var config in Enumerable.Reverse(learners))
                Draw(panel, config, reports.Key);
            return panel;
        }
    }

    public static string Caption(IReadOnlyList<DrawnConfig> configs)
    {
        var names = MetricsOf(configs).DistinctBy(metric => metric.Name).Count();
        return "Lines are the last value up to each point, as the mean over seeds. Dotted lines are the least and the "
            + $"greatest that any seed reported since the point before, and {Panel.Flag} marks NaN or an infinity."
            + (names > MostPanels ? $" These are {MostPanels} of {names:N0} numbers; see curves.csv." : "");
    }

    private static void Draw(Panel panel, DrawnConfig config, string name)
    {
        SeedCurves.Draw(panel, config, point => point.Number(name)?.Value);
        DrawExtreme(Enumerable.Min);
        DrawExtreme(Enumerable.Max);
        var notFinite =
            from run in config.Runs
            from point in run.Details.Curve
            where !ValuesOf(point.Number(name)).All(double.IsFinite)
            select (double)point.Hands;
        panel.Flags(notFinite.Distinct(), config.Color);

        void DrawExtreme(Func<IEnumerable<double?>, double?> extreme)
        {
            var stages = SeedCurves.ValuesByStage(config, point =>
                extreme(ValuesOf(point.Number(name)).Where(double.IsFinite).Cast<double?>())
            );
            var line = stages.Select(stage => new DataPoint(stage.Hands, extreme(stage.Values.Cast<double?>())!.Value));
            panel.Line(line, config.Color, 0.8, LineStyle.Dot);
        }
    }

    /// <summary>The last value, and the extremes where the store has them.</summary>
    private static double[] ValuesOf(NamedNumber? number) =>
        number switch
        {
            null => [],
            { HasLeast: true, HasGreatest: true } => [number.Value, number.Least, number.Greatest],
            _ => [number.Value],
        };

    private static IEnumerable<NamedNumber> MetricsOf(IEnumerable<DrawnConfig> configs) =>
        configs
            .SelectMany(config => config.Runs)
            .SelectMany(run => run.Details.Curve)
            .SelectMany(point => point.Metrics);
}
