using System.Runtime.CompilerServices;

namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>
/// A symmetric positive definite matrix as L times its transpose. Every sum has a fixed order, which libraries of
/// linear algebra do not promise, so the bits are the same on every machine.
/// </summary>
internal sealed class Cholesky
{
    /// <summary>Row i has the entries 0 to i.</summary>
    private readonly double[][] lower;

    /// <summary>Takes the matrix's lower triangle, and overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(double[][] triangle)
    {
        lower = triangle;
        for (var i = 0; i < lower.Length; i++)
        {
            var row = lower[i];
            for (var j = 0; j < i; j++)
                row[j] = (row[j] - Dot(row.AsSpan(0, j), lower[j])) / lower[j][j];
            row[i] = Math.Sqrt(row[i] - Dot(row.AsSpan(0, i), row));
        }
    }

    /// <summary>Over the length of <paramref name="left"/>. Two sums let the processor overlap the additions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double even = 0;
        double odd = 0;
        var i = 0;
        for (; i + 1 < left.Length; i += 2)
        {
            even += left[i] * right[i];
            odd += left[i + 1] * right[i + 1];
        }

        return even + odd + (i < left.Length ? left[i] * right[i] : 0);
    }

    /// <summary>The x with L x = values. The values before <paramref name="first"/> must be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Whiten(double[] values, int first = 0)
    {
        var solved = new double[values.Length];
        for (var i = first; i < solved.Length; i++)
            solved[i] = (values[i] - Dot(solved.AsSpan(first..i), lower[i].AsSpan(first))) / lower[i][i];
        return solved;
    }

    /// <summary>The whole inverse of the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Inverse()
    {
        var size = lower.Length;
        var columns = new double[size][];
        var inverse = new double[size][];
        for (var i = 0; i < size; i++)
        {
            var unit = new double[size];
            unit[i] = 1;
            columns[i] = Whiten(unit, first: i);
            inverse[i] = new double[size];
            for (var j = 0; j <= i; j++)
            {
                inverse[i][j] = Dot(columns[i].AsSpan(i), columns[j].AsSpan(i));
                inverse[j][i] = inverse[i][j];
            }
        }

        return inverse;
    }
}
