using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Game.Simulators;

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
        var mine = shoe.At(Shoe.PlayerDraw);
        var dealers = shoe.At(Shoe.DealerDraw);
        List<int> opening = [mine.Card, mine.Next.Card];
        List<int> dealer = [dealers.Card, dealers.Next.Card];
        if (IsNatural(opening) && !rules.IsGymnasium)
            return IsNatural(dealer) ? RoundTotals.Of(0) : RoundTotals.Natural;
        if (IsNatural(dealer) && rules.Peek)
            return RoundTotals.Of(-2);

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

        foreach (var hand in hands)
            hand.Halves = Settle(hand, dealer);
        if (tally is not null)
            AddTo(tally, hands, credit);
        return RoundTotals.Of(hands.Sum(hand => hand.Halves));
    }

    private static void AddTo(Tally tally, List<Hand> hands, Credit credit)
    {
        foreach (var choice in hands.SelectMany(hand => hand.Choices).Distinct())
        {
            var credited = hands.Where(hand => credit == Credit.Round || hand.Choices.Contains(choice));
            tally.Add(choice.Cell * Moves.Count + (int)choice.Move, 1, credited.Sum(hand => hand.Halves));
        }
    }

    /// <summary>Deals a split hand its second card, or makes one decision.</summary>
    private void Step(List<Hand> hands, int index, int upcard, Draw draw)
    {
        var hand = hands[index];
        if (hand.Cards is [var only])
        {
            hand.Cards.Add(draw.Card);
            var mayResplit = rules.ResplitAces && draw.Card == Cards.Ace && hands.Count < rules.MaxHands;
            hand.Finished = only == Cards.Ace && !mayResplit;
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
        if (rules.IsGymnasium)
            return new Cell
            {
                Total = total,
                Upcard = upcard,
                Soft = soft,
            };

        var twoCards = hand.Cards.Count == 2;
        var fromSplit = hand.Depth > 0;
        var splitAce = fromSplit && hand.Cards[0] == Cards.Ace;
        var pair = twoCards && hand.Cards[0] == hand.Cards[1] ? hand.Cards[0] : 0;
        return new Cell(
            total,
            upcard,
            soft,
            pair,
            CanDouble: twoCards && !splitAce && rules.MayDouble(total, soft, fromSplit),
            CanSplit: pair != 0 && handsOnTable < rules.MaxHands,
            CanSurrender: twoCards && rules.Surrender && !fromSplit,
            fromSplit,
            hand.Depth
        );
    }

    /// <summary>The half bets that a finished hand wins.</summary>
    private int Settle(Hand hand, List<int> dealer)
    {
        var last = hand.Choices[^1].Move;
        var stake = last == Move.DoubleDown ? 4 : 2;
        if (IsNatural(dealer) && !rules.IsGymnasium)
            return -stake;
        if (last == Move.Surrender)
            return -1;

        var sign = Compare(Value(hand.Cards).Total, Value(dealer).Total);
        return rules.Variant switch
        {
            Variant.Gymnasium when IsNatural(hand.Cards) && !IsNatural(dealer) => stake,
            Variant.GymnasiumNatural when IsNatural(hand.Cards) && sign > 0 => 3,
            _ => sign * stake,
        };
    }

    private static int Compare(int total, int dealerTotal)
    {
        if (total > 21)
            return -1;
        return dealerTotal > 21 ? 1 : Math.Sign(total - dealerTotal);
    }

    private static bool IsNatural(List<int> cards) => cards.Count == 2 && Value(cards).Total == 21;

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

        /// <summary>The half bets that it won.</summary>
        public int Halves { get; set; }
    }
}
