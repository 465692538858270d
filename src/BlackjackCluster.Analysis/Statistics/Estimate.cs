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
        double[] sorted = [.. values];
        Array.Sort(sorted);
        if (sorted.Length == 1)
            return new Estimate(sorted[0], null, null, sorted[0], null);

        // Sums of equal values would show a spread that is only rounding.
        if (sorted[0] == sorted[^1])
        {
            var point = new Interval(sorted[0], sorted[0]);
            return new Estimate(sorted[0], 0, point, sorted[0], point);
        }

        var mean = Averages.Mean(sorted);
        var interquartileMean = Averages.InterquartileMean(sorted);
        return new Estimate(
            mean,
            Math.Sqrt(SquaredDeviations(sorted) / (sorted.Length - 1)),
            Around(mean, sorted, cut: 0),
            interquartileMean,
            Around(interquartileMean, sorted, cut: sorted.Length / 4)
        );
    }

    /// <summary>
    /// The interval of a mean that leaves out <paramref name="cut"/> values at each end (Yuen, 1974). Its error comes
    /// from the winsorized values, in which those left out take the nearest value that is kept. With no cut, it is
    /// Student's interval.
    /// </summary>
    private static Interval Around(double trimmedMean, double[] sorted, int cut)
    {
        var kept = sorted.Length - 2 * cut;
        var winsorized = Array.ConvertAll(sorted, value => Math.Clamp(value, sorted[cut], sorted[^(cut + 1)]));
        var standardError = Math.Sqrt(SquaredDeviations(winsorized) / (kept * (kept - 1.0)));
        var margin = StudentT.CriticalValue(kept - 1) * standardError;
        return new Interval(trimmedMean - margin, trimmedMean + margin);
    }

    private static double SquaredDeviations(double[] values)
    {
        var mean = Averages.Mean(values);
        var squares = 0.0;
        foreach (var value in values)
            squares += (value - mean) * (value - mean);
        return squares;
    }
}
