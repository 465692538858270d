using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>
/// How alike the results at two points are expected to be: the Matérn 5/2 covariance, with a scale for each axis
/// (Rasmussen and Williams, 2006, sections 4.2 and 5.4). Results are taken to have mean 0 and variance near 1.
/// </summary>
internal sealed class MaternKernel
{
    /// <summary>Any two values of a choice are as far apart as this share of a range.</summary>
    private const double ChoiceDistance = 0.5;

    /// <summary>Keeps the covariance matrix positive definite where points repeat.</summary>
    private const double LeastNoise = 1e-5;

    private const int FittingSteps = 6;

    // The normal priors of the logarithms.
    private static readonly (double Mean, double Variance) RelevancePrior = (1, 4);
    private static readonly (double Mean, double Variance) VariancePrior = (0, 1);
    private static readonly (double Mean, double Variance) NoisePrior = (-4, 4);

    private readonly bool[] isChoice;

    /// <summary>For each axis, 1 over the square of its length scale.</summary>
    private readonly double[] relevances;

    /// <summary>No result has evaluation noise, but training on other parameters meets other luck.</summary>
    private readonly double noise;

    /// <summary><paramref name="logs"/> has those of the relevances, then of the variance and of the noise.</summary>
    private MaternKernel(bool[] isChoice, double[] logs)
    {
        this.isChoice = isChoice;
        relevances = [.. logs[..^2].Select(PortableMath.Exp)];
        Variance = PortableMath.Exp(logs[^2]);
        noise = PortableMath.Exp(logs[^1]) + LeastNoise;
    }

    public double Variance { get; }

    /// <summary>Climbs toward the likeliest kernel by the slopes' signs, halving a step when it overshoots.</summary>
    public static MaternKernel Fit(IReadOnlyList<IDimension> axes, double[][] points, double[] results)
    {
        bool[] isChoice = [.. axes.Select(axis => axis.Choices is not null)];
        (double Mean, double Variance)[] priors = [.. axes.Select(_ => RelevancePrior), VariancePrior, NoisePrior];
        double[] logs = [.. priors.Select(prior => prior.Mean)];
        double[] stepSizes = [.. priors.Select(_ => 1.0)];
        var lastSigns = new int[logs.Length];
        for (var step = 0; step < FittingSteps; step++)
        {
            var slopes = new MaternKernel(isChoice, logs).LikelihoodSlopes(points, results);
            for (var i = 0; i < logs.Length; i++)
            {
                var sign = slopes[i] > (logs[i] - priors[i].Mean) / priors[i].Variance ? 1 : -1;
                if (sign == -lastSigns[i])
                    stepSizes[i] /= 2;
                logs[i] += sign * stepSizes[i];
                lastSigns[i] = sign;
            }
        }

        return new MaternKernel(isChoice, logs);
    }

    /// <summary>The covariance, and its slope along the scaled squared distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Covariance, double Slope) Between(double[] first, double[] second)
    {
        double squared = 0;
        for (var axis = 0; axis < first.Length; axis++)
            squared += SquaredDistance(first, second, axis);
        var r = Math.Sqrt(5 * squared);
        var decay = Variance * PortableMath.Exp(-r);
        return (decay * (1 + r + (r * r / 3)), -5.0 / 6 * decay * (1 + r));
    }

    /// <summary>The covariance matrix of the results at these points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky Among(double[][] points)
    {
        var triangle = new double[points.Length][];
        for (var i = 0; i < points.Length; i++)
        {
            triangle[i] = new double[i + 1];
            for (var j = 0; j < i; j++)
                triangle[i][j] = Between(points[i], points[j]).Covariance;
            triangle[i][i] = Variance + noise;
        }

        return new Cholesky(triangle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SquaredDistance(double[] first, double[] second, int axis)
    {
        var difference = first[axis] - second[axis];
        var distance = isChoice[axis] && difference != 0 ? ChoiceDistance : difference;
        return relevances[axis] * distance * distance;
    }

    /// <summary>
    /// Of the log marginal likelihood along each logarithm: tr((α αᵀ - K⁻¹) ∂K) / 2, with α = K⁻¹ y.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] LikelihoodSlopes(double[][] points, double[] results)
    {
        var inverse = Among(points).Inverse();
        var alpha = Array.ConvertAll(inverse, row => Cholesky.Dot(row, results));
        var slopes = new double[relevances.Length + 2];
        for (var i = 0; i < points.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var weight = (alpha[i] * alpha[j]) - inverse[i][j];
                var (covariance, slope) = Between(points[i], points[j]);
                for (var axis = 0; axis < relevances.Length; axis++)
                    slopes[axis] += weight * slope * SquaredDistance(points[i], points[j], axis);
                slopes[^2] += weight * covariance;
            }

            var ownWeight = ((alpha[i] * alpha[i]) - inverse[i][i]) / 2;
            slopes[^2] += ownWeight * Variance;
            slopes[^1] += ownWeight * noise;
        }

        return slopes;
    }
}
