using System.Numerics;
using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>Reads <see cref="SamplingTable.FixedSteps"/>.</summary>
internal readonly unsafe struct FixedPlayer(ushort* steps) : IWavePlayer
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Choose(int cell, int chance) => (Move)(steps[At(cell, 0)] & MoveMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> Steps(Vector<int> rounds, Vector<int> draws, bool twoCards) =>
        WaveLanes.Gather(steps, (OpenRound.CellNumbers(rounds) << FaceBits) | WaveDraws.Faces(draws));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> StepsAfterSplit(Vector<int> rounds, Vector<int> draws) => Steps(rounds, draws, twoCards: true);
}
