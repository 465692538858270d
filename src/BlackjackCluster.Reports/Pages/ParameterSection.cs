using BlackjackCluster.Learning;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.Pages;

/// <summary>What each swept parameter does, and how much it matters, as part of a page.</summary>
internal static class ParameterSection
{
    public static void AddTo(Page page, SweepResults results)
    {
        var figures = results
            .Sweep.Configs.Select(config => config.Method)
            .DistinctBy(method => method.Name)
            .Select(method => (Method: method, Svg: ParameterFigures.Effects(results, method)))
            .Where(figure => figure.Svg is not null)
            .ToList();
        if (figures.Count == 0)
            return;
        page.Section("Parameters");
        foreach (var (method, svg) in figures)
        {
            page.Figure(
                $"parameters-{method.Name}",
                svg!,
                $"Each config's {results.Sweep.Objective.Title}, as the interquartile mean of its seeds; "
                    + $"{results.Sweep.Objective.WhichIsBetter}. The median is over all the other parameters."
            );
            AddImportance(page, results, method);
        }
    }

    private static void AddImportance(Page page, SweepResults results, Method method)
    {
        var shares = ImportanceFigure.Shares(results, method);
        var alone = shares.Sum(parameter => parameter.Share);
        if (alone == 0)
            return;
        page.Figure(
            $"importance-{method.Name}",
            ImportanceFigure.Of(method, shares),
            "The share of the variance in the configs' rank that each parameter explains alone, over the range that "
                + $"was tried (fANOVA). The other {Numbers.Percent(1 - alone, 0)} lies in parameters that act together, "
                + "and in noise. With few configs the shares are rough."
        );

        // A parameter's name has no comma or quote, and cannot start like a formula.
        page.FigureData($"parameter,share\n{string.Concat(shares.Select(part => $"{part.Name},{part.Share}\n"))}");
    }
}
