using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static BlackjackCluster.Game.HandTransitions;
using static BlackjackCluster.Game.WaveLanes;

namespace BlackjackCluster.Game;

/// <summary>A player who also moves in eight rounds at once. Structs implement it, so the JIT inlines each into the kernels.</summary>
internal interface IWavePlayer : IPlayer
{
    /// <summary>Each round's <see cref="HandTransitions.Step"/>. Unless a hand may have <paramref name="twoCards"/>, only standing and hitting are legal.</summary>
    Vector256<int> Steps(Vector256<int> rounds, Vector256<int> draws, bool twoCards);
}

/// <summary>Reads <see cref="SamplingTable.Thresholds"/>, and then <see cref="HandTransitions.AfterDraw"/>.</summary>
internal readonly unsafe struct SamplingPlayer(int* thresholds, int stride, bool surrender, int* afterDraw)
    : IWavePlayer
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Choose(int cell, int chance)
    {
        var at = thresholds + cell;
        return (Move)(
            SamplingTable.Planes
            + (chance - at[0] >> 31)
            + (chance - at[stride] >> 31)
            + (chance - at[2 * stride] >> 31)
            + (chance - at[3 * stride] >> 31)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Steps(Vector256<int> rounds, Vector256<int> draws, bool twoCards)
    {
        Vector256<int> kinds = rounds >>> KindShift,
            chances = Chances(draws);
        var cells = kinds * CellTable.Upcards + (rounds >>> UpcardShift & Vector256.Create(15));
        var moves = Reached(0, cells, chances);
        var faces = Vector256.ConditionalSelect(
            Vector256.Equals(moves, Vector256<int>.Zero),
            Vector256.Create(NoCard),
            draws >>> Draw.ChanceBits
        );
        if (twoCards)
        {
            moves += Reached(1, cells, chances) + Reached(2, cells, chances);
            if (surrender)
                moves += Reached(3, cells, chances);
        }

        return Avx2.GatherVector256(afterDraw, kinds << FaceBits | faces, 4) << MoveBits | moves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> Reached(int plane, Vector256<int> cells, Vector256<int> chances) =>
        Vector256<int>.One
        + Vector256.GreaterThan(Avx2.GatherVector256(thresholds + plane * stride, cells, 4), chances);
}

/// <summary>Reads <see cref="SamplingTable.FixedSteps"/>.</summary>
internal readonly unsafe struct FixedPlayer(ushort* steps) : IWavePlayer
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Choose(int cell, int chance) => (Move)(steps[cell << FaceBits] & MoveMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Steps(Vector256<int> rounds, Vector256<int> draws, bool twoCards)
    {
        var cells = (rounds >>> KindShift) * CellTable.Upcards + (rounds >>> UpcardShift & Vector256.Create(15));
        return Avx2.GatherVector256((int*)steps, cells << FaceBits | draws >>> Draw.ChanceBits, 2)
            & Vector256.Create(0xFFFF);
    }
}
