using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Statistics;

/// <summary>
/// Percentile bootstrap 95% intervals of the mean and the interquartile mean. A resample is held as how often it drew
/// each rank. Both statistics are then weighted sums of the sorted values, and no resample needs sorting.
/// </summary>
internal static class Bootstrap
{
    public const int Resamples = 2000;

    /// <summary>The 2.5% at either end.</summary>
    private const int TailLength = Resamples / 40;

    /// <summary>
    /// The intervals of each figure, whose values are sorted and equally many. They depend on its own values alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Interval Mean, Interval Interquartile)[] Intervals(double[][] figures)
    {
        // Of three values, more than 2.5% of all resamples hold only the lowest, and as many only the highest.
        var count = figures[0].Length;
        if (count <= 3)
            return [.. figures.Select(values => new Interval(values[0], values[^1])).Select(range => (range, range))];

        Tails[] means = [.. figures.Select(_ => new Tails())];
        Tails[] middles = [.. figures.Select(_ => new Tails())];
        var drawn = new double[count];
        var kept = new double[count];
        var stream = RandomStream.For(0, Purpose.Bootstrap);
        for (var resample = 0; resample < Resamples; resample++)
        {
            Draw(stream.Fork(resample), drawn, kept);
            for (var figure = 0; figure < figures.Length; figure++)
            {
                var values = figures[figure];
                var all = 0.0;
                var middle = 0.0;
                for (var rank = 0; rank < values.Length; rank++)
                {
                    all += drawn[rank] * values[rank];
                    middle += kept[rank] * values[rank];
                }

                means[figure].Add(all);
                middles[figure].Add(middle);
            }
        }

        var middleCount = count - 2 * (count / 4);
        return [.. means.Zip(middles, (all, middle) => (all.Over(count), middle.Over(middleCount)))];
    }

    /// <summary>
    /// Counts how often each rank is drawn, and how many of those draws lie in the resample's middle half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Draw(RandomStream stream, double[] drawn, double[] kept)
    {
        Array.Clear(drawn);
        for (var i = 0; i < drawn.Length; i++)
            drawn[stream.Below(i, drawn.Length)]++;
        var first = drawn.Length / 4;
        var end = drawn.Length - first;
        var soFar = 0;
        var reached = first;
        for (var rank = 0; rank < drawn.Length; rank++)
        {
            soFar += (int)drawn[rank];
            var next = Math.Min(Math.Max(soFar, first), end);
            kept[rank] = next - reached;
            reached = next;
        }
    }

    /// <summary>Keeps only the lowest and the highest sums, which costs far less than sorting all of them.</summary>
    private sealed class Tails
    {
        private readonly double[] lowest = Unfilled();
        private readonly double[] highestNegated = Unfilled();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double sum)
        {
            Insert(lowest, sum);
            Insert(highestNegated, -sum);
        }

        public Interval Over(int count) => new(lowest[^1] / count, -highestNegated[^1] / count);

        private static double[] Unfilled() => [.. Enumerable.Repeat(double.PositiveInfinity, TailLength)];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Insert(double[] ascending, double value)
        {
            var place = ascending.Length - 1;
            if (value >= ascending[place])
                return;
            for (; place > 0 && ascending[place - 1] > value; place--)
                ascending[place] = ascending[place - 1];
            ascending[place] = value;
        }
    }
}
