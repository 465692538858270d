using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>A row per config, as SVG: its seeds, their mean, and the mean's interval.</summary>
internal static class ComparisonFigure
{
    private static readonly LegendEntry Mean = new("mean", Palette.Ink, LineStyle.None);

    /// <summary>The objective alone. Like the other figures, it takes configs that have a score.</summary>
    public static string OfObjective(IReadOnlyList<ConfigSummary> configs, Objective objective)
    {
        var names = NamesOf(configs);
        var panel = Rows(objective.Title, new Scale(objective.WhichIsBetter), names, named: true);
        AddScores(panel, configs, score => score.Objective);
        return Of(configs, [panel], columns: 1, levels: []);
    }

    public static string OfInfiniteShoe(IReadOnlyList<ConfigSummary> configs)
    {
        // Long labels leave room for only two panels side by side.
        var names = NamesOf(configs);
        var columns = names.Max(name => name.Length) <= 24 ? 4 : 2;
        Panel[] panels =
        [
            PanelOf("EV", new Scale("per round"), Metric.Ev, LegendEntry.Oracle, oracle => oracle.Ev, named: true),
            PanelOf("Greedy EV", new Scale("per round"), Metric.EvGreedy, LegendEntry.Oracle, oracle => oracle.Ev),
            PanelOf(
                "Match, all cells",
                Scale.Percent("of cells"),
                Metric.Amr,
                LegendEntry.Chance,
                oracle => oracle.ChanceOfAll,
                named: columns == 2
            ),
            PanelOf("Match, reachable", Scale.Percent("of cells"), Metric.AmrReachable, LegendEntry.Chance, oracle =>
                oracle.ChanceOfReachable
            ),
        ];
        return Of(configs, panels, columns, [LegendEntry.Oracle, LegendEntry.Chance]);

        Panel PanelOf(
            string title,
            Scale scale,
            Metric metric,
            LegendEntry level,
            Func<Oracle, double> levelOf,
            bool named = false
        )
        {
            var panel = Rows(title, scale, names, named);
            AddLevels(panel, configs, level, levelOf);
            AddScores(panel, configs, score => score[metric.Name]);
            return panel;
        }
    }

    private static string[] NamesOf(IReadOnlyList<ConfigSummary> configs) =>
        [
            .. ShortLabels
                .Apart(configs.Select(config => config.Label), 68)
                .Zip(configs, (label, config) => $"{config.Rank}. {label}"),
        ];

    private static Panel Rows(string title, Scale scale, string[] names, bool named) =>
        named
            ? Panel.OfRows(title, scale, names)
            : new(title, scale, new Scale("") { Names = new string[names.Length] }) { LeftMargin = 14 };

    private static string Of(IReadOnlyList<ConfigSummary> configs, Panel[] panels, int columns, LegendEntry[] levels)
    {
        LegendEntry[] spread = configs.Any(config => config.Scores.Count > 1)
            ? [LegendEntry.Seed, Mean, new("its 95% interval", Palette.Ink)]
            : [];
        return Figure.Of(
            "The optimizers compared",
            panels,
            columns,
            100 + (configs.Count > 6 ? 19 : 32) * configs.Count,
            [.. spread, .. levels]
        );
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
            var shoe = configs[first].Config.Shoe();
            var end = first + configs.Skip(first).TakeWhile(config => config.Config.Problem == shoe).Count();
            var value = levelOf(shoe.Oracle);
            panel.Line([new(value, first - 0.5), new(value, end - 0.5)], level.Color, 1, level.Style);
            first = end;
        }
    }

    private static void AddScores(Panel panel, IReadOnlyList<ConfigSummary> configs, Func<RunScore, double> valueOf)
    {
        var seeds =
            from row in configs.Index()
            where row.Item.Scores.Count > 1
            from score in row.Item.Scores.Take(DrawnConfig.MostSeeds)
            select new DataPoint(valueOf(score), row.Index + 0.26);
        panel.Dots(seeds, LegendEntry.Seed.Color, 2);
        var estimates = configs.Select(config => Estimate.Of(config.Scores.Select(valueOf))).ToList();
        foreach (var (row, estimate) in estimates.Index())
        {
            if (estimate.MeanInterval is { } interval)
                panel.Line([new(interval.Low, row), new(interval.High, row)], Mean.Color);
        }

        panel.Dots(estimates.Select((estimate, row) => new DataPoint(estimate.Mean, row)), Mean.Color, 2.8);
    }
}
