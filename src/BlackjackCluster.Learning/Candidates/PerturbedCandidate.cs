using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Learning.Candidates;

/// <summary>centre + step × Δ, where Δ is the stream's signs.</summary>
internal sealed class PerturbedCandidate(float[] centre, float step, RandomStream delta) : ICandidate
{
    private readonly RandomWords words = delta.Words(0);

    public void Fill(float[] theta, int first, int count) => delta.AddSigns(centre, step, theta, count, first);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NativeLanes At(Vector<int> slots) =>
        WaveLanes.Gather(centre, slots) + (step ^ words.SignsAt(NativeLanes.OfWords(slots)));
}
