using BlackjackCluster.Analysis.Statistics;

namespace BlackjackCluster.Tests.Analysis;

/// <summary>
/// The expected figures are SciPy's: t.ppf, trim_mean at 0.25, mannwhitneyu, and the intervals of ttest_1samp and of
/// ttest_ind with trim=0.25 against zeros, which is Yuen's.
/// </summary>
public sealed class EstimateTests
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
            new(-0.038231983421379026, -0.03470801657862098),
            new(-0.03788202483452534, -0.036051308498808)
        );

    [Fact]
    public void Thirty_seeds_with_ties_agree_with_scipy() =>
        AssertAgrees(
            Thirty,
            4.791666666666667,
            2.804770669011484,
            4.859375,
            new(3.7443480866586576, 5.838985246674676),
            new(3.336063082864249, 6.382686917135751)
        );

    [Theory]
    [InlineData(1, 12.706204736174694)]
    [InlineData(2, 4.302652729749462)]
    [InlineData(3, 3.1824463052837078)]
    [InlineData(4, 2.7764451051977934)]
    [InlineData(29, 2.045229642132703)]
    [InlineData(999, 1.9623414611334493)]
    [InlineData(99_999, 1.9599877077718442)]
    public void The_critical_value_of_t_agrees_with_scipy(int degrees, double expected) =>
        Assert.Equal(expected, StudentT.CriticalValue(degrees), 1e-10);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(30)]
    public void Both_intervals_cover_the_true_mean_of_normal_data_95_times_in_100(int seeds)
    {
        const int Sweeps = 40_000;
        var random = new Random(seeds);
        var estimates = Enumerable
            .Range(0, Sweeps)
            .Select(_ => Of([.. Enumerable.Range(0, seeds).Select(Normal)]))
            .ToList();
        Assert.InRange(Coverage(estimate => estimate.MeanInterval), 0.945, 0.955);
        Assert.InRange(Coverage(estimate => estimate.InterquartileInterval), 0.93, 0.97);

        double Normal(int _) =>
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());

        double Coverage(Func<Estimate, Interval?> interval) =>
            estimates.Count(estimate => interval(estimate) is { Low: < 0, High: > 0 }) / (double)Sweeps;
    }

    [Fact]
    public void One_seed_has_no_spread() => Assert.Equal(new Estimate(3, null, null, 3, null), Of([3]));

    [Fact]
    public void Equal_values_have_a_spread_of_exactly_nothing() =>
        Assert.Equal(new Estimate(0.1, 0, new(0.1, 0.1), 0.1, new(0.1, 0.1)), Of([0.1, 0.1, 0.1, 0.1, 0.1, 0.1]));

    [Fact]
    public void The_probability_of_improvement_is_the_mann_whitney_statistic_over_the_pairs() =>
        Assert.Equal(57.0 / 70, Improvement.Probability([.. Ten.Order()], [.. Seven.Order()]));

    private static Estimate Of(double[] values) => Estimate.Of(values);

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
        AssertNear(ofMean, estimate.MeanInterval, 1e-12);
        AssertNear(ofInterquartile, estimate.InterquartileInterval, 1e-12);
    }

    private static void AssertNear(Interval expected, Interval? actual, double tolerance)
    {
        Assert.Equal(expected.Low, actual!.Value.Low, tolerance);
        Assert.Equal(expected.High, actual.Value.High, tolerance);
    }
}
