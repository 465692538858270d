using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// The value of each move at a bet of 1, in the order of <see cref="Move"/>. An illegal move's is NaN.
/// </summary>
[InlineArray(Moves.Count)]
internal struct MoveValues
{
    private double stand;

    /// <summary>The move of the highest value, with ties to the first.</summary>
    public readonly Move BestMove
    {
        get
        {
            var best = Move.Stand;
            foreach (var move in Moves.All)
            {
                if (Of(move) > Of(best))
                    best = move;
            }

            return best;
        }
    }

    public readonly double Best => Of(BestMove);

    public readonly double Of(Move move) => this[(int)move];

    /// <summary>These values, with NaN for each move that is not in a <see cref="Cell.Mask"/>.</summary>
    public readonly MoveValues Only(int mask)
    {
        var legal = this;
        foreach (var move in Moves.All)
        {
            if ((mask & move.Bit()) == 0)
                legal[(int)move] = double.NaN;
        }

        return legal;
    }

    public readonly double[] ToArray() => [.. this];
}
