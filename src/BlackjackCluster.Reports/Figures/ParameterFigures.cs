using BlackjackCluster.Learning;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;
using static BlackjackCluster.Reports.Figures.SweptParameter;

namespace BlackjackCluster.Reports.Figures;

/// <summary>
/// The objective against each parameter, as SVG. It needs only the standings, so it reads nothing from the store.
/// </summary>
internal static class ParameterFigures
{
    /// <summary>An axis has a median for each of this many stretches.</summary>
    private const int Pools = 8;

    private static readonly LegendEntry Finished = new("a config", Palette.Of(0).Light(170), LineStyle.None);
    private static readonly LegendEntry Middle = new("median", Palette.Of(1));
    private static readonly LegendEntry Pruned = new(
        "pruned, so scored at a smaller budget",
        Palette.Faint.Light(110),
        LineStyle.None
    );

    /// <summary>A panel for each thing that varies among a method's configs, or null if nothing does.</summary>
    public static string? Effects(SweepResults results, Method method)
    {
        var configs = results
            .Configs.Where(config => config.Config.Method.Name == method.Name && !config.Standing.Unscored)
            .ToList();
        var objective = ObjectiveFigures.ScaleOf(results.Sweep, configs);
        var panels = Among(configs.ConvertAll(config => config.Config), method, results.Sweep)
            .ConvertAll(parameter => PanelOf(results.Sweep, method, parameter, configs, objective));
        if (panels.Count == 0)
            return null;
        var hasWideLabels = panels.Sum(panel => panel.LeftMargin - Panel.UsualMargin) >= 60;
        var columns = panels.Count is 3 or > 4 && !hasWideLabels ? 3 : 2;
        LegendEntry[] legend = configs.Exists(IsPruned) ? [Finished, Pruned, Middle] : [Finished, Middle];
        return Figure.Of($"The parameters of {method.Name}", panels, Math.Min(columns, panels.Count), 270, legend);
    }

    private static Panel PanelOf(
        Sweep sweep,
        Method method,
        SweptParameter parameter,
        List<ConfigResult> configs,
        Scale objective
    )
    {
        var title = $"{method.Name}: {parameter.Name}";
        List<Dot> dots =
        [
            .. parameter.Places.Zip(configs, (place, config) =>
                new Dot(place, ObjectiveFigures.ValueOf(sweep, config), config)
            ),
        ];
        if (parameter.Columns is { } names)
            return Apart(title, parameter.Name, names, objective, dots);
        var panel = new Panel(title, new Scale(parameter.Name) { IsLog = parameter.IsLog }, objective);
        return Along(panel, dots.FindAll(dot => !double.IsNaN(dot.Value)));
    }

    private static bool IsPruned(ConfigResult config) => config.Standing.RungsShort > 0;

    private static Panel Along(Panel panel, List<Dot> dots)
    {
        double[] levels = [.. dots.Select(dot => dot.Value).Distinct().Order()];
        AddDots(panel, dots, (dot, _) => new DataPoint(dot.Value, dot.Objective));
        panel.Line(
            dots.OrderBy(dot => dot.Value)
                .GroupBy(dot => Array.BinarySearch(levels, dot.Value) * Pools / levels.Length)
                .Select(pool => new DataPoint(
                    Median(pool.Select(dot => dot.Value)),
                    Median(pool.Select(dot => dot.Objective))
                )),
            Middle.Color
        );
        return panel;
    }

    /// <summary>
    /// A strip of dots for each name. Names that would run into each other under the panel go down its side.
    /// </summary>
    private static Panel Apart(string title, string axis, IReadOnlyList<string> names, Scale objective, List<Dot> dots)
    {
        var sideways = names.Count * (names.Max(name => name.Length) + 1) > 34;
        var scale = new Scale(sideways ? "" : axis)
        {
            Names =
            [
                .. ShortLabels
                    .Apart(names, 34)
                    .Select((name, place) => place % (names.Count / 15 + 1) == 0 ? name : ""),
            ],
        };
        var panel = sideways
            ? new Panel(title, objective, scale)
            {
                LeftMargin = Math.Max(Panel.UsualMargin, 20 + scale.Names.Max(name => SvgCanvas.TextWidth(name))),
            }
            : new Panel(title, scale, objective);

        // Steps of the golden ratio scatter the dots evenly, and always alike.
        var width = dots.Count > names.Count ? 0.4 : 0;
        AddDots(panel, dots, (dot, number) => Point(dot.Value + width * (number * 0.618034 % 1 - 0.5), dot.Objective));
        foreach (var strip in dots.GroupBy(dot => dot.Value, dot => dot.Objective))
            panel.Line([Point(strip.Key - 0.32, Median(strip)), Point(strip.Key + 0.32, Median(strip))], Middle.Color);
        return panel;

        DataPoint Point(double place, double score) => sideways ? new(score, place) : new(place, score);
    }

    private static void AddDots(Panel panel, List<Dot> dots, Func<Dot, int, DataPoint> place)
    {
        foreach (var kind in dots.GroupBy(dot => IsPruned(dot.Config)).OrderByDescending(kind => kind.Key))
            panel.Dots(kind.Select(place), (kind.Key ? Pruned : Finished).Color, dots.Count > 100 ? 1.5 : 3);
    }

    /// <summary>A config at its place on a parameter's axis.</summary>
    private sealed record Dot(double Value, double Objective, ConfigResult Config);
}
