using BlackjackCluster.Analysis;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps;
using OxyPlot;

namespace BlackjackCluster.Reports;

/// <summary>Figures with a dot for every config, as SVG. They need only the standings, so they read nothing from the store.</summary>
internal static class ParameterFigures
{
    /// <summary>A parameter with up to this many values gets a column for each. One with more gets an axis, and a median for each of <see cref="Pools"/> stretches.</summary>
    private const int MostColumns = 5;

    private const int Pools = 8;

    private static readonly Key Finished = new("a config", Palette.Of(0).Light(170), LineStyle.None),
        Middle = new("median", Palette.Of(1));
    private static readonly Key Pruned = new(
        "pruned, so scored at a smaller budget",
        Palette.Faint.Light(110),
        LineStyle.None
    );

    /// <summary>How the gap is spread over each method's configs, which shows how much the method depends on tuning.</summary>
    public static string Ranking(SweepResults results)
    {
        var scored = results.Configs.Where(config => !config.Standing.Unscored).ToList();
        var panel = new Panel(
            $"All {scored.Count:N0} scored configs",
            Scale.Percent("share of the method's configs with this gap or less", fromZero: true),
            GapScale(results.Sweep, scored)
        );
        List<Key> legend = [];
        foreach (var method in scored.GroupBy(config => config.Config.Method.Name, config => config.Standing.Gap))
        {
            double[] gaps = [.. method.Order()];
            legend.Add(
                new Key($"{method.Key}, {Plural.Of(gaps.Length, "config")}", Palette.Of(legend.Count), LineStyle.None)
            );
            panel.Dots(
                gaps.Select((gap, place) => new DataPoint((place + 1.0) / gaps.Length, gap)),
                legend[^1].Color,
                gaps.Length > 100 ? 1.6 : 2.6
            );
        }

        return Figure.Of("The gaps of all configs", [panel], 1, 290, legend);
    }

    /// <summary>A panel for each thing that varies among a method's configs, or null if nothing does.</summary>
    public static string? Effects(SweepResults results, Method method)
    {
        var configs = results
            .Configs.Where(config => config.Config.Method.Name == method.Name && !config.Standing.Unscored)
            .ToList();
        var gap = GapScale(results.Sweep, configs);
        List<Panel> panels = [];
        foreach (var parameter in method.Parameters.Where(parameter => !parameter.OnlyCutsWork))
        {
            double[] values = [.. configs.Select(config => config.Config.Settings[parameter])],
                levels = [.. values.Distinct().Order()];
            var title = $"{method.Name}: {parameter.Name}";
            Func<double, string> name = parameter.Kind is ParameterKind.Choice or ParameterKind.Flag
                ? parameter.Format
                : Numbers.Short;
            if (levels.Length > MostColumns)
                panels.Add(
                    Along(
                        new Panel(title, new Scale(parameter.Name) { IsLog = IsGeometric(levels) }, gap),
                        [.. values.Zip(configs)],
                        levels
                    )
                );
            else if (levels.Length > 1)
                panels.Add(
                    Apart(
                        title,
                        parameter.Name,
                        [.. levels.Select(name)],
                        gap,
                        [.. values.Select(value => (double)Array.IndexOf(levels, value)).Zip(configs)]
                    )
                );
        }

        if (configs.Select(config => config.Config.Rules).Distinct().ToList() is [_, _, ..] rules)
            panels.Add(
                Apart(
                    $"{method.Name}: rules",
                    "rules",
                    [.. rules.Select(each => each.ToString())],
                    gap,
                    [.. configs.Select(config => ((double)rules.IndexOf(config.Config.Rules), config))]
                )
            );
        var columns =
            panels.Count is 3 or > 4 && panels.Sum(panel => panel.LeftMargin - Panel.UsualMargin) < 60 ? 3 : 2;
        return panels.Count == 0
            ? null
            : Figure.Of(
                $"The parameters of {method.Name}",
                panels,
                Math.Min(columns, panels.Count),
                270,
                configs.Exists(IsPruned) ? [Finished, Pruned, Middle] : [Finished, Middle]
            );
    }

    public static string GapName(Sweep sweep) => sweep.RankBy == RankBy.Ev ? "EV gap" : "greedy EV gap";

    private static bool IsPruned(ConfigResult config) => config.Standing.RungsShort > 0;

    private static Scale GapScale(Sweep sweep, IEnumerable<ConfigResult> configs)
    {
        var gaps = configs.Select(config => config.Standing.Gap).DefaultIfEmpty().ToList();
        return new Scale(GapName(sweep)) { IsLog = gaps.Min() > 0 && gaps.Max() > 4 * gaps.Min() };
    }

    /// <summary>Whether the values lie more evenly on a log axis than on a plain one.</summary>
    private static bool IsGeometric(double[] levels) =>
        levels[0] > 0 && levels[^1] >= 8 * levels[0] && Median(levels) < (levels[0] + levels[^1]) / 3.5;

    private static Panel Along(Panel panel, List<(double Value, ConfigResult Config)> configs, double[] levels)
    {
        AddDots(panel, configs, (entry, _) => new DataPoint(entry.Value, entry.Config.Standing.Gap));
        panel.Line(
            configs
                .OrderBy(entry => entry.Value)
                .GroupBy(entry => Array.BinarySearch(levels, entry.Value) * Pools / levels.Length)
                .Select(pool => new DataPoint(
                    Median(pool.Select(entry => entry.Value)),
                    Median(pool.Select(entry => entry.Config.Standing.Gap))
                )),
            Middle.Color
        );
        return panel;
    }

    /// <summary>A strip of dots for each name. Names that would run into each other under the panel go down its side.</summary>
    private static Panel Apart(
        string title,
        string axis,
        string[] names,
        Scale gap,
        List<(double Value, ConfigResult Config)> configs
    )
    {
        var sideways = names.Length * (names.Max(name => name.Length) + 1) > 34;
        var scale = new Scale(sideways ? "" : axis)
        {
            Names =
            [
                .. names.Select((name, place) => place % (names.Length / 15 + 1) == 0 ? Figure.Fit(name, 34) : ""),
            ],
        };
        var panel = sideways
            ? new Panel(title, gap, scale)
            {
                LeftMargin = Math.Max(Panel.UsualMargin, 20 + scale.Names.Max(name => SvgCanvas.TextWidth(name))),
            }
            : new Panel(title, scale, gap);

        // Steps of the golden ratio scatter the dots evenly, and always alike.
        var width = configs.Count > names.Length ? 0.4 : 0;
        AddDots(panel, configs, (entry, number) =>
            Point(entry.Value + width * (number * 0.618034 % 1 - 0.5), entry.Config.Standing.Gap)
        );
        foreach (var strip in configs.GroupBy(entry => entry.Value, entry => entry.Config.Standing.Gap))
            panel.Line([Point(strip.Key - 0.32, Median(strip)), Point(strip.Key + 0.32, Median(strip))], Middle.Color);
        return panel;

        DataPoint Point(double place, double score) => sideways ? new(score, place) : new(place, score);
    }

    private static void AddDots(
        Panel panel,
        List<(double Value, ConfigResult Config)> configs,
        Func<(double Value, ConfigResult Config), int, DataPoint> place
    )
    {
        foreach (var kind in configs.GroupBy(entry => IsPruned(entry.Config)).OrderByDescending(kind => kind.Key))
            panel.Dots(kind.Select(place), (kind.Key ? Pruned : Finished).Color, configs.Count > 100 ? 1.5 : 3);
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return Averages.Mean(sorted.AsSpan((sorted.Length - 1) / 2, 2 - sorted.Length % 2));
    }
}
