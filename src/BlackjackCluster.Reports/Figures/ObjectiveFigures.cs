using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The objective that ranks configs: its axis, and its spread as SVG.</summary>
internal static class ObjectiveFigures
{
    public static double ValueOf(Sweep sweep, ConfigResult config) => sweep.Objective.ValueOf(config.Standing.Loss);

    public static Scale ScaleOf(Sweep sweep, IEnumerable<ConfigResult> configs) =>
        ScaleOf(sweep, configs.Select(config => ValueOf(sweep, config)));

    /// <summary>What is to be brought down to 0 gets a log axis, since the small values are those that matter.</summary>
    public static Scale ScaleOf(Sweep sweep, IEnumerable<double> shown)
    {
        var values = shown.DefaultIfEmpty().ToList();
        var isLog = !sweep.Objective.Maximizes && values.Min() > 0 && values.Max() > 4 * values.Min();
        return new Scale(sweep.Objective.Title) { IsLog = isLog };
    }

    /// <summary>What a sentence calls the objective after it has been named.</summary>
    public static string Noun(Sweep sweep) =>
        sweep.Objective.Title.EndsWith(" gap", StringComparison.Ordinal) ? "gap" : "value";

    /// <summary>
    /// How the objective is spread over each method's configs, which shows how much the method depends on tuning.
    /// </summary>
    public static string Ranking(SweepResults results)
    {
        var (objective, noun) = (results.Sweep.Objective, Noun(results.Sweep));
        var scored = results.Configs.Where(config => !config.Standing.Unscored).ToList();
        var panel = new Panel(
            $"All {scored.Count:N0} scored configs",
            Scale.Percent(
                $"share of the method's configs with this {noun} or {(objective.Maximizes ? "more" : "less")}",
                fromZero: true
            ),
            ScaleOf(results.Sweep, scored)
        );
        List<LegendEntry> legend = [];
        foreach (var method in scored.GroupBy(config => config.Config.Contender.Name, config => config.Standing.Loss))
        {
            double[] values = [.. method.Order().Select(objective.ValueOf)];
            legend.Add(
                new LegendEntry(
                    $"{method.Key}, {Plural.Of(values.Length, "config")}",
                    Palette.Of(legend.Count),
                    LineStyle.None
                )
            );
            panel.Dots(
                values.Select((value, place) => new DataPoint((place + 1.0) / values.Length, value)),
                legend[^1].Color,
                values.Length > 100 ? 1.6 : 2.6
            );
        }

        return Figure.Of($"The {noun}s of all configs", [panel], 1, 290, legend);
    }
}
