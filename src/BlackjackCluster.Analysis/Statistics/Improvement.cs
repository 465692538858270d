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
}
