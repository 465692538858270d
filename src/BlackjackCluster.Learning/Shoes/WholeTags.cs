using BlackjackCluster.Game;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>Turns any ten numbers into tags: real ones for a search, and small whole ones for a person.</summary>
internal static class WholeTags
{
    private const int ScalesTried = 64;
    private const int Ten = Ranks.Ten - 1;

    /// <summary>A deck has this many tens for each card of another rank.</summary>
    private const int Tens = 4;

    /// <summary>
    /// The numbers, shifted and scaled so that a deck's tags have mean 0 and variance 1. Equal ones give 0.
    /// </summary>
    public static double[] Standardised(ReadOnlySpan<float> numbers)
    {
        double[] tags = [.. numbers];
        var mean = MeanProduct(tags, [.. Enumerable.Repeat(1.0, Ranks.Count)]);
        tags = [.. tags.Select(tag => tag - mean)];
        var deviation = Math.Sqrt(MeanProduct(tags, tags));
        return [.. tags.Select(tag => deviation > 1e-9 ? tag / deviation : 0)];
    }

    /// <summary>
    /// Balanced whole tags of at most <paramref name="level"/> that follow the standardised ones closely, and the
    /// standardised count that one point of theirs stands for. Tags of 0 stay so.
    /// </summary>
    public static (double[] Tags, double Point) Nearest(double[] standardised, int level)
    {
        var best = (Tags: new double[Ranks.Count], Point: 1.0);
        double highest = 0;
        for (var step = 1; step <= ScalesTried; step++)
        {
            var tags = Rounded([.. standardised.Select(tag => tag * level * step / ScalesTried)], level);
            var covariance = MeanProduct(tags, standardised);
            var variance = MeanProduct(tags, tags);
            if (covariance > 0 && covariance / Math.Sqrt(variance) > highest + 1e-12)
                (best, highest) = ((tags, covariance / variance), covariance / Math.Sqrt(variance));
        }

        return best;
    }

    /// <summary>Rounds each tag, and then moves those that it wrongs least until a deck adds up to 0.</summary>
    private static double[] Rounded(double[] real, int level)
    {
        double[] tags = [.. real.Select(tag => Math.Clamp(Math.Round(tag), -level, level) + 0.0)];
        while (Math.Sign(tags.Sum() + (Tens - 1) * tags[Ten]) is not 0 and var excess)
        {
            var movable = Enumerable.Range(0, Ten).Where(rank => Math.Abs(tags[rank] - excess) <= level);
            tags[movable.MaxBy(rank => excess * (tags[rank] - real[rank]))] -= excess;
        }

        return tags;
    }

    /// <summary>The mean over the cards of a deck.</summary>
    public static double MeanProduct(double[] left, double[] right)
    {
        var sum = Tens * left[Ten] * right[Ten];
        for (var rank = 0; rank < Ten; rank++)
            sum += left[rank] * right[rank];
        return sum / (Ten + Tens);
    }
}
