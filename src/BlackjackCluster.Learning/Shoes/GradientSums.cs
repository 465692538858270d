using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// For each entry of a <see cref="LinearModel"/>, its visits in one session and the sum of its inputs, each times a
/// factor. A session's floats are added in a fixed order, and become integers before they meet another session's.
/// </summary>
internal sealed class GradientSums(int entries)
{
    /// <summary>1 in a tally's fixed point.</summary>
    private const double One = 1 << 16;

    private readonly float[] sums = new float[entries * Features.Width];
    private readonly int[] visits = new int[entries];

    public static long VisitsIn(Tally tally, int entry) => tally[entry * Features.Width].Count;

    public static double SumIn(Tally tally, int weight) => tally[weight].Sum / One;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int entry, in Features inputs, float factor)
    {
        Features.In(sums)[entry] += inputs * factor;
        visits[entry]++;
    }

    /// <summary>Ends a session.</summary>
    /// <exception cref="DivergedException">A sum is too large for a tally.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Tally tally)
    {
        var fits = true;
        for (var entry = 0; entry < entries; entry++)
        {
            if (visits[entry] == 0)
                continue;
            var first = entry * Features.Width;
            for (var weight = first; weight <= first + Features.Constant; weight++)
            {
                fits &= Math.Abs(sums[weight]) < 1e9f;
                tally.Add(weight, weight == first ? visits[entry] : 0, (long)(sums[weight] * One));
            }
        }

        Array.Clear(sums);
        Array.Clear(visits);
        if (!fits)
            throw new DivergedException();
    }
}
