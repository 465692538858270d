using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.ResultFiles;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>A row per config, as SVG: its seeds, their mean, and the mean's interval.</summary>
internal static class ComparisonFigure
{
    private static readonly LegendEntry Seed = new("a seed", Palette.Of(5).Light(190), LineStyle.None);
    private static readonly LegendEntry Mean = new("mean", Palette.Ink, LineStyle.None);

    /// <summary>Takes configs that have a score.</summary>
    public static string Of(IReadOnlyList<ConfigSummary> configs)
    {
        // Long labels leave room for only two panels side by side.
        string[] names = [.. configs.Select(config => Figure.Fit($"{config.Rank}. {config.Label}", 72))];
        var columns = names.Max(name => name.Length) <= 24 ? 4 : 2;
        Panel[] panels =
        [
            Rows("EV", new Scale("per round"), Metric.Ev, LegendEntry.Oracle, oracle => oracle.Ev, named: true),
            Rows("Greedy EV", new Scale("per round"), Metric.EvGreedy, LegendEntry.Oracle, oracle => oracle.Ev),
            Rows(
                "Match, all cells",
                Scale.Percent("of cells"),
                Metric.Amr,
                LegendEntry.Chance,
                oracle => oracle.ChanceOfAll,
                named: columns == 2
            ),
            Rows("Match, reachable", Scale.Percent("of cells"), Metric.AmrReachable, LegendEntry.Chance, oracle =>
                oracle.ChanceOfReachable
            ),
        ];
        LegendEntry[] spread = configs.Any(config => config.Scores.Count > 1)
            ? [Seed, Mean, new("its 95% interval", Palette.Ink)]
            : [];
        return Figure.Of(
            "The optimizers compared",
            panels,
            columns,
            100 + (configs.Count > 6 ? 19 : 32) * configs.Count,
            [.. spread, LegendEntry.Oracle, LegendEntry.Chance]
        );

        Panel Rows(
            string title,
            Scale scale,
            Metric metric,
            LegendEntry level,
            Func<Oracle, double> levelOf,
            bool named = false
        )
        {
            var panel = new Panel(title, scale, new Scale("") { Names = named ? names : new string[names.Length] })
            {
                LeftMargin = named ? 24 + names.Max(name => SvgCanvas.TextWidth(name)) : 14,
            };

            AddLevels(panel, configs, level, levelOf);
            AddScores(panel, configs, metric);
            return panel;
        }
    }

    /// <summary>Each set of rules has its own level, which is drawn through its own rows.</summary>
    private static void AddLevels(
        Panel panel,
        IReadOnlyList<ConfigSummary> configs,
        LegendEntry level,
        Func<Oracle, double> levelOf
    )
    {
        var first = 0;
        while (first < configs.Count)
        {
            var rules = configs[first].Config.Rules;
            var end = first + configs.Skip(first).TakeWhile(config => config.Config.Rules == rules).Count();
            var value = levelOf(Oracle.For(rules));
            panel.Line([new(value, first - 0.5), new(value, end - 0.5)], level.Color, 1, level.Style);
            first = end;
        }
    }

    private static void AddScores(Panel panel, IReadOnlyList<ConfigSummary> configs, Metric metric)
    {
        var seeds =
            from row in configs.Index()
            where row.Item.Scores.Count > 1
            from score in row.Item.Scores.Take(DrawnConfig.MostSeeds)
            select new DataPoint(metric.Of(score), row.Index + 0.26);
        panel.Dots(seeds, Seed.Color, 2);
        foreach (var (row, config) in configs.Index())
        {
            if (config[metric]!.MeanInterval is { } interval)
                panel.Line([new(interval.Low, row), new(interval.High, row)], Mean.Color);
        }

        panel.Dots(configs.Select((config, row) => new DataPoint(config[metric]!.Mean, row)), Mean.Color, 2.8);
    }
}
