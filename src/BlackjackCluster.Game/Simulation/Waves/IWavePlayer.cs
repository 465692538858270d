using System.Numerics;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// A player who also moves in a vector of rounds at once. Structs implement it, so the JIT inlines each into the
/// kernels.
/// </summary>
internal interface IWavePlayer : IPlayer
{
    /// <summary>
    /// Each round's <see cref="HandTransitions.Step"/>. Unless a hand may have <paramref name="twoCards"/>, only
    /// standing and hitting are legal.
    /// </summary>
    Vector<int> Steps(Vector<int> rounds, Vector<int> draws, bool twoCards);

    /// <summary>The same for hands that came from a split.</summary>
    Vector<int> StepsAfterSplit(Vector<int> rounds, Vector<int> draws);
}
