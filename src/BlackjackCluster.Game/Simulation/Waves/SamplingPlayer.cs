using System.Numerics;
using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>Reads <see cref="SamplingTable.Thresholds"/>, and then <see cref="HandTransitions.AfterDraw"/>.</summary>
internal readonly unsafe struct SamplingPlayer(int* thresholds, int stride, bool surrender, int* afterDraw)
    : IWavePlayer
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Choose(int cell, int chance)
    {
        var at = thresholds + cell;
        var move = Reached(at[0], chance) + Reached(at[stride], chance);
        move += Reached(at[2 * stride], chance) + Reached(at[3 * stride], chance);
        return (Move)move;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> Steps(Vector<int> rounds, Vector<int> draws, bool twoCards)
    {
        var cells = OpenRound.CellNumbers(rounds);
        var chances = WaveDraws.Chances(draws);
        var pastStanding = Reached(0, cells, chances);
        var moves = pastStanding;
        if (twoCards)
        {
            moves += Reached(1, cells, chances) + Reached(2, cells, chances);
            if (surrender)
                moves += Reached(3, cells, chances);
        }

        return StepsOf(rounds, draws, moves, pastStanding);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> StepsAfterSplit(Vector<int> rounds, Vector<int> draws) => Steps(rounds, draws, twoCards: true);

    /// <summary>
    /// The steps of these moves. <paramref name="pastStanding"/> is 0 where a move is to stand, and may be known
    /// sooner.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> StepsOf(Vector<int> rounds, Vector<int> draws, Vector<int> moves, Vector<int> pastStanding)
    {
        var stands = Vector.Equals(pastStanding, Vector<int>.Zero);
        var faces = Vector.ConditionalSelect(stands, Vector.Create(NoCard), WaveDraws.Faces(draws));
        var states = Gather(afterDraw, (OpenRound.Kinds(rounds) << FaceBits) | faces);
        return (states << MoveBits) | moves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Reached(int threshold, int chance) => chance >= threshold ? 1 : 0;

    /// <summary>1 where the chance reaches the plane's threshold, and elsewhere 0, since a mask is -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Reached(int plane, Vector<int> cells, Vector<int> chances) =>
        Vector<int>.One + Vector.GreaterThan(Gather(thresholds + plane * stride, cells), chances);
}
