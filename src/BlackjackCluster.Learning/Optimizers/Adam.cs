using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>
/// Adam (Kingma and Ba, 2015) over the first <paramref name="count"/> parameters. The rest never have a gradient.
/// </summary>
internal sealed class Adam(SavedArrays state, int count, double learningRate)
{
    private const float Beta1 = 0.9f;
    private const float Beta2 = 0.999f;
    private const float Epsilon = 1e-8f;

    // Moments of cells that are rarely seen decay into denormals, which some processors handle a hundred times slower.
    private const float Negligible = 1e-30f;

    private readonly float[] firstMoment = state.Floats(count);
    private readonly float[] secondMoment = state.Floats(count);

    /// <summary>
    /// Takes step number <paramref name="step"/>, counted from 0, up the gradient, with the learning rate times
    /// <paramref name="rateFactor"/>.
    /// </summary>
    public void Ascend(float[] parameters, float[] gradient, long step, double rateFactor = 1)
    {
        var root = Math.Sqrt(1 - PortableMath.Pow(Beta2, step + 1));
        var rate = (float)(learningRate * rateFactor * root / (1 - PortableMath.Pow(Beta1, step + 1)));
        var epsilon = (float)(Epsilon * root);
        if (Lanes512.AreFast)
            Update<Lanes512>(parameters, gradient, rate, epsilon);
        else
            Update<NativeLanes>(parameters, gradient, rate, epsilon);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update<T>(float[] parameters, float[] gradient, T rate, T epsilon)
        where T : struct, ILanes<T>
    {
        var theta = Lanes.Of<T>(parameters, count);
        var g = Lanes.Of<T>(gradient, count);
        var m = Lanes.Of<T>(firstMoment, count);
        var v = Lanes.Of<T>(secondMoment, count);
        for (var i = 0; i < theta.Length; i++)
        {
            var first = Flush(m[i] * Beta1 + g[i] * (1 - Beta1));
            var second = Flush(v[i] * Beta2 + g[i] * g[i] * (1 - Beta2));
            m[i] = first;
            v[i] = second;
            theta[i] += rate * first / (T.Sqrt(second) + epsilon);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Flush<T>(T moment)
        where T : struct, ILanes<T> => T.IfAbove(Negligible, T.Abs(moment), 0f, moment);
}
