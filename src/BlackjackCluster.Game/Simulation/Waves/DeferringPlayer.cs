using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// Plays a table that has thresholds for unsplit hands only, and <see cref="DeferredSplits"/> for the rest.
/// </summary>
internal readonly struct DeferringPlayer(SamplingPlayer unsplit, SamplingTable table) : IWavePlayer
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Choose(int cell, int chance) => table.Choose(cell, chance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> Steps(Vector<int> rounds, Vector<int> draws, bool twoCards) =>
        unsplit.Steps(rounds, draws, twoCards);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> StepsAfterSplit(Vector<int> rounds, Vector<int> draws)
    {
        var moves = table.Splits!.Choose(OpenRound.CellNumbers(rounds), WaveDraws.Chances(draws));
        return unsplit.StepsOf(rounds, draws, moves, moves);
    }
}
