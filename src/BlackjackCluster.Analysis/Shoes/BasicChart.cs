using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// Basic strategy as it is printed: one move for each total and pair against each upcard. A total's move is the best on
/// average over the hands that make it, each weighed by how often a player who follows the chart holds it.
/// </summary>
internal sealed class BasicChart
{
    private readonly Rules rules;
    private readonly ShoeSolver solver;
    private readonly Dictionary<(int Total, bool Soft, int Upcard), Row> rows = [];

    private BasicChart(Rules rules, ShoeCounts shoe)
    {
        this.rules = rules;
        solver = ShoeSolver.ForOne(rules);
        solver.SolveRounds([shoe.ToDoubles()]);
        for (var upcard = Ranks.Ace; upcard <= Ranks.Ten; upcard++)
            ChooseRows(upcard);
    }

    /// <summary>The chart for a full shoe, as a move for each cell of the infinite shoe's table.</summary>
    public static Policy For(ShoeRules rules) => For(rules.Table, rules.FullShoe);

    /// <summary>The chart for any shoe. A hand that the shoe cannot deal hits below 17, and otherwise stands.</summary>
    /// <exception cref="BadInputException">The shoe cannot deal a round.</exception>
    public static Policy For(Rules rules, ShoeCounts shoe)
    {
        ShoeAnalyser.RequireRound(shoe);
        return Policy.FromMoves(CellTable.For(rules), new BasicChart(rules, shoe).MoveIn);
    }

    private Move MoveIn(Cell cell)
    {
        var upcard = Ranks.Of(cell.Upcard);
        if (cell.Pair != 0 && PairValues(Ranks.Of(cell.Pair), upcard) is { } values)
            return values.Only(cell.Mask).BestMove;

        var row = rows[(cell.Total, cell.Soft, upcard)];
        var best = cell.Allows(row.Move) ? row.Move : Move.Stand;
        foreach (var move in (Move[])[Move.DoubleDown, Move.Surrender])
        {
            if (cell.Allows(move) && row.TwoCards.Of(move) > row.TwoCards.Of(best))
                best = move;
        }

        return best;
    }

    private MoveValues? PairValues(int pair, int upcard)
    {
        var hand = CardSet.Of(pair, pair);
        return solver.Chance(0, hand, upcard) > 0 ? solver.Values(0, hand, upcard) : null;
    }

    /// <summary>Goes up the hard totals, since which hands are held depends on the moves with lower ones.</summary>
    private void ChooseRows(int upcard)
    {
        // The number of orders in which the player comes to hold each set, if no hand is doubled or surrendered.
        var orders = new double[CardSets.Start(22)];
        for (var first = Ranks.Ace; first <= Ranks.Ten; first++)
        {
            for (var second = Ranks.Ace; second <= Ranks.Ten; second++)
            {
                var splits = first == second && rules.MaxHands > 1 && PairValues(first, upcard)?.BestMove == Move.Split;
                if (!splits && !Ranks.IsNatural([first, second]))
                    orders[CardSet.Of(first, second).Place]++;
            }
        }

        for (var hardTotal = 2; hardTotal <= 21; hardTotal++)
        {
            var sets = Enumerable.Range(0, CardSets.Count(hardTotal)).Select(index => new CardSet(hardTotal, index));
            foreach (var hands in sets.GroupBy(hand => Ranks.Best(hand.Total, hand.Aces > 0)))
            {
                var row = rows[(hands.Key.Total, hands.Key.Soft, upcard)] = RowOf(
                    hands,
                    hands.Key.Total,
                    upcard,
                    orders
                );
                if (row.Move != Move.Hit)
                    continue;
                foreach (var hand in hands)
                {
                    for (var rank = Ranks.Ace; rank <= Math.Min(Ranks.Ten, 21 - hardTotal); rank++)
                        orders[hand.With(rank).Place] += orders[hand.Place];
                }
            }
        }
    }

    private Row RowOf(IEnumerable<CardSet> hands, int total, int upcard, double[] orders)
    {
        double hitLessStand = 0;
        MoveValues twoCards = default;
        foreach (var hand in hands)
        {
            var weight = orders[hand.Place] * solver.Chance(0, hand, upcard);
            if (weight <= 0)
                continue;
            var values = solver.Values(0, hand, upcard);
            hitLessStand += weight * (values.Of(Move.Hit) - values.Of(Move.Stand));

            // A pair has a row of its own.
            if (hand.Size == 2 && hand.Pair == 0)
            {
                for (var move = 0; move < Moves.Count; move++)
                    twoCards[move] += weight * values[move];
            }
        }

        var hits = hitLessStand == 0 ? total < 17 : hitLessStand > 0;
        return new Row(hits ? Move.Hit : Move.Stand, twoCards);
    }

    /// <summary>Whether a total stands or hits, and the weighed values of its hands of two unlike cards.</summary>
    private sealed record Row(Move Move, MoveValues TwoCards);
}
