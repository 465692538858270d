using System.Collections.Concurrent;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Statistics;

/// <summary>Student's t distribution, in arithmetic that gives the same bits on every processor.</summary>
internal static class StudentT
{
    private const double Confidence = 0.95;
    private const int NewtonSteps = 12;
    private const int LargeArgument = 64;

    private static readonly ConcurrentDictionary<double, double> Known = new();

    /// <summary>The t for which 95% of the distribution lies between -t and t. The degrees need not be whole.</summary>
    public static double CriticalValue(double degreesOfFreedom) =>
        double.IsInteger(degreesOfFreedom) ? Known.GetOrAdd(degreesOfFreedom, Solve) : Solve(degreesOfFreedom);

    /// <summary>The 95% interval of an estimate that has this variance.</summary>
    public static Interval Around(double value, double variance, double degreesOfFreedom)
    {
        var margin = CriticalValue(degreesOfFreedom) * Math.Sqrt(variance);
        return new Interval(value - margin, value + margin);
    }

    /// <summary>
    /// Newton's method. The probability is concave in t, so from a start below the answer no step overshoots.
    /// </summary>
    private static double Solve(double degrees)
    {
        var beta = Beta(degrees);
        var t = 1.95;
        for (var step = 0; step < NewtonSteps; step++)
        {
            var x = t * t / (degrees + t * t);
            var density = PortableMath.Pow(1 - x, (degrees + 1) / 2.0) / (Math.Sqrt(degrees) * beta);
            var within = 2 * t * density * Series(degrees, x);
            t += (Confidence - within) / (2 * density);
        }

        return t;
    }

    /// <summary>
    /// The beta function B(1/2, degrees/2). Its recurrence leads to where the expansion of a ratio of gamma functions
    /// (DLMF 5.11.13) is exact to the last digits.
    /// </summary>
    private static double Beta(double degrees)
    {
        var factor = 1.0;
        var half = degrees / 2;
        for (; half < LargeArgument; half++)
            factor *= (half + 0.5) / half;
        var logOfRatio = (1 / 8.0 - (1 / 192.0 - 1 / (640 * half * half)) / (half * half)) / half;
        return factor * Math.Sqrt(Math.PI / half) * PortableMath.Exp(logOfRatio);
    }

    /// <summary>The hypergeometric series in the incomplete beta function I(x; 1/2, degrees/2): DLMF 8.17.8.</summary>
    private static double Series(double degrees, double x)
    {
        var sum = 0.0;
        var term = 1.0;
        for (var k = 0; sum + term > sum; k++)
        {
            sum += term;
            term *= x * (degrees + 1.0 + 2 * k) / (3 + 2 * k);
        }

        return sum;
    }
}
