using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>
/// Turns the answers of an agent that may pick illegal moves into the policy that the environments play, where an
/// illegal move stands. <see cref="Oracle.Score"/> grades the result, and gives the share of illegal picks.
/// </summary>
internal static class UnmaskedPolicy
{
    /// <summary>The policy of an agent that picks <c>picks[cell]</c>.</summary>
    public static Policy AsPlayed(CellTable cells, ReadOnlySpan<Move> picks)
    {
        var played = new Move[cells.Count];
        var illegal = new double[cells.Count];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var isLegal = cells[cell].Allows(picks[cell]);
            played[cell] = isLegal ? picks[cell] : Move.Stand;
            illegal[cell] = isLegal ? 0 : 1;
        }

        return Policy.FromMoves(cells, played).WithIllegalPicks(illegal);
    }

    /// <summary>
    /// The policy of an agent that samples from five probabilities in each cell. Its greedy move is the agent's own
    /// likeliest pick, as the environments play it. That need not be the likeliest move of the result: several unlikely
    /// illegal picks add up to a likely stand, but an agent that acts greedily makes none of them.
    /// </summary>
    /// <exception cref="ArgumentException">A cell's probabilities do not sum to 1.</exception>
    public static Policy AsPlayed(CellTable cells, ReadOnlySpan<double> probabilities)
    {
        var played = probabilities.ToArray();
        var likeliest = new Move[cells.Count];
        var illegal = new double[cells.Count];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var picks = probabilities.Slice(cell * Moves.Count, Moves.Count);
            var situation = cells[cell];
            foreach (var move in Moves.All)
            {
                if (picks[(int)move] > picks[(int)likeliest[cell]])
                    likeliest[cell] = move;
                if (!situation.Allows(move))
                    illegal[cell] += picks[(int)move];
            }

            played[cell * Moves.Count + (int)Move.Stand] += illegal[cell];
        }

        return Policy
            .FromNumberedProbabilities(cells, (cell, move) => played[cell * Moves.Count + (int)move])
            .WithGreedyMovesOf(AsPlayed(cells, likeliest))
            .WithIllegalPicks(illegal);
    }

    /// <summary>
    /// Turns a cell's five probabilities as they are played back into picks, by moving <paramref name="illegal"/> from
    /// standing to an illegal move. Which illegal move gets it makes no difference to play.
    /// </summary>
    public static void RestorePicks(Cell cell, Span<double> probabilities, double illegal)
    {
        foreach (var move in Moves.All)
        {
            if (cell.Allows(move))
                continue;
            probabilities[(int)Move.Stand] -= illegal;
            probabilities[(int)move] += illegal;
            return;
        }
    }
}
