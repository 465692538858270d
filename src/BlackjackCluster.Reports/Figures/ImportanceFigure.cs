using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Learning;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>How much each parameter decides a config's rank among its method's, as SVG.</summary>
internal static class ImportanceFigure
{
    public const int FewestConfigs = 8;

    private const int MostConfigs = 1_000;
    private const int MostBars = 20;

    /// <summary>
    /// The most important first. Empty with too few configs, or fewer than two parameters that vary. Ranks stand in for
    /// losses, since failed and pruned configs have one too, and a few wild losses cannot outweigh the rest.
    /// </summary>
    public static List<(string Name, double Share)> Shares(SweepResults results, Method method)
    {
        var judged = results.Configs.Where(config => config.Config.Method.Name == method.Name && IsOver(config));
        var configs = Thinned([.. judged]);
        var parameters = SweptParameter.Among(configs.ConvertAll(config => config.Config), method, results.Sweep);
        if (configs.Count < FewestConfigs || parameters.Count < 2)
            return [];
        var shares = Importance.MainEffects(parameters.ConvertAll(parameter => parameter.ToFactor()), Ranks(configs));
        return [.. parameters.Select(parameter => parameter.Name).Zip(shares).OrderByDescending(pair => pair.Second)];
    }

    public static string Of(Method method, IReadOnlyList<(string Name, double Share)> shares)
    {
        var shown = shares.Take(MostBars).ToList();
        var names = ShortLabels
            .Apart(shown.Select(bar => bar.Name), 40)
            .Zip(shown, (name, bar) => $"{name}, {Numbers.Percent(bar.Share, 0)}")
            .ToList();
        var title = $"The importance of the parameters of {method.Name}";
        var share = Scale.Percent("share of the variance in rank", fromZero: true);
        var panel = new Panel(title, share, new Scale("") { Names = names })
        {
            LeftMargin = Math.Max(Panel.UsualMargin, 24 + names.Max(name => SvgCanvas.TextWidth(name))),
        };
        foreach (var (row, bar) in shown.Index())
            panel.Line([new DataPoint(0, row), new DataPoint(bar.Share, row)], Palette.Of(0), thickness: 14);
        return Figure.Of(title, [panel], 1, 84 + 24 * shown.Count);
    }

    private static bool IsOver(ConfigResult config) =>
        config.Standing is { FailedRuns: > 0 } or { Unscored: false, Provisional: false };

    /// <summary>Steps of the golden ratio fall in with no grid's period.</summary>
    private static List<ConfigResult> Thinned(List<ConfigResult> configs) =>
        [.. configs.Index().OrderBy(config => config.Index * 0.618034 % 1).Take(MostConfigs).Select(pair => pair.Item)];

    /// <summary>Configs that tie share the middle of their ranks.</summary>
    private static double[] Ranks(List<ConfigResult> configs)
    {
        var ranks = configs
            .Select(config => config.Standing.Order)
            .Order()
            .Index()
            .GroupBy(ranked => ranked.Item, ranked => ranked.Index)
            .ToDictionary(tied => tied.Key, tied => tied.Average());
        return [.. configs.Select(config => ranks[config.Standing.Order])];
    }
}
