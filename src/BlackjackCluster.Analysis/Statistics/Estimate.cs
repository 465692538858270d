namespace BlackjackCluster.Analysis.Statistics;

internal readonly record struct Interval(double Low, double High);

/// <summary>One figure across seeds. A single seed says nothing of spread, so those parts are then null.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="StandardDeviation">Of the sample, with n - 1.</param>
/// <param name="MeanInterval">The mean's 95% interval, by Student's t.</param>
/// <param name="InterquartileMean">See <see cref="Averages.InterquartileMean"/>.</param>
/// <param name="InterquartileInterval">Its 95% interval, by Yuen's method.</param>
internal sealed record Estimate(
    double Mean,
    double? StandardDeviation,
    Interval? MeanInterval,
    double InterquartileMean,
    Interval? InterquartileInterval
)
{
    /// <summary>Takes one or more finite values.</summary>
    public static Estimate Of(IEnumerable<double> values)
    {
        double[] all = [.. values];
        var mean = TrimmedMean.OfAll(all);
        var middle = TrimmedMean.OfMiddleHalf(all);
        double? deviation = all.Length == 1 ? null : Math.Sqrt(mean.Variance * all.Length);
        return new Estimate(mean.Value, deviation, mean.Interval, middle.Value, middle.Interval);
    }
}
