namespace BlackjackCluster.Analysis.Statistics;

internal static class Averages
{
    public static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }

    /// <summary>
    /// The mean without the lowest and the highest quarter, each rounded down, as in rliable. It sorts the values.
    /// </summary>
    public static double InterquartileMean(Span<double> values)
    {
        values.Sort();
        var cut = values.Length / 4;
        return Mean(values[cut..^cut]);
    }
}
