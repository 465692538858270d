using System.Numerics;
using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>What follows from a <see cref="HandTransitions.Step"/> in each of a vector of rounds.</summary>
internal readonly struct WaveSteps(Vector<int> steps)
{
    public Vector<int> Moves => steps & Vector.Create(MoveMask);

    public Vector<int> Kinds => steps >>> (MoveBits + StrengthBits);

    /// <summary>The hands that hit and are not bust.</summary>
    public Vector<int> StillOpen
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.AndNot(Is(Move.Hit), Vector.Equals(Strengths, Vector.Create(PlayerBust)));
    }

    public Vector<int> Strengths => (steps >>> MoveBits) & Vector.Create(StrengthMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> Is(Move move) => Vector.Equals(Moves, Vector.Create((int)move));
}
