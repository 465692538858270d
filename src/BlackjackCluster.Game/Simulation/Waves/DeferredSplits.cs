using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// Takes the softmax of a split hand's cell only when play meets it. Such cells are three quarters of the table, and a
/// few hundred hands meet few of them. The moves are those that <see cref="SamplingSoftmax"/> leads to, bit for bit.
/// </summary>
internal sealed unsafe class DeferredSplits(CellTable cells, ILogitSource source)
{
    // Up to these numbers of hands a policy, deferring pays. A tallied split is played alone, at a higher cost.
    private const int FewHands = 2000;
    private const int FewTalliedHands = 256;

    /// <summary>Surrender, the last move, is never legal after a split.</summary>
    private const int MoveCount = (int)Move.Surrender;

    public ILogitSource Source { get; set; } = source;

    /// <summary>
    /// Set once a logit that was met is infinite or NaN. Such a logit is played as 0, which keeps moves legal.
    /// </summary>
    public bool HasOverflowed { get; set; }

    /// <summary>Whether deferring is faster for policies that each play this many hands.</summary>
    public static bool Pays(long hands, bool tallied) => hands <= (tallied ? FewTalliedHands : FewHands);

    /// <summary>The move for each cell number and chance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public Vector<int> Choose(Vector<int> cellNumbers, Vector<int> chances)
    {
        var logits = stackalloc NativeLanes[MoveCount];
        NativeLanes top = float.NegativeInfinity;
        for (var move = 0; move < MoveCount; move++)
        {
            logits[move] = Logits(cellNumbers, move);
            top = NativeLanes.Max(top, logits[move]);
        }

        // The weight of each move and all later ones.
        var fromMove = stackalloc NativeLanes[MoveCount];
        NativeLanes weight = 0f;
        for (var move = MoveCount - 1; move >= 0; move--)
        {
            weight += NativeLanes.IfAbove(
                logits[move],
                float.NegativeInfinity,
                Lanes.ExpOfNegative(logits[move] - top),
                0f
            );
            fromMove[move] = weight;
        }

        // A mask is -1, so each threshold above the chance takes one from the last move.
        var scale = (float)Draw.Certain / weight;
        var moves = Vector.Create(MoveCount - 1);
        for (var move = 1; move < MoveCount; move++)
            moves += Vector.GreaterThan(SamplingSoftmax.Threshold(fromMove[move] * scale).Words, chances);
        return moves;
    }

    /// <summary>Minus infinity where the move is illegal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private NativeLanes Logits(Vector<int> cellNumbers, int move)
    {
        var slots = WaveLanes.Gather(cells.Slots.ByCellAndMove, cellNumbers * Moves.Count + Vector.Create(move));
        var illegal = Vector.LessThan(slots, Vector<int>.Zero);
        if (illegal == Vector<int>.AllBitsSet)
            return float.NegativeInfinity;

        var logits = Source.At(Vector.AndNot(slots, illegal));
        var size = NativeLanes.Abs(logits);
        HasOverflowed |= !NativeLanes.AllBelow(size, float.PositiveInfinity);
        logits = NativeLanes.IfAbove(float.PositiveInfinity, size, logits, 0f);
        NativeLanes never = float.NegativeInfinity;
        return NativeLanes.OfWords(Vector.ConditionalSelect(illegal, never.Words, logits.Words));
    }
}
