using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>The exact true counts at which the best moves change, for any tags.</summary>
/// <param name="Insurance">The count from which insurance pays. It is infinite if no high count makes it pay.</param>
/// <param name="Plays">The changes within reach, which for Hi-Lo is 15 counts either way.</param>
internal sealed record PlayIndices(double Insurance, IReadOnlyList<IndexPlay> Plays)
{
    /// <summary>
    /// Each hand is solved in the average shoe that has a given count once the hand and the upcard are seen, halfway to
    /// the shuffle. A total's index is where its hands of two and three cards, weighed by their chances, change moves.
    /// </summary>
    /// <exception cref="BadInputException">All tags are equal.</exception>
    public static PlayIndices For(ShoeRules rules, double[] tags) => new IndexSearch(rules, tags).Run();
}

/// <summary>
/// Finds <see cref="PlayIndices"/> by solving each hand at a row of counts, and joining the values by lines.
/// </summary>
file sealed class IndexSearch
{
    private const int CountsTried = 16;

    private readonly ShoeRules rules;
    private readonly double[] tags;
    private readonly ShoeSolver solver;
    private readonly double[] counts;
    private readonly double cardsLeft;

    public IndexSearch(ShoeRules rules, double[] tags)
    {
        if (tags.Distinct().Count() == 1)
            throw new BadInputException("The tags are all equal, so the count says nothing and no play has an index.");
        (this.rules, this.tags) = (rules, tags);
        solver = ShoeSolver.ForMany(rules.Table);
        cardsLeft = Math.Floor((rules.FullShoe.Total + rules.CardsAtShuffle) / 2.0) - 3;

        // Tags that are twice as large give counts that are twice as large, and unbalanced ones start away from 0.
        var hiLo = CardCount.HiLo.Tags;
        var scale = Math.Sqrt(RemovalEffects.Covariance(tags, tags) / RemovalEffects.Covariance(hiLo, hiLo));
        var start = new CardCount(tags).Of(rules.FullShoe);
        counts = [.. Enumerable.Range(0, CountsTried).Select(i => start + scale * (2 * i + 1 - CountsTried))];
    }

    public PlayIndices Run()
    {
        List<IndexPlay> plays = [];
        var totals = Hands().Where(hand => hand is not [var first, var second] || first != second);
        foreach (var row in totals.GroupBy(hand => Ranks.Best(hand)).OrderBy(row => (row.Key.Soft, row.Key.Total)))
            plays.AddRange(Upcards().SelectMany(upcard => PlaysOf([.. row], upcard)));
        foreach (var pair in Upcards())
            plays.AddRange(
                Upcards()
                    .SelectMany(upcard =>
                        PlaysOf(
                            [
                                [pair, pair],
                            ],
                            upcard
                        )
                    )
            );
        return new PlayIndices(InsuranceIndex(), plays);
    }

    /// <summary>The ranks in a chart's order, with the ace last.</summary>
    private static IEnumerable<int> Upcards() => Enumerable.Range(Cards.Lowest, Cards.Values).Select(Ranks.Of);

    /// <summary>Every hand of two cards but a natural, and every hand of three that may either stand or hit.</summary>
    private static IEnumerable<int[]> Hands()
    {
        for (var first = Ranks.Ace; first <= Ranks.Ten; first++)
        {
            for (var second = first; second <= Ranks.Ten; second++)
            {
                if (!Ranks.IsNatural([first, second]))
                    yield return [first, second];
                for (var third = second; third <= Ranks.Ten; third++)
                {
                    if (Ranks.Best([first, second, third]) is (>= 12 and <= 17, false) or (18 or 19, true))
                        yield return [first, second, third];
                }
            }
        }
    }

    private IEnumerable<IndexPlay> PlaysOf(int[][] hands, int upcard)
    {
        var dealt = Array.ConvertAll(hands.First(IsTwo), Ranks.ToCard);
        var cell = HandKinds.Dealt(rules.Table, dealt[0], dealt[1], depth: 0, handsOnTable: 1);
        var twoCards = new MoveValues[CountsTried];
        var allHands = new MoveValues[CountsTried];
        foreach (var hand in hands)
        {
            var (weight, values) = (Weight(hand, upcard), Solve(hand, upcard, cell));
            for (var i = 0; i < CountsTried; i++)
            {
                for (var move = 0; move < Moves.Count; move++)
                {
                    allHands[i][move] += weight * values[i][move];
                    twoCards[i][move] += IsTwo(hand) ? weight * values[i][move] : 0;
                }
            }
        }

        // A pair's own row says only whether to split it. Otherwise it is played as its total.
        foreach (var move in cell.Pair != 0 ? [Move.Split] : (Move[])[Move.Surrender, Move.DoubleDown, Move.Hit])
        {
            // A move competes with those that the player considers after it, which are the lower ones.
            var rivals = cell.Mask & (move.Bit() - 1);
            var values = move == Move.Hit ? allHands : twoCards;
            double[] gains = [.. values.Select(value => value.Of(move) - value.Only(rivals).Best)];
            if (!cell.Allows(move) || Crossing(gains) is not var (index, step))
                continue;
            var rival = values[gains[step] > 0 ? step + 1 : step].Only(rivals).BestMove;
            var (above, below) = gains[step] > 0 ? (rival, move) : (move, rival);
            yield return new IndexPlay(cell.Total, cell.Soft, cell.Pair, Ranks.ToCard(upcard), index, above, below);
        }

        static bool IsTwo(int[] hand) => hand.Length == 2;
    }

    private double InsuranceIndex()
    {
        var gains = new double[CountsTried];
        foreach (var hand in Hands().Where(hand => hand.Length == 2).Append([Ranks.Ace, Ranks.Ten]))
        {
            for (var i = 0; i < CountsTried; i++)
            {
                var unseen = AverageShoe(hand, Ranks.Ace, counts[i]);
                gains[i] += Weight(hand, Ranks.Ace) * (3 * unseen[Ranks.Ten - 1] / unseen.Sum() - 1);
            }
        }

        return Crossing(gains) is var (index, step) && gains[step] <= 0 ? index : double.PositiveInfinity;
    }

    /// <summary>
    /// The count nearest to the middle at which a gain changes sign, and the tried count just below it.
    /// </summary>
    private (double Index, int Step)? Crossing(double[] gains)
    {
        foreach (var i in Enumerable.Range(0, CountsTried - 1).OrderBy(i => Math.Abs(i + 1 - CountsTried / 2)))
        {
            if (gains[i] > 0 != gains[i + 1] > 0)
                return (counts[i] + (counts[i + 1] - counts[i]) * gains[i] / (gains[i] - gains[i + 1]), i);
        }

        return null;
    }

    private MoveValues[] Solve(int[] hand, int upcard, Cell cell) =>
        [
            .. counts
                .Select(count => AverageShoe(hand, upcard, count))
                .Chunk(solver.Width)
                .SelectMany(shoes =>
                    cell.CanSplit
                        ? solver.SolvePair(shoes, hand[0], upcard, rules.Table.MaxHands)
                        : solver.SolveHand(shoes, cell.Total, cell.Soft, upcard)
                ),
        ];

    /// <summary>The chance of holding a hand, for a player who hits two cards by the simplest rules of thumb.</summary>
    private double Weight(int[] hand, int upcard)
    {
        var shoe = rules.FullShoe.Without(upcard);
        double cards = shoe.Total;
        double chance = 1;
        foreach (var rank in hand)
            chance *= shoe[rank - 1]-- / cards--;

        // Each card that can have come last counts for the orders of the others, if those are a hand that takes a card.
        return chance * hand.Distinct().Sum(last => hand.Length == 2 ? 1 : OrdersBefore(last));

        int OrdersBefore(int last)
        {
            List<int> before = [.. hand];
            before.Remove(last);
            var (total, soft) = Ranks.Best([.. before]);
            var standsFrom = soft ? (upcard is Ranks.Ace or >= 9 ? 19 : 18) : (upcard is >= 2 and <= 6 ? 12 : 17);
            return total < standsFrom ? before.Distinct().Count() : 0;
        }
    }

    /// <summary>The unseen cards' mean counts given the true count, by linear regression on the tags.</summary>
    private double[] AverageShoe(int[] hand, int upcard, double trueCount)
    {
        var rest = rules.FullShoe.Without([.. hand, upcard]).ToDoubles();
        var cards = rest.Sum();
        var mean = rest.Zip(tags, (count, tag) => count * tag).Sum() / cards;
        var variance = rest.Zip(tags, (count, tag) => count * (tag - mean) * (tag - mean)).Sum() / cards;
        var slope = variance > 0 ? (-trueCount / ShoeCounts.CardsInDeck - mean) / variance : 0;
        return [.. rest.Zip(tags, (count, tag) => Math.Max(0, cardsLeft * count / cards * (1 + slope * (tag - mean))))];
    }
}
