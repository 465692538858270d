using BlackjackCluster.Analysis.Statistics;

namespace BlackjackCluster.Tests.Analysis;

public sealed class DifferenceTests
{
    private static readonly double[] Ours = [0.31, 0.12, 0.58, 0.44, 0.27, 0.9, 0.35];
    private static readonly double[] Theirs = [0.2, 0.05, 0.12, 0.33, 0.18];

    /// <summary>The figures are those of ttest_ind(equal_var=False, trim=0 or 0.25), mannwhitneyu and t.ppf.</summary>
    [Fact]
    public void PairwiseStatisticsAgreeWithSciPy()
    {
        var means = Difference.OfMeans(Ours, Theirs).Interval!.Value;
        var middles = Difference.OfInterquartileMeans(Ours, Theirs).Interval!.Value;

        Assert.Equal(0.004897551642093434, means.Low, 1e-12);
        Assert.Equal(0.49167387692933523, means.High, 1e-12);
        Assert.Equal(0.017548340112591015, middles.Low, 1e-12);
        Assert.Equal(0.42911832655407556, middles.High, 1e-12);
        Assert.Equal(0.8428571428571429, Improvement.Probability([.. Ours.Order()], [.. Theirs.Order()]), 1e-15);
        Assert.Equal(6.885073156641705, StudentT.CriticalValue(1.37), 1e-10);
        Assert.Equal(1.9659048949683025, StudentT.CriticalValue(400.5), 1e-10);
    }

    [Fact]
    public void OneSeedGivesNoIntervalAndEqualSeedsGiveAPoint()
    {
        Assert.Equal(new Difference(1, null), Difference.OfMeans([3], [1, 3]));
        Assert.Equal(new Difference(2, new Interval(2, 2)), Difference.OfMeans([3, 3], [1, 1]));
    }

    /// <summary>The second sample's deviation is given, and the gap is in deviations of a pair's difference.</summary>
    [Theory]
    [InlineData(1, 0, 0.5)]
    [InlineData(1, 0.5244005127080407, 0.7)]
    [InlineData(1, 1.6448536269514722, 0.95)]
    [InlineData(2, 0.2533471031357997, 0.6)]
    [InlineData(0.05, 0.2533471031357997, 0.6)]
    [InlineData(0.05, 1.8807936081512509, 0.97)]
    public void IntervalsCoverTheTruthAtFiveSeeds(double deviation, double gap, double probability)
    {
        const int Trials = 20_000;
        const int Seeds = 5;
        var random = new Random(1);
        var shift = gap * double.Hypot(1, deviation);
        var (means, middles, improvements) = (0, 0, 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            var (ours, theirs) = (Sample(shift, 1), Sample(0, deviation));
            means += Covers(Difference.OfMeans(ours, theirs).Interval, shift);
            middles += Covers(Difference.OfInterquartileMeans(ours, theirs).Interval, shift);
            improvements += Covers(Improvement.IntervalOf(Improvement.Probability(ours, theirs), Seeds), probability);
        }

        Assert.All([means, middles, improvements], covered => Assert.InRange(covered / (double)Trials, 0.93, 1));

        double[] Sample(double mean, double spread) =>
            [.. Enumerable.Range(0, Seeds).Select(_ => mean + spread * Normal()).Order()];

        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

        static int Covers(Interval? interval, double truth) =>
            interval?.Low <= truth && truth <= interval?.High ? 1 : 0;
    }
}
