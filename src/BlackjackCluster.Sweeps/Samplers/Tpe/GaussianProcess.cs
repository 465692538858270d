using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>Predicts the result at a point, with its uncertainty, from the results at other points.</summary>
internal sealed class GaussianProcess
{
    /// <summary>Losses are spread out up to about this share of the way from the best to the median.</summary>
    private const double FinestShare = 0.3;

    /// <summary>Stands in for a spread of 0, where all losses are equal.</summary>
    private const double Tiny = 1e-12;

    private readonly MaternKernel kernel;
    private readonly double[][] points;
    private readonly double[] results;
    private readonly Cholesky covariance;
    private readonly double[] whitenedResults;

    private GaussianProcess(MaternKernel kernel, double[][] points, double[] results)
    {
        this.kernel = kernel;
        this.points = points;
        this.results = results;
        covariance = kernel.Among(points);
        whitenedResults = covariance.Whiten(results);
    }

    /// <summary>The losses are finite and ascending. Predictions keep their order, but not their scale.</summary>
    public static GaussianProcess Fit(IReadOnlyList<IDimension> axes, double[][] points, double[] losses)
    {
        var results = Rescaled(losses);
        return new GaussianProcess(MaternKernel.Fit(axes, points, results), points, results);
    }

    /// <summary>The same, if the results at these points were one standard deviation worse than predicted.</summary>
    public GaussianProcess AssumingBad(double[][] pending) =>
        new(kernel, [.. points, .. pending], [.. results, .. pending.Select(point => Predict(point, deviations: 1))]);

    /// <summary>The expected result, plus so many standard deviations.</summary>
    public double Predict(double[] point, double deviations)
    {
        var whitened = covariance.Whiten(Array.ConvertAll(points, other => kernel.Between(point, other).Covariance));
        var variance = Math.Max(0, kernel.Variance - Cholesky.Dot(whitened, whitened));
        return Cholesky.Dot(whitened, whitenedResults) + (deviations * Math.Sqrt(variance));
    }

    /// <summary>A logarithm keeps the worst losses from drowning the differences among the best.</summary>
    private static double[] Rescaled(double[] losses)
    {
        var offset = (FinestShare * (losses[losses.Length / 2] - losses[0])) + Tiny;
        var logs = Array.ConvertAll(losses, loss => PortableMath.Log(loss - losses[0] + offset));
        var (mean, deviation) = Moments.Of(logs);
        return Array.ConvertAll(logs, log => (log - mean) / (deviation + Tiny));
    }
}
