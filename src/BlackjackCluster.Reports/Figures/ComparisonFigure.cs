using BlackjackCluster.Analysis;
using OxyPlot;

namespace BlackjackCluster.Reports;

/// <summary>A row per config, as SVG: its seeds, their mean, and the mean's interval.</summary>
internal static class ComparisonFigure
{
    private static readonly Key Seed = new("a seed", Palette.Of(5).Light(190), LineStyle.None),
        Mean = new("mean", Palette.Ink, LineStyle.None);

    /// <summary>Takes configs that have a score.</summary>
    public static string Of(IReadOnlyList<ConfigSummary> configs)
    {
        // Long labels leave room for only two panels side by side.
        string[] names = [.. configs.Select(config => Figure.Fit($"{config.Rank}. {config.Label}", 72))];
        var columns = names.Max(name => name.Length) <= 24 ? 4 : 2;
        Panel[] panels =
        [
            Rows("EV", new Scale("per round"), Metric.Ev, Key.Oracle, oracle => oracle.Ev, named: true),
            Rows("Greedy EV", new Scale("per round"), Metric.EvGreedy, Key.Oracle, oracle => oracle.Ev),
            Rows(
                "Match, all cells",
                Scale.Percent("of cells"),
                Metric.Amr,
                Key.Chance,
                oracle => oracle.ChanceOfAll,
                named: columns == 2
            ),
            Rows("Match, reachable", Scale.Percent("of cells"), Metric.AmrReachable, Key.Chance, oracle =>
                oracle.ChanceOfReachable
            ),
        ];
        Key[] spread = configs.Any(config => config.Scores.Count > 1)
            ? [Seed, Mean, new("its 95% interval", Palette.Ink)]
            : [];
        return Figure.Of(
            "The optimizers compared",
            panels,
            columns,
            100 + (configs.Count > 6 ? 19 : 32) * configs.Count,
            [.. spread, Key.Oracle, Key.Chance]
        );

        Panel Rows(
            string title,
            Scale scale,
            Metric metric,
            Key level,
            Func<Oracle, double> levelOf,
            bool named = false
        )
        {
            var panel = new Panel(title, scale, new Scale("") { Names = named ? names : new string[names.Length] })
            {
                LeftMargin = named ? 24 + names.Max(name => SvgCanvas.TextWidth(name)) : 14,
            };

            // Each set of rules has its own level, which is drawn through its own rows.
            for (int first = 0, end; first < configs.Count; first = end)
            {
                var rules = configs[first].Config.Rules;
                end = first + configs.Skip(first).TakeWhile(config => config.Config.Rules == rules).Count();
                var value = levelOf(Oracle.For(rules));
                panel.Line([new(value, first - 0.5), new(value, end - 0.5)], level.Color, 1, level.Style);
            }

            panel.Dots(
                configs
                    .Index()
                    .Where(row => row.Item.Scores.Count > 1)
                    .SelectMany(row =>
                        row.Item.Scores.Take(DrawnConfig.MostSeeds)
                            .Select(score => new DataPoint(metric.Of(score), row.Index + 0.26))
                    ),
                Seed.Color,
                2
            );
            foreach (var (row, config) in configs.Index())
            {
                if (config[metric]!.MeanInterval is { } interval)
                    panel.Line([new(interval.Low, row), new(interval.High, row)], Mean.Color);
            }

            panel.Dots(configs.Select((config, row) => new DataPoint(config[metric]!.Mean, row)), Mean.Color, 2.8);
            return panel;
        }
    }
}
