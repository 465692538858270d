using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Learning;

/// <summary>Adam (Kingma and Ba, 2015) over the first <paramref name="count"/> parameters. The rest never have a gradient.</summary>
internal sealed class Adam(Arrays state, int count, double learningRate)
{
    private const float Beta1 = 0.9f,
        Beta2 = 0.999f,
        Epsilon = 1e-8f;

    // Moments of cells that are rarely seen decay into denormals, which some processors handle a hundred times slower.
    private const float Negligible = 1e-30f;

    private readonly float[] firstMoment = state.Floats(count);
    private readonly float[] secondMoment = state.Floats(count);

    /// <summary>Takes step number <paramref name="step"/>, counted from 0, up the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Ascend(float[] parameters, float[] gradient, long step)
    {
        var root = Math.Sqrt(1 - PortableMath.Pow(Beta2, step + 1));
        var rate = Vector.Create((float)(learningRate * root / (1 - PortableMath.Pow(Beta1, step + 1))));
        var epsilon = Vector.Create((float)(Epsilon * root));
        Span<Vector<float>> theta = Lanes.Of(parameters, count),
            g = Lanes.Of(gradient, count);
        Span<Vector<float>> m = Lanes.Of(firstMoment, count),
            v = Lanes.Of(secondMoment, count);
        for (var i = 0; i < theta.Length; i++)
        {
            var first = m[i] = Flush(m[i] * Beta1 + g[i] * (1 - Beta1));
            var second = v[i] = Flush(v[i] * Beta2 + g[i] * g[i] * (1 - Beta2));
            theta[i] += rate * first / (Vector.SquareRoot(second) + epsilon);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Flush(Vector<float> moment) =>
        Vector.AndNot(moment, Vector.AsVectorSingle(Vector.LessThan(Vector.Abs(moment), Vector.Create(Negligible))));
}
