namespace BlackjackCluster.Analysis.Statistics;

/// <summary>How far one sample's average lies above another's. The samples are independent.</summary>
/// <param name="Value">The first less the second.</param>
/// <param name="Interval">Its 95% interval, which takes two values or more on each side.</param>
internal sealed record Difference(double Value, Interval? Interval)
{
    /// <summary>With Welch's interval, which does not assume that the two spread alike.</summary>
    public static Difference OfMeans(IEnumerable<double> ours, IEnumerable<double> theirs) =>
        Of(TrimmedMean.OfAll(ours), TrimmedMean.OfAll(theirs));

    /// <summary>With Yuen's interval, which is Welch's for trimmed means.</summary>
    public static Difference OfInterquartileMeans(IEnumerable<double> ours, IEnumerable<double> theirs) =>
        Of(TrimmedMean.OfMiddleHalf(ours), TrimmedMean.OfMiddleHalf(theirs));

    private static Difference Of(TrimmedMean ours, TrimmedMean theirs)
    {
        var value = ours.Value - theirs.Value;
        if (ours.Degrees == 0 || theirs.Degrees == 0)
            return new Difference(value, null);
        var variance = ours.Variance + theirs.Variance;
        if (variance == 0)
            return new Difference(value, new Interval(value, value));

        // The degrees of freedom are Welch and Satterthwaite's.
        var share = ours.Variance / variance;
        var degrees = 1 / (share * share / ours.Degrees + (1 - share) * (1 - share) / theirs.Degrees);
        return new Difference(value, StudentT.Around(value, variance, degrees));
    }
}
