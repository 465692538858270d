namespace BlackjackCluster.Analysis.Statistics;

/// <summary>A mean that leaves out some values at each end, or none, and how uncertain it is (Yuen, 1974).</summary>
/// <param name="Value">The mean of the values that are kept.</param>
/// <param name="Variance">The square of its standard error.</param>
/// <param name="Degrees">Its degrees of freedom, which are 0 for a single value.</param>
internal readonly record struct TrimmedMean(double Value, double Variance, int Degrees)
{
    /// <summary>Its 95% interval. Where no value is left out, that is Student's.</summary>
    public Interval? Interval => Degrees == 0 ? null : StudentT.Around(Value, Variance, Degrees);

    public static TrimmedMean OfAll(IEnumerable<double> values) => Of([.. values.Order()], cut: 0);

    /// <summary>See <see cref="Averages.InterquartileMean"/>.</summary>
    public static TrimmedMean OfMiddleHalf(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return Of(sorted, cut: sorted.Length / 4);
    }

    private static TrimmedMean Of(double[] sorted, int cut)
    {
        var kept = sorted.Length - 2 * cut;

        // Sums of equal values would show a spread that is only rounding.
        if (sorted[0] == sorted[^1])
            return new TrimmedMean(sorted[0], 0, kept - 1);

        // The error comes from the winsorized values, in which those left out take the nearest value that is kept.
        var winsorized = Array.ConvertAll(sorted, value => Math.Clamp(value, sorted[cut], sorted[^(cut + 1)]));
        var centre = Averages.Mean(winsorized);
        var squares = winsorized.Sum(value => (value - centre) * (value - centre));
        return new TrimmedMean(Averages.Mean(sorted.AsSpan(cut, kept)), squares / (kept * (kept - 1.0)), kept - 1);
    }
}
