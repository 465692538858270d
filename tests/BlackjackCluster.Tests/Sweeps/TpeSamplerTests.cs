using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Sweeps.Samplers;
using BlackjackCluster.Sweeps.Samplers.Tpe;
using BlackjackCluster.Sweeps.Searching;
using CsCheck;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class TpeSamplerTests
{
    private static readonly IReadOnlyList<RandomAxis> Mixed = AxesOf(
        "a: {uniform: [0, 1], samples: 1}, b: {log-uniform: [1, 9]}, c: {choice: [p, q, r]}, d: {log-integer: [1, 50]}"
    );

    [Fact]
    public void It_gets_far_closer_to_a_minimum_than_random_search()
    {
        var seeds = Enumerable.Range(0, 5).ToList();
        var tpe = seeds.Average(seed => Points(new TpeSampler(seed, 4), Mixed, 40, Bowl).Min(Bowl));
        var random = seeds.Average(seed => Points(new RandomSampler(seed), Mixed, 40, Bowl).Min(Bowl));
        Assert.InRange(tpe, 0, random / 4);
    }

    [Fact]
    public void It_learns_to_keep_away_from_failures()
    {
        var points = Points(new TpeSampler(1, 4), Mixed, 50, point =>
            point[1] > 0.5 ? double.PositiveInfinity : Bowl(point)
        );
        Assert.InRange(points.Skip(20).Count(point => point[1] > 0.5), 0, 5);
    }

    [Fact]
    public void It_tries_every_point_of_a_small_space_rather_than_repeat_one()
    {
        var axes = AxesOf("a: {integer: [1, 4], samples: 1}, b: {choice: [p, q, r, s]}");
        var points = Points(new TpeSampler(1, 4), axes, 24, point => point[0] + point[1]);
        Assert.Equal(16, points.DistinctBy(point => (point[0], point[1])).Count());
    }

    [Fact]
    public void A_space_that_is_used_up_costs_no_model()
    {
        var axes = AxesOf("a: {integer: [1, 10], samples: 1}");
        var points = Points(new TpeSampler(1, 4), axes, 40, point => point[0]);
        Assert.Equal(10, points[..30].DistinctBy(point => point[0]).Count());
        Assert.Equal(Enumerable.Range(30, 10).Select(number => new RandomSampler(1).Draw(axes, number)), points[30..]);
    }

    [Fact]
    public void Any_results_give_a_point_on_the_axes()
    {
        double[] odd = [0, -1e-17, 0.5, 0.5, 1e-300, 7, double.PositiveInfinity];
        Gen.Select(Gen.Int[1, 12], Gen.Int[0, odd.Length - 1].Array[1, 4])
            .Seeded()
            .Sample(
                (window, picks) =>
                {
                    var turn = 0;
                    var points = Points(new TpeSampler(0, window), Mixed, 20, _ => odd[picks[turn++ % picks.Length]]);
                    Assert.All(points.SelectMany(point => Mixed.Zip(point)), share =>
                    {
                        Assert.InRange(share.Second, 0, 1);
                        Assert.Equal(share.Second, share.First.Snap(share.Second));
                    });
                },
                iter: 30,
                threads: 1
            );
    }

    [Fact]
    public void Proposals_never_change_because_a_search_must_be_the_same_on_every_machine() =>
        Assert.Equal([0.709277570910204, 0.18916313777138294], Points(new TpeSampler(7, 4), Mixed, 30, Bowl)[^1][..2]);

    [Fact]
    public void The_process_finds_the_axis_that_matters_and_is_unsure_far_from_its_points()
    {
        var axes = AxesOf("a: {uniform: [0, 1], samples: 1}, b: {uniform: [0, 1]}");
        var sampler = new RandomSampler(0);
        var drawn = Enumerable.Range(0, 60).Select(number => sampler.Draw(axes, number));
        double[][] points = [.. drawn.Where(point => point[0] < 0.5).OrderBy(point => point[0])];
        var process = GaussianProcess.Fit(axes, points, [.. points.Select(point => point[0])]);
        Assert.Equal(process.Predict([0.2, 0.1], 0), process.Predict([0.2, 0.9], 0), 0.05);
        Assert.True(process.Predict([0.2, 0.5], 0) + 0.5 < process.Predict([0.4, 0.5], 0));
        Assert.True(Deviation([1, 0.5]) > 5 * Deviation([0.25, 0.5]));

        double Deviation(double[] point) => process.Predict(point, 1) - process.Predict(point, 0);
    }

    [Fact]
    public void The_inverse_times_the_matrix_is_the_identity() =>
        Gen.Select(Gen.Int[1, 9], Gen.Long)
            .Seeded()
            .Sample(
                (size, seed) =>
                {
                    var draws = new Draws(RandomStream.For(seed, Purpose.Search));
                    var places = Enumerable.Range(0, size).ToList();
                    var tall = places.ConvertAll(_ =>
                        Enumerable.Range(0, 3 * size).Select(_ => draws.Normal()).ToArray()
                    );
                    var matrix = tall.ConvertAll(left => tall.Select(right => Cholesky.Dot(left, right)).ToArray());
                    var inverse = new Cholesky([.. matrix.Select((row, i) => row[..(i + 1)])]).Inverse();
                    foreach (var (i, j) in places.SelectMany(_ => places, (i, j) => (i, j)))
                        Assert.Equal(i == j ? 1 : 0, matrix[i].Zip(inverse[j], (x, y) => x * y).Sum(), 1e-9);
                },
                iter: 100,
                threads: 1
            );

    private static double Bowl(double[] point) =>
        ((point[0] - 0.7) * (point[0] - 0.7)) + ((point[1] - 0.2) * (point[1] - 0.2)) + (point[2] > 0.6 ? 0 : 0.1);

    private static IReadOnlyList<RandomAxis> AxesOf(string axes) =>
        SweepFileTests
            .Parse($"search: tpe\noptimizers: [{{method: m, command: [x], params: {{{axes}}}}}]")
            .Searches[0]
            .Axes;

    private static List<double[]> Points(
        ISampler sampler,
        IReadOnlyList<RandomAxis> axes,
        int count,
        Func<double[], double> loss
    )
    {
        var history = new TrialHistory();
        while (history.Points.Count < count)
        {
            while (history.ResultCount < sampler.ResultsNeeded(history.Points.Count))
                history.Add(new TrialResult(loss(history.Points[history.ResultCount])));
            history.Add(sampler.Propose(axes, history.Recall()));
        }

        return [.. history.Points];
    }
}
