namespace BlackjackCluster.Game;

/// <summary>
/// The game written to be read: the specification that the fast kernels must match card for card.
/// It shares the shoe and the cell numbers with them, and none of their tables.
/// </summary>
internal sealed class PlainSimulator(CellTable cells, IPlayer player)
{
    private readonly Rules rules = cells.Rules;

    /// <summary>Plays rounds, and tallies visits and returns at <c>cell * 5 + move</c> if asked.</summary>
    public RoundTotals Play(
        RandomStream stream,
        long first,
        long count,
        Tally? tally = null,
        Credit credit = Credit.Round
    )
    {
        RoundTotals totals = default;
        for (var round = first; round < first + count; round++)
            totals += PlayRound(Shoe.Of(stream, round), tally, credit);
        return totals;
    }

    private RoundTotals PlayRound(Shoe shoe, Tally? tally, Credit credit)
    {
        Draw mine = shoe.At(Shoe.PlayerDraw),
            dealers = shoe.At(Shoe.DealerDraw);
        List<int> opening = [mine.Card, mine.Next.Card],
            dealer = [dealers.Card, dealers.Next.Card];
        if (Value(dealer).Total == 21)
            return RoundTotals.Of(Value(opening).Total == 21 ? 0 : -2);
        if (Value(opening).Total == 21)
            return RoundTotals.Natural;

        List<Hand> hands = [new Hand(opening, 0, [])];
        var draw = Shoe.FirstDecisionDraw;
        for (var i = 0; i < hands.Count; i++)
        {
            while (!hands[i].Finished)
                Step(hands, i, dealer[0], shoe.At(draw++));
        }

        var tries = 0;
        while (Value(dealer) is { Total: < 17 } || (rules.HitsSoft17 && Value(dealer) is (17, true)))
            dealer.Add(shoe.DealerCard(ref tries));

        var dealerTotal = Value(dealer).Total;
        var halves = hands.Sum(hand => Settle(hand, dealerTotal));
        foreach (var choice in hands.SelectMany(hand => hand.Choices).Distinct().Where(_ => tally is not null))
        {
            var own = hands.Where(hand => hand.Choices.Contains(choice)).Sum(hand => Settle(hand, dealerTotal));
            tally!.Add(choice.Cell * Moves.Count + (int)choice.Move, 1, credit == Credit.Hand ? own : halves);
        }

        return RoundTotals.Of(halves);
    }

    /// <summary>Deals a split hand its second card, or makes one decision.</summary>
    private void Step(List<Hand> hands, int index, int upcard, Draw draw)
    {
        var hand = hands[index];
        if (hand.Cards is [var only])
        {
            hand.Cards.Add(draw.Card);
            hand.Finished = only == Cards.Ace;
            return;
        }

        var cell = cells.IndexOf(CellOf(hand, upcard, hands.Count));
        var move = player.Choose(cell, draw.Chance);
        hand.Choices.Add(new Choice(cell, move));
        if (move == Move.Split)
        {
            hands.RemoveAt(index);
            hands.InsertRange(index, hand.Cards.Select(card => new Hand([card], hand.Depth + 1, [.. hand.Choices])));
            return;
        }

        if (move is Move.Hit or Move.DoubleDown)
            hand.Cards.Add(draw.Card);
        hand.Finished = move != Move.Hit || Value(hand.Cards).Total > 21;
    }

    private Cell CellOf(Hand hand, int upcard, int handsOnTable)
    {
        var (total, soft) = Value(hand.Cards);
        bool twoCards = hand.Cards.Count == 2,
            fromSplit = hand.Depth > 0;
        var pair = twoCards && hand.Cards[0] == hand.Cards[1] ? hand.Cards[0] : 0;
        return new Cell(
            total,
            upcard,
            soft,
            pair,
            CanDouble: twoCards && rules.MayDouble(total, soft, fromSplit),
            CanSplit: pair != 0 && handsOnTable < rules.MaxHands,
            CanSurrender: twoCards && rules.Surrender && !fromSplit,
            fromSplit,
            hand.Depth
        );
    }

    private static int Settle(Hand hand, int dealerTotal)
    {
        var last = hand.Choices[^1].Move;
        if (last == Move.Surrender)
            return -1;
        var total = Value(hand.Cards).Total;
        var sign =
            total > 21 ? -1
            : dealerTotal > 21 ? 1
            : Math.Sign(total - dealerTotal);
        return sign * (last == Move.DoubleDown ? 4 : 2);
    }

    private static (int Total, bool Soft) Value(List<int> cards)
    {
        var hard = cards.Sum(card => card == Cards.Ace ? 1 : card);
        return cards.Contains(Cards.Ace) && hard <= 11 ? (hard + 10, true) : (hard, false);
    }

    /// <summary>A class, so that two visits to one cell stay two choices.</summary>
    private sealed class Choice(int cell, Move move)
    {
        public int Cell => cell;

        public Move Move => move;
    }

    /// <summary>A hand, with the choices that led to it.</summary>
    private sealed record Hand(List<int> Cards, int Depth, List<Choice> Choices)
    {
        public bool Finished { get; set; }
    }
}
