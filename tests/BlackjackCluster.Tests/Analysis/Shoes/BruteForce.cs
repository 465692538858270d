using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Analysis.Shoes;

/// <summary>
/// Values against one upcard, found by dealing every sequence of cards in the order of a real table: the hole card,
/// each split hand in turn, and the dealer. It uses none of the analyser's shortcuts, so it serves only shoes of few
/// ranks.
/// </summary>
internal sealed class BruteForce(Rules rules, ShoeCounts shoe, int upcard)
{
    private readonly Dictionary<(ShoeCounts Left, Move Move), double> unsplitValues = [];

    public double ChanceOf(int[] hand)
    {
        var (rest, chance) = (shoe, 1.0);
        foreach (var rank in hand.Append(upcard))
        {
            chance *= (double)rest[rank - 1] / rest.Total;
            rest[rank - 1]--;
        }

        return chance;
    }

    /// <summary>The values of the five moves with two cards, or NaN.</summary>
    public double[] Values(int[] hand)
    {
        var (total, soft) = Ranks.Best(hand);
        if (total == 21)
            return
            [
                OverHoleCards(hand, (hole, _) => IsBlackjack(hole) ? 0 : rules.Payout),
                .. Enumerable.Repeat(double.NaN, 4),
            ];
        bool[] legal =
        [
            true,
            true,
            rules.MayDouble(total, soft, false),
            hand[0] == hand[1] && rules.MaxHands > 1,
            rules.Surrender,
        ];
        return [.. legal.Select((isLegal, move) => isLegal ? Value(hand, (Move)move) : double.NaN)];
    }

    /// <summary>A hand's value with the rounds that the peek ends.</summary>
    public double BeforePeek(int[] hand, double value) =>
        Draw(shoe.Without([.. hand, upcard]), (hole, _) =>
            rules.Peek && IsBlackjack(hole) ? (Ranks.IsNatural(hand) ? 0 : -1) : value
        );

    private static double Draw(ShoeCounts rest, Func<int, ShoeCounts, double> then)
    {
        Assert.NotEqual(0, rest.Total);
        double sum = 0;
        for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
        {
            if (rest[rank - 1] > 0)
                sum += rest[rank - 1] * then(rank, rest.Without(rank));
        }

        return sum / rest.Total;
    }

    private bool IsBlackjack(int hole) => Ranks.IsNatural([upcard, hole]);

    private double OverHoleCards(int[] hand, Func<int, ShoeCounts, double> play)
    {
        var rest = shoe.Without([.. hand, upcard]);
        return Draw(rest, (hole, left) => rules.Peek && IsBlackjack(hole) ? 0 : play(hole, left))
            / Draw(rest, (hole, _) => rules.Peek && IsBlackjack(hole) ? 0 : 1);
    }

    private double Value(int[] hand, Move move)
    {
        var key = (shoe.Without(hand), move);
        if (!unsplitValues.TryGetValue(key, out var value))
            value = unsplitValues[key] = OverHoleCards(hand, (hole, rest) =>
                Make(move, hand, new Table(hole, 1, 0, []), rest)
            );
        return value;
    }

    private double Make(Move move, int[] hand, Table table, ShoeCounts rest) =>
        move switch
        {
            Move.Stand => Finish(hand, 1, table, rest),
            Move.Hit => Draw(rest, (rank, left) => PlayOn([.. hand, rank], table, left)),
            Move.DoubleDown => Draw(rest, (rank, left) => Finish([.. hand, rank], 2, table, left)),
            Move.Split => NextHand(hand[0], table with { Hands = table.Hands + 1, Waiting = table.Waiting + 2 }, rest),
            _ => IsBlackjack(table.Hole) ? -1 : -0.5,
        };

    private double NextHand(int pair, Table table, ShoeCounts rest) =>
        Draw(rest, (rank, left) => PlayOn([pair, rank], table with { Waiting = table.Waiting - 1 }, left));

    /// <summary>Resplits where it may, and otherwise makes the move that is best for the same cards unsplit.</summary>
    private double PlayOn(int[] hand, Table table, ShoeCounts rest)
    {
        var (total, soft) = Ranks.Best(hand);
        var isSplitAce = hand is [Ranks.Ace, _];
        if (
            hand is [var first, var second]
            && first == second
            && table.Hands < rules.MaxHands
            && (!isSplitAce || rules.ResplitAces)
        )
            return Make(Move.Split, hand, table, rest);
        if (total >= 21 || isSplitAce)
            return Finish(hand, 1, table, rest);

        var best = Value(hand, Move.Hit) > Value(hand, Move.Stand) + 1e-13 ? Move.Hit : Move.Stand;
        if (
            hand.Length == 2
            && rules.MayDouble(total, soft, true)
            && Value(hand, Move.DoubleDown) > Value(hand, best) + 1e-13
        )
            best = Move.DoubleDown;
        return Make(best, hand, table, rest);
    }

    private double Finish(int[] hand, int stake, Table table, ShoeCounts rest)
    {
        table = table with { Finished = [.. table.Finished, (Ranks.Best(hand).Total, stake)] };
        return table.Waiting > 0 ? NextHand(hand[0], table, rest) : PlayDealer([upcard, table.Hole], table, rest);
    }

    private double PlayDealer(int[] dealer, Table table, ShoeCounts rest)
    {
        var (total, soft) = Ranks.Best(dealer);
        if (Ranks.IsNatural(dealer) || table.Finished.All(hand => hand.Total > 21))
            return -table.Finished.Sum(hand => hand.Stake);
        if (rules.DealerDraws(total, soft))
            return Draw(rest, (rank, left) => PlayDealer([.. dealer, rank], table, left));
        return table.Finished.Sum(hand =>
            hand.Stake
            * (
                hand.Total > 21 ? -1
                : total > 21 ? 1
                : Math.Sign(hand.Total - total)
            )
        );
    }

    private readonly record struct Table(int Hole, int Hands, int Waiting, (int Total, int Stake)[] Finished);
}
