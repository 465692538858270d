using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Cells;

internal static class Softmax
{
    /// <summary>
    /// Writes the probability of each of a cell's five moves, and returns the greedy move.
    /// <paramref name="slots"/> says where each move's logit is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Move OfCell(ReadOnlySpan<int> slots, ReadOnlySpan<float> logits, Span<double> shares)
    {
        var best = Highest(slots, logits);
        double top = logits[slots[best]];
        var sum = 0.0;
        for (var move = 0; move < Moves.Count; move++)
        {
            shares[move] = slots[move] == SlotLayout.Illegal ? 0 : PortableMath.Exp(logits[slots[move]] - top);
            sum += shares[move];
        }

        var scale = 1 / sum;
        for (var move = 0; move < Moves.Count; move++)
            shares[move] *= scale;
        return (Move)best;
    }

    /// <summary>
    /// Gives the same bits as <see cref="OfCell"/> for every cell of a table, with a share for each slot. Taking all the
    /// exponentials in one pass lets that use vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfAllCells(SlotLayout layout, ReadOnlySpan<float> logits, Span<double> shares, Span<Move> greedy)
    {
        for (var cell = 0; cell < greedy.Length; cell++)
        {
            var slots = layout.Of(cell);
            var best = Highest(slots, logits);
            double top = logits[slots[best]];
            greedy[cell] = (Move)best;
            foreach (var slot in slots)
            {
                if (slot != SlotLayout.Illegal)
                    shares[slot] = logits[slot] - top;
            }
        }

        PortableMath.ExpInPlace(shares);
        for (var cell = 0; cell < greedy.Length; cell++)
        {
            var sum = 0.0;
            foreach (var slot in layout.Of(cell))
                sum += slot == SlotLayout.Illegal ? 0 : shares[slot];
            var scale = 1 / sum;
            foreach (var slot in layout.Of(cell))
            {
                if (slot != SlotLayout.Illegal)
                    shares[slot] *= scale;
            }
        }
    }

    /// <summary>The first of the legal moves with the highest logit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Highest(ReadOnlySpan<int> slots, ReadOnlySpan<float> logits)
    {
        var best = 0;
        for (var move = 1; move < Moves.Count; move++)
        {
            // Which move is best is hard to predict, so arithmetic takes the place of a branch.
            if (slots[move] != SlotLayout.Illegal)
                best += (move - best) * (logits[slots[move]] > logits[slots[best]] ? 1 : 0);
        }

        return best;
    }
}
