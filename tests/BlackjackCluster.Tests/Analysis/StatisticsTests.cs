using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Game.Numerics;
using CsCheck;

namespace BlackjackCluster.Tests.Analysis;

/// <summary>
/// The expected figures are SciPy's: trim_mean at 0.25, mannwhitneyu, and the percentile bootstrap with 300,000
/// resamples.
/// </summary>
public sealed class StatisticsTests
{
    private static double[] Ten =>
        [-0.0371, -0.0365, -0.0380, -0.0369, -0.0377, -0.0362, -0.0374, -0.0391, -0.0358, -0.0300];

    private static double[] Seven => [-0.0380, -0.0395, -0.0371, -0.0402, -0.0366, -0.0388, -0.0410];

    private static double[] Thirty => [.. Enumerable.Range(1, 30).Select(i => i * i % 37 / 4.0)];

    [Fact]
    public void Ten_seeds_with_an_outlier_agree_with_scipy() =>
        AssertAgrees(
            Ten,
            -0.03647,
            0.002463082982316629,
            -0.03696666666666667,
            new(-0.03764, -0.03483),
            new(-0.0377, -0.0354)
        );

    [Fact]
    public void Thirty_seeds_with_ties_agree_with_scipy() =>
        AssertAgrees(
            Thirty,
            4.791666666666667,
            2.804770669011484,
            4.859375,
            new(3.8, 5.766666666666667),
            new(3.40625, 6.3125)
        );

    [Fact]
    public void Three_seeds_give_their_range_as_scipy_does() =>
        Assert.Equal(new Interval(1, 7), Of([2, 7, 1]).MeanInterval);

    [Fact]
    public void One_seed_has_no_spread() => Assert.Equal(new Estimate(3, null, null, 3, null), Of([3]));

    [Fact]
    public void Equal_values_have_a_spread_of_exactly_nothing() =>
        Assert.Equal(new Estimate(0.1, 0, new(0.1, 0.1), 0.1, new(0.1, 0.1)), Of([0.1, 0.1, 0.1, 0.1, 0.1, 0.1]));

    [Fact]
    public void The_probability_of_improvement_is_the_mann_whitney_statistic_over_the_pairs() =>
        Assert.Equal(57.0 / 70, Improvement.Probability([.. Ten.Order()], [.. Seven.Order()]));

    [Fact]
    public void The_weighted_bootstrap_equals_the_plain_one_that_sorts_every_resample() =>
        Gen.Double[-1, 1]
            .Array[4, 25]
            .Seeded()
            .Sample(
                values =>
                {
                    var estimate = Of(values);
                    var resamples = Enumerable
                        .Range(0, Bootstrap.Resamples)
                        .Select(number => RandomStream.For(0, Purpose.Bootstrap).Fork(number))
                        .Select(stream => values.Select((_, i) => values[stream.Below(i, values.Length)]).ToArray())
                        .ToList();
                    double[] means = [.. resamples.Select(drawn => drawn.Average()).Order()],
                        middles = [.. resamples.Select(drawn => Averages.InterquartileMean(drawn)).Order()];
                    AssertNear(new Interval(means[49], means[^50]), estimate.MeanInterval, 1e-12);
                    AssertNear(new Interval(middles[49], middles[^50]), estimate.InterquartileInterval, 1e-12);
                },
                iter: 30,
                threads: 1
            );

    private static Estimate Of(double[] values) => Estimate.OfEach([values])[0];

    /// <summary>With 2,000 resamples, a bound has a standard error of some 2% of the interval's width.</summary>
    private static void AssertAgrees(
        double[] values,
        double mean,
        double deviation,
        double interquartile,
        Interval ofMean,
        Interval ofInterquartile
    )
    {
        var estimate = Of(values);
        Assert.Equal(mean, estimate.Mean, 1e-14);
        Assert.Equal(deviation, estimate.StandardDeviation!.Value, 1e-14);
        Assert.Equal(interquartile, estimate.InterquartileMean, 1e-14);
        AssertNear(ofMean, estimate.MeanInterval, 0.05 * (ofMean.High - ofMean.Low));
        AssertNear(
            ofInterquartile,
            estimate.InterquartileInterval,
            0.05 * (ofInterquartile.High - ofInterquartile.Low)
        );
    }

    private static void AssertNear(Interval expected, Interval? actual, double tolerance)
    {
        Assert.Equal(expected.Low, actual!.Value.Low, tolerance);
        Assert.Equal(expected.High, actual.Value.High, tolerance);
    }
}
