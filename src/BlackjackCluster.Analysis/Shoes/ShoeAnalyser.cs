using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// The exact values of a finite shoe, by the conventions of <see cref="ShoeSolver"/>. One analyser serves one thread,
/// and keeps 3 MB of tables between calls.
/// </summary>
internal sealed class ShoeAnalyser(Rules rules)
{
    /// <summary>A player's 21 and a dealer's 16 must leave a card to draw.</summary>
    public const int LeastPoints = 21 + 16 + 1;

    private readonly ShoeSolver solver = ShoeSolver.ForOne(rules);

    /// <summary>The <see cref="RoundValue"/> of each shoe, with the same bits and several times as fast.</summary>
    /// <exception cref="BadInputException">A shoe cannot deal a round.</exception>
    public static double[] RoundValues(
        Rules rules,
        IReadOnlyList<ShoeCounts> shoes,
        int threads = 1,
        CancellationToken cancellation = default
    )
    {
        foreach (var shoe in shoes)
            RequireRound(shoe);
        var values = new double[shoes.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        ShoeSolver.ForEachChunk(rules, shoes.Count, ShoeSolver.MostWidth, options, SolveChunk);
        return values;

        void SolveChunk(ShoeSolver solver, int first, int end)
        {
            foreach (var batch in Enumerable.Range(first, end - first).Chunk(solver.Width))
            {
                solver.SolveRounds([.. batch.Select(shoe => shoes[shoe].ToDoubles())]);
                for (var lane = 0; lane < batch.Length; lane++)
                    values[batch[lane]] = solver.RoundValue(lane);
            }
        }
    }

    /// <summary>The EV of a round under best play, at a bet of 1 and without insurance.</summary>
    /// <exception cref="BadInputException">The shoe cannot deal a round.</exception>
    public double RoundValue(ShoeCounts shoe)
    {
        RequireRound(shoe);
        solver.SolveRounds([shoe.ToDoubles()]);
        return solver.RoundValue(0);
    }

    /// <summary>The value of each legal move of an unsplit hand. A natural can only stand, for its payout.</summary>
    /// <param name="shoe">The shoe before the round, which still holds the hand and the upcard.</param>
    /// <param name="hand">The player's cards. An ace is 1 or 11.</param>
    /// <param name="upcard">The dealer's card.</param>
    /// <exception cref="BadInputException">The hand cannot be played from this shoe.</exception>
    public MoveValues Values(ShoeCounts shoe, ReadOnlySpan<int> hand, int upcard)
    {
        RequireRound(shoe);
        var unseen = shoe.Without([.. hand, upcard]);
        int[] ranks = [.. hand.ToArray().Select(Ranks.Of)];
        var (total, soft) = Ranks.Best(ranks);
        if (ranks.Length < 2)
            throw new BadInputException($"A hand has at least two cards, and this one has {ranks.Length}.");
        if (total > 21)
            throw new BadInputException(
                $"The hand {string.Join(", ", ranks.Select(Ranks.Name))} is bust, with {total}."
            );

        upcard = Ranks.Of(upcard);
        var blackjacks = upcard is Ranks.Ace or Ranks.Ten ? unseen[Ranks.Ace + Ranks.Ten - upcard - 1] : 0;
        if (rules.Peek && blackjacks == unseen.Total)
            throw new BadInputException(
                $"Every card left in the shoe {shoe} gives the dealer a blackjack, so the hand is never played."
            );

        if (Ranks.IsNatural(ranks))
        {
            MoveValues natural = default;
            natural[(int)Move.Stand] = rules.Payout * (rules.Peek ? 1 : 1 - (double)blackjacks / unseen.Total);
            return natural.Only(Move.Stand.Bit());
        }

        var cell = ranks is [var first, var second]
            ? HandKinds.Dealt(rules, Ranks.ToCard(first), Ranks.ToCard(second), depth: 0, handsOnTable: 1)
            : default;
        var values = cell.CanSplit
            ? solver.SolvePair([unseen.ToDoubles()], ranks[0], upcard, rules.MaxHands)
            : solver.SolveHand([unseen.ToDoubles()], total, soft, upcard);
        return values[0].Only(cell.Mask);
    }

    /// <exception cref="BadInputException">The shoe can run out before one hand and the dealer are played.</exception>
    public static void RequireRound(ShoeCounts shoe)
    {
        if (shoe.Points < LeastPoints)
            throw new BadInputException(
                $"The shoe {shoe} can run out within a round. Its cards add up to {shoe.Points} with aces as 1, "
                    + $"and a round needs {LeastPoints}."
            );
    }
}
