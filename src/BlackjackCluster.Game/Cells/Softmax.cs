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
        var best = 0;
        for (var move = 1; move < Moves.Count; move++)
        {
            if (slots[move] != SlotLayout.Illegal && logits[slots[move]] > logits[slots[best]])
                best = move;
        }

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
}
