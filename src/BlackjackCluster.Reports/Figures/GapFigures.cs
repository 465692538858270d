using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The gap that ranks configs: its name, its axis, and its spread as SVG.</summary>
internal static class GapFigures
{
    public static string GapName(Sweep sweep) => sweep.RankBy == RankBy.Ev ? "EV gap" : "greedy EV gap";

    public static Scale GapScale(Sweep sweep, IEnumerable<ConfigResult> configs) =>
        GapScale(sweep, configs.Select(config => config.Standing.Gap));

    public static Scale GapScale(Sweep sweep, IEnumerable<double> values)
    {
        var gaps = values.DefaultIfEmpty().ToList();
        return new Scale(GapName(sweep)) { IsLog = gaps.Min() > 0 && gaps.Max() > 4 * gaps.Min() };
    }

    /// <summary>
    /// How the gap is spread over each method's configs, which shows how much the method depends on tuning.
    /// </summary>
    public static string Ranking(SweepResults results)
    {
        var scored = results.Configs.Where(config => !config.Standing.Unscored).ToList();
        var panel = new Panel(
            $"All {scored.Count:N0} scored configs",
            Scale.Percent("share of the method's configs with this gap or less", fromZero: true),
            GapScale(results.Sweep, scored)
        );
        List<LegendEntry> legend = [];
        foreach (var method in scored.GroupBy(config => config.Config.Method.Name, config => config.Standing.Gap))
        {
            double[] gaps = [.. method.Order()];
            legend.Add(
                new LegendEntry(
                    $"{method.Key}, {Plural.Of(gaps.Length, "config")}",
                    Palette.Of(legend.Count),
                    LineStyle.None
                )
            );
            panel.Dots(
                gaps.Select((gap, place) => new DataPoint((place + 1.0) / gaps.Length, gap)),
                legend[^1].Color,
                gaps.Length > 100 ? 1.6 : 2.6
            );
        }

        return Figure.Of("The gaps of all configs", [panel], 1, 290, legend);
    }
}
