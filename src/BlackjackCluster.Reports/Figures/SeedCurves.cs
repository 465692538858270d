using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>A config's curves as their mean over seeds, in a band from their 10th to their 90th percentile.</summary>
internal static class SeedCurves
{
    /// <summary>Points for which <paramref name="valueOf"/> gives null are left out.</summary>
    public static void Draw(Panel panel, DrawnConfig config, Func<CurvePoint, double?> valueOf)
    {
        var points = Stages(config)
            .Select(stage => (Hands: stage.Average(point => point.Hands), Values: Sorted(stage)))
            .Where(point => point.Values.Length > 0)
            .ToList();
        if (points.Exists(point => point.Values.Length > 1))
            panel.Band(Each(values => Percentile(values, 0.1)), Each(values => Percentile(values, 0.9)), config.Color);
        panel.Line(Each(values => Averages.Mean(values)), config.Color);

        double[] Sorted(List<CurvePoint> stage) => [.. stage.Select(valueOf).OfType<double>().Order()];

        IEnumerable<DataPoint> Each(Func<double[], double> statistic) =>
            points.Select(point => new DataPoint(point.Hands, statistic(point.Values)));
    }

    /// <summary>The seeds' points that belong together, in the order of training.</summary>
    public static IEnumerable<List<CurvePoint>> Stages(DrawnConfig config) =>
        config.Result.Config.Command is null ? AtEqualHands(config) : AtEachMark(config);

    /// <summary>
    /// An unfinished run's last point lies between those of the others, and is left out so that one seed cannot dent
    /// the mean.
    /// </summary>
    private static IEnumerable<List<CurvePoint>> AtEqualHands(DrawnConfig config) =>
        config
            .Runs.SelectMany(run => run.Details.Curve)
            .GroupBy(point => point.Hands)
            .Where(at => at.Count() == config.Runs.Count(run => run.Details.Hands >= at.Key))
            .OrderBy(at => at.Key)
            .Select(at => at.ToList());

    /// <summary>
    /// A command's generations have no fixed size, so its seeds pass each mark of the grid after different numbers of
    /// hands. Each counts with its first point past the mark.
    /// </summary>
    private static IEnumerable<List<CurvePoint>> AtEachMark(DrawnConfig config)
    {
        // A budget below the grid's first mark, or between two, is a mark too.
        var end = config.Runs.Max(run => Math.Min(run.Details.Hands, run.Run.Target));
        var endsAtBudget = config.Runs.Any(run => run.Run.AtTarget) || config.Runs.Count == 1;
        List<long> marks = [];
        for (var mark = CurveGrid.After(0, 1); mark <= end; mark = CurveGrid.After(mark, 1))
            marks.Add(mark);
        if (endsAtBudget)
            marks.Add(end);
        return marks.Select(FirstPast).DistinctBy(stage => (stage.Count, stage.Sum(point => point.Hands)));

        List<CurvePoint> FirstPast(long mark) =>
            [.. config.Runs.SelectMany(run => run.Details.Curve.Where(point => point.Hands >= mark).Take(1))];
    }

    private static double Percentile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return sorted[below] + (place - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }
}
