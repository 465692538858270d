namespace BlackjackCluster.Analysis.Statistics;

internal static class Improvement
{
    /// <summary>
    /// The chance that a score picked from <paramref name="ours"/> is above one picked from <paramref name="theirs"/>,
    /// with a tie as half: rliable's probability of improvement, which is the Mann-Whitney U over the number of pairs.
    /// Both are sorted.
    /// </summary>
    public static double Probability(ReadOnlySpan<double> ours, ReadOnlySpan<double> theirs)
    {
        var below = 0;
        var notAbove = 0;
        var halves = 0L;
        foreach (var score in ours)
        {
            while (below < theirs.Length && theirs[below] < score)
                below++;
            while (notAbove < theirs.Length && theirs[notAbove] <= score)
                notAbove++;
            halves += below + notAbove;
        }

        return halves / (2.0 * ours.Length * theirs.Length);
    }

    /// <summary>
    /// The 95% interval of such a probability. For any two distributions, it varies no more than a share of as many
    /// trials as the smaller sample has (Birnbaum and Klose, 1957), so this is Agresti and Coull's interval of that
    /// share. A bootstrap would give no width at all where one method wins every pair.
    /// </summary>
    public static Interval IntervalOf(double probability, int smallerSample)
    {
        const double Z = 1.959963984540054;
        var trials = smallerSample + Z * Z;
        var centre = (probability * smallerSample + Z * Z / 2) / trials;
        var margin = Z * Math.Sqrt(centre * (1 - centre) / trials);
        return new Interval(Math.Max(0, centre - margin), Math.Min(1, centre + margin));
    }
}
