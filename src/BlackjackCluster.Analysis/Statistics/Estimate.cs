namespace BlackjackCluster.Analysis.Statistics;

internal readonly record struct Interval(double Low, double High);

/// <summary>One figure across seeds. A single seed says nothing of spread, so those parts are then null.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="StandardDeviation">Of the sample, with n - 1.</param>
/// <param name="MeanInterval">The mean's bootstrap 95% interval.</param>
/// <param name="InterquartileMean">See <see cref="Averages.InterquartileMean"/>.</param>
/// <param name="InterquartileInterval">Its bootstrap 95% interval.</param>
internal sealed record Estimate(
    double Mean,
    double? StandardDeviation,
    Interval? MeanInterval,
    double InterquartileMean,
    Interval? InterquartileInterval
)
{
    /// <summary>An estimate for each of several figures of the same seeds. It sorts the values.</summary>
    public static Estimate[] OfEach(double[][] figures)
    {
        foreach (var values in figures)
            Array.Sort(values);
        if (figures[0].Length == 1)
            return [.. figures.Select(values => new Estimate(values[0], null, null, values[0], null))];
        return [.. figures.Zip(Bootstrap.Intervals(figures), Of)];
    }

    private static Estimate Of(double[] sorted, (Interval Mean, Interval Interquartile) intervals)
    {
        // Sums of equal values would show a spread that is only rounding.
        if (sorted[0] == sorted[^1])
        {
            var point = new Interval(sorted[0], sorted[0]);
            return new Estimate(sorted[0], 0, point, sorted[0], point);
        }

        var mean = Averages.Mean(sorted);
        var interquartileMean = Averages.InterquartileMean(sorted);
        return new Estimate(mean, Deviation(sorted), intervals.Mean, interquartileMean, intervals.Interquartile);
    }

    private static double Deviation(double[] values)
    {
        var mean = Averages.Mean(values);
        var squares = 0.0;
        foreach (var value in values)
            squares += (value - mean) * (value - mean);
        return Math.Sqrt(squares / (values.Length - 1));
    }
}
