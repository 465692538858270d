using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>
/// A density over a search's axes: a kernel around each of some points, and an even prior. A kernel spans all axes at
/// once, so values that were good together are drawn together.
/// </summary>
internal sealed class ParzenEstimator
{
    private const double RootOfTwoPi = 2.5066282746310002;
    private const double LeastFreshChoice = 0.2;

    private readonly IReadOnlyList<IDimension> axes;
    private readonly double[][] centres;

    /// <summary>One for each centre, and last the prior's.</summary>
    private readonly double[] weights;

    private readonly KernelShape[] shapes;

    /// <summary>The prior weighs as much as an average point.</summary>
    public ParzenEstimator(IReadOnlyList<IDimension> axes, double[][] centres, double[] weights, double leastWidth)
    {
        this.axes = axes;
        this.centres = centres;
        var total = weights.Aggregate((sum, weight) => sum + weight);
        var priorWeight = 1.0 / (centres.Length + 1);
        this.weights = [.. weights.Select(weight => (1 - priorWeight) * weight / total), priorWeight];
        shapes = [.. axes.Select((_, axis) => ShapeAlong(axis, leastWidth))];
    }

    public double[] Draw(Draws draws)
    {
        var centre = centres.ElementAtOrDefault(draws.Weighted(weights));
        var point = new double[axes.Count];
        for (var axis = 0; axis < point.Length; axis++)
            point[axis] = axes[axis].Snap(centre is null ? draws.Uniform() : Near(centre[axis], axis, draws));
        return point;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Density(double[] point)
    {
        var density = weights[^1];
        for (var i = 0; i < centres.Length; i++)
        {
            var height = weights[i];
            double squares = 0;
            for (var axis = 0; axis < point.Length; axis++)
            {
                var (width, peak, isChoice) = shapes[axis];
                var distance = (point[axis] - centres[i][axis]) / width;
                height *= isChoice && distance != 0 ? width : peak;
                squares += isChoice ? 0 : distance * distance;
            }

            density += height * PortableMath.Exp(-squares / 2);
        }

        return density;
    }

    private double Near(double centre, int axis, Draws draws)
    {
        if (axes[axis].Choices is not null)
            return draws.Uniform() < shapes[axis].Width ? draws.Uniform() : centre;
        while (true)
        {
            var share = centre + (shapes[axis].Width * draws.Normal());
            if (share is > 0 and < 1)
                return share;
        }
    }

    private KernelShape ShapeAlong(int axis, double leastWidth)
    {
        if (axes[axis].Choices is { } choices)
        {
            var afresh = Math.Max(LeastFreshChoice, 1.0 / (centres.Length + 1));
            return new KernelShape(afresh, afresh + ((1 - afresh) * choices), IsChoice: true);
        }

        // Scott's rule: the points' spread, narrowed as they grow in number.
        var spread = Moments.Of(Array.ConvertAll(centres, centre => centre[axis])).Deviation;
        var scott = spread * PortableMath.Pow(centres.Length, -1.0 / (axes.Count + 4));
        var width = Math.Max(scott, Math.Max(leastWidth, axes[axis].Step / 2));
        return new KernelShape(width, 1 / (width * RootOfTwoPi), IsChoice: false);
    }

    /// <param name="Width">The standard deviation along a range. For a choice, the chance of choosing afresh.</param>
    /// <param name="Peak">The density at the centre, where the prior's is 1.</param>
    /// <param name="IsChoice">Whether the values have no order.</param>
    private readonly record struct KernelShape(double Width, double Peak, bool IsChoice);
}
