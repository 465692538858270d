using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Learning.Candidates;

/// <summary>mean + σ z, where z is the stream's standard normal draws.</summary>
internal sealed class GaussianCandidate(float[] mean, float[] sigma, RandomStream z) : ICandidate
{
    private readonly RandomWords words = z.Words(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(float[] theta, int first, int count)
    {
        z.FillNormal(theta, count, first);
        var member = Lanes.Of(theta, count, first);
        var mu = Lanes.Of(mean, count, first);
        var deviation = Lanes.Of(sigma, count, first);
        for (var i = 0; i < member.Length; i++)
            member[i] = mu[i] + deviation[i] * member[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NativeLanes At(Vector<int> slots)
    {
        var draws = NormalDraws.FromWords(words.At(NativeLanes.OfWords(slots)));
        return WaveLanes.Gather(mean, slots) + WaveLanes.Gather(sigma, slots) * draws;
    }
}
