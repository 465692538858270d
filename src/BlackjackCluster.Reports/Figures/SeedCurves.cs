using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>A config's curves as their mean over seeds, in a band of its 95% interval.</summary>
internal static class SeedCurves
{
    /// <summary>Points for which <paramref name="valueOf"/> gives no finite number are left out.</summary>
    public static void Draw(Panel panel, DrawnConfig config, Func<CurvePoint, double?> valueOf)
    {
        List<DataPoint> means = [];
        List<(double Hands, Interval Interval)> band = [];
        foreach (var (hands, values) in ValuesByStage(config, valueOf))
        {
            var estimate = Estimate.Of(values);
            var interval = estimate.MeanInterval ?? new Interval(estimate.Mean, estimate.Mean);
            means.Add(new DataPoint(hands, estimate.Mean));
            band.Add((hands, interval));

            // The interval of two or three seeds is many times their range, and would flatten every curve.
            panel.Include(new DataPoint(hands, Math.Max(interval.Low, values.Min())));
            panel.Include(new DataPoint(hands, Math.Min(interval.High, values.Max())));
        }

        if (config.Runs.Count > 1)
        {
            panel.Band(
                band.Select(point => new DataPoint(point.Hands, point.Interval.Low)),
                band.Select(point => new DataPoint(point.Hands, point.Interval.High)),
                config.Color,
                widensAxes: false
            );
        }

        panel.Line(means, config.Color);
    }

    /// <summary>The finite values of each stage that has any, with the stage's mean hands.</summary>
    public static IEnumerable<(double Hands, double[] Values)> ValuesByStage(
        DrawnConfig config,
        Func<CurvePoint, double?> valueOf
    ) =>
        from stage in Stages(config)
        let values = stage.Select(valueOf).OfType<double>().Where(double.IsFinite).ToArray()
        where values.Length > 0
        select (stage.Average(point => point.Hands), values);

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
        var grid = config.Result.Config.Problem.Points;
        for (var mark = grid.After(0); mark <= end; mark = grid.After(mark))
            marks.Add(mark);
        if (endsAtBudget)
            marks.Add(end);
        return marks.Select(FirstPast).DistinctBy(stage => (stage.Count, stage.Sum(point => point.Hands)));

        List<CurvePoint> FirstPast(long mark) =>
            [.. config.Runs.SelectMany(run => run.Details.Curve.Where(point => point.Hands >= mark).Take(1))];
    }
}
