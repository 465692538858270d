using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The figures of Agarwal et al. (2021) and their library rliable, as SVG.</summary>
internal static class ContenderFigures
{
    /// <summary>Each contender's interquartile mean with its interval, over its seeds.</summary>
    public static string Estimates(Sweep sweep, IReadOnlyList<ContenderSummary> contenders, bool narrow)
    {
        var names = ShortLabels.Apart(contenders.Select(contender => contender.Name), narrow ? 18 : 48);
        var scale = ObjectiveFigures.ScaleOf(sweep, contenders.SelectMany(contender => contender.Values));
        var panel = Panel.OfRows(narrow ? "IQM" : "Interquartile mean over seeds", scale, names);
        foreach (var (row, contender) in contenders.Index())
        {
            var seeds = contender.Values.Take(DrawnConfig.MostSeeds);
            panel.Dots(seeds.Select(value => new DataPoint(value, row + 0.26)), LegendEntry.Seed.Color, 2);
            var estimate = contender.Winner.Objective!;
            if (estimate.InterquartileInterval is var (low, high))
            {
                // A log axis cannot show an interval that reaches below 0, so that ends at the lowest seed.
                panel.Line([new(scale.CanShow(low) ? low : contender.Values.Min(), row), new(high, row)], Palette.Ink);
            }

            panel.Dots([new(estimate.InterquartileMean, row)], Palette.Ink, 2.8);
        }

        LegendEntry[] legend = [LegendEntry.Seed, new("IQM", Palette.Ink, LineStyle.None), LegendEntry.Interval];
        return OfOne("The contenders compared", panel, 90 + 30 * names.Length, legend, narrow);
    }

    /// <summary>A row for each pair.</summary>
    public static string Improvements(IReadOnlyList<ContenderPair> pairs, bool narrow)
    {
        string[] names = narrow
            ? [.. pairs.Select(pair => $"{pair.First.Winner.Rank} over {pair.Other.Winner.Rank}")]
            : ShortLabels.Apart(pairs.Select(pair => $"{pair.First.Name} over {pair.Other.Name}"), 60);
        var scale = Scale.Percent(narrow ? "contenders go by their ranks" : "chance that a run beats one of the other");
        var panel = Panel.OfRows("Probability of improvement", scale, names);
        panel.Include(new DataPoint(0, 0));
        panel.Include(new DataPoint(1, 0));
        panel.Line([new(0.5, -0.5), new(0.5, names.Length - 0.5)], Palette.Ink, 1, LineStyle.Dot);
        foreach (var (row, pair) in pairs.Index())
        {
            if (pair.ProbabilityInterval is var (low, high))
                panel.Line([new(low, row), new(high, row)], Palette.Ink);
            panel.Dots([new(pair.Probability, row)], Palette.Ink, 2.8);
        }

        LegendEntry[] legend = [LegendEntry.Interval, new("no difference", Palette.Ink, LineStyle.Dot)];
        return OfOne("Probability of improvement", panel, 90 + 21 * names.Length, legend, narrow);
    }

    /// <summary>The profiles of the contenders that are <paramref name="drawn"/>, in their colours.</summary>
    public static string Profiles(Comparison comparison, IReadOnlyList<DrawnConfig> drawn, bool narrow)
    {
        var sweep = comparison.Results.Sweep;
        var shown = comparison
            .Scored.Join(
                drawn,
                contender => contender.Winner.Config,
                config => config.Result.Config,
                (contender, config) => (Contender: contender, config.Color)
            )
            .ToList();
        var values = shown.SelectMany(line => line.Contender.Values).DefaultIfEmpty().ToList();
        var maximizes = sweep.Objective.Maximizes;
        var (best, worst) = maximizes ? (values.Max(), values.Min()) : (values.Min(), values.Max());
        var panel = new Panel(
            "Performance profiles",
            ObjectiveFigures.ScaleOf(sweep, values),
            Scale.Percent($"runs with this or {(maximizes ? "more" : "less")}", fromZero: true)
        );
        foreach (var (contender, color) in Enumerable.Reverse(shown))
        {
            List<DataPoint> steps = [new(best, 0)];
            foreach (var (threshold, share) in contender.Profile(maximizes))
                steps.AddRange([new(threshold, steps[^1].Y), new(threshold, share)]);
            panel.Line([.. steps, new(worst, steps[^1].Y)], color);
        }

        var legend = shown.Select(line => new LegendEntry(line.Contender.Name, line.Color));
        return OfOne("Performance profiles", panel, 270, legend, narrow);
    }

    private static string OfOne(
        string title,
        Panel panel,
        double height,
        IEnumerable<LegendEntry> legend,
        bool narrow
    ) => narrow ? Figure.Narrow(title, [panel], height, legend) : Figure.Of(title, [panel], 1, height, legend);
}
