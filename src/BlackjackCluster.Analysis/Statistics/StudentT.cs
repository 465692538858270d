using System.Collections.Concurrent;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Statistics;

/// <summary>Student's t distribution, in arithmetic that gives the same bits on every processor.</summary>
internal static class StudentT
{
    private const double Confidence = 0.95;
    private const int NewtonSteps = 12;

    private static readonly ConcurrentDictionary<int, double> Known = new();

    /// <summary>The t for which 95% of the distribution lies between -t and t.</summary>
    public static double CriticalValue(int degreesOfFreedom) => Known.GetOrAdd(degreesOfFreedom, Solve);

    /// <summary>
    /// Newton's method. The probability is concave in t, so from a start below the answer no step overshoots.
    /// </summary>
    private static double Solve(int degrees)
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

    /// <summary>The beta function B(1/2, degrees/2), from its recurrence in steps of two degrees.</summary>
    private static double Beta(int degrees)
    {
        var isOdd = int.IsOddInteger(degrees);
        var beta = isOdd ? Math.PI : 2;
        for (var reached = isOdd ? 1 : 2; reached < degrees; reached += 2)
            beta *= reached / (reached + 1.0);
        return beta;
    }

    /// <summary>The hypergeometric series in the incomplete beta function I(x; 1/2, degrees/2): DLMF 8.17.8.</summary>
    private static double Series(int degrees, double x)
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
