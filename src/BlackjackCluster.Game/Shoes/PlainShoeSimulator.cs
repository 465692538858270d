using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// The finite shoe's game written to be read: the specification that <see cref="ShoeGame"/> must match card for card.
/// The two share the cell numbers and the constants of <see cref="Shuffle"/>, and no tables.
/// </summary>
internal sealed class PlainShoeSimulator(ShoeRules rules, IShoePlayer player)
{
    private readonly Rules table = rules.Table;
    private readonly CellTable cells = CellTable.For(rules.Table);
    private readonly List<int> discards = [];
    private readonly List<int> onTable = [];
    private Queue<int> undealt = [];
    private RandomStream shuffleStream;
    private bool ranOut;
    private int? hiddenCard;

    /// <summary>Plays one shoe, from its shuffle until the next is due.</summary>
    public ShoeTotals PlayShoe(RandomStream stream, long shoe)
    {
        var full = rules.FullShoe;
        var cards = Enumerable
            .Range(Ranks.Ace, Ranks.Count)
            .SelectMany(rank => Enumerable.Repeat(rank, full[rank - 1]));
        shuffleStream = stream.Fork(shoe);
        undealt = Shuffled(cards, shuffleStream);
        discards.Clear();
        ranOut = false;

        ShoeTotals totals = default;
        do
        {
            var result = PlayRound();
            player.Settle(result);
            totals.Add(result);
            discards.AddRange(onTable);
            onTable.Clear();
        } while (!ranOut && discards.Count < rules.Penetration * full.Total);
        return totals;
    }

    /// <summary>
    /// Fisher and Yates's shuffle, from the order of ranks. A random fraction times the cards that are left says which
    /// one comes next, and what remains after the point is the fraction for the card after it.
    /// </summary>
    private static Queue<int> Shuffled(IEnumerable<int> cards, RandomStream stream)
    {
        int[] row = [.. cards.Order()];
        ulong fraction = 0;
        for (var place = 0; place < row.Length; place++)
        {
            if (place % Shuffle.CardsPerFraction == 0)
                fraction = stream.Bits(place / Shuffle.CardsPerFraction) >> (64 - Shuffle.FractionBits);
            (var ahead, fraction) = Math.DivRem(fraction * (ulong)(row.Length - place), 1UL << Shuffle.FractionBits);
            var other = place + (int)ahead;
            (row[place], row[other]) = (row[other], row[place]);
        }

        return new Queue<int>(row);
    }

    private static (int Total, bool Soft) Value(List<int> cards) =>
        cards.Contains(Ranks.Ace) && cards.Sum() <= 11 ? (cards.Sum() + 10, true) : (cards.Sum(), false);

    private static bool IsNatural(List<int> cards) => cards.Count == 2 && Value(cards).Total == 21;

    /// <summary>The half bets that a finished hand wins.</summary>
    private static int Settle(Hand hand, List<int> dealer)
    {
        var stake = hand.LastMove == Move.DoubleDown ? 4 : 2;
        var (total, dealerTotal) = (Value(hand.Cards).Total, Value(dealer).Total);
        if (IsNatural(dealer) || total > 21)
            return -stake;
        if (hand.LastMove == Move.Surrender)
            return -1;
        return dealerTotal > 21 ? stake : stake * Math.Sign(total - dealerTotal);
    }

    private RoundResult PlayRound()
    {
        var bet = player.Bet(View(Phase.Bet, ShoeView.NoCell, 0));
        if (bet < 1 || bet > rules.MaxBet)
            bet = 1;
        var result = new RoundResult { Bet = bet };

        int[] deal = [Draw(), Draw(), Draw(), Draw()];
        List<Hand> hands = [new Hand([deal[0], deal[2]], Depth: 0)];
        List<int> dealer = [deal[1], deal[3]];
        hiddenCard = dealer[1];
        var offersInsurance = rules.Insurance && dealer[0] == Ranks.Ace;
        if (offersInsurance && player.Insures(View(Phase.Insurance, CellOf(hands[0], dealer[0], 1), bet)))
            result.InsuranceHalves = IsNatural(dealer) ? 2 : -1;

        var natural = IsNatural(hands[0].Cards);
        if (!natural && !(table.Peek && IsNatural(dealer)))
        {
            for (var i = 0; i < hands.Count; i++)
            {
                while (!hands[i].Finished)
                    Step(hands, i, dealer[0], bet);
            }
        }

        hiddenCard = null;
        var anyLive =
            !natural && hands.Exists(hand => Value(hand.Cards).Total <= 21 && hand.LastMove != Move.Surrender);
        while (anyLive && (Value(dealer).Total < 17 || (table.HitsSoft17 && Value(dealer) is (17, true))))
            dealer.Add(Draw());

        result.DealerTotal = Value(dealer).Total;
        result.PaysNatural = natural && !IsNatural(dealer);
        foreach (var hand in hands)
            result.AddHand(natural ? 0 : Settle(hand, dealer));
        return result;
    }

    /// <summary>Deals a split hand its second card, or makes one decision.</summary>
    private void Step(List<Hand> hands, int index, int upcard, int bet)
    {
        var hand = hands[index];
        if (hand.Cards is [var only])
        {
            hand.Cards.Add(Draw());
            var mayResplit = table.ResplitAces && hand.Cards[1] == Ranks.Ace && hands.Count < table.MaxHands;
            hand.Finished = only == Ranks.Ace && !mayResplit;
            return;
        }

        var cell = CellOf(hand, upcard, hands.Count);
        var move = player.Play(View(Phase.Play, cell, bet));
        if (!cells[cell].Allows(move))
            move = Move.Stand;
        if (move == Move.Split)
        {
            hands.RemoveAt(index);
            hands.InsertRange(index, hand.Cards.Select(card => new Hand([card], hand.Depth + 1)));
            return;
        }

        if (move is Move.Hit or Move.DoubleDown)
            hand.Cards.Add(Draw());
        hand.LastMove = move;
        hand.Finished = move != Move.Hit || Value(hand.Cards).Total > 21;
    }

    private int Draw()
    {
        if (undealt.Count == 0)
        {
            undealt = Shuffled(discards, shuffleStream.Fork(Shuffle.DiscardsFork));
            ranOut = true;
        }

        onTable.Add(undealt.Dequeue());
        return onTable[^1];
    }

    private ShoeView View(Phase phase, int cell, int bet)
    {
        var view = new ShoeView
        {
            Phase = phase,
            Cell = (short)cell,
            Bet = (byte)bet,
        };
        foreach (var rank in hiddenCard is { } hole ? undealt.Append(hole) : undealt)
            view.Unseen[rank - 1]++;
        return view;
    }

    private int CellOf(Hand hand, int upcard, int handsOnTable)
    {
        var (total, soft) = Value(hand.Cards);
        var twoCards = hand.Cards.Count == 2;
        var fromSplit = hand.Depth > 0;
        var splitAce = fromSplit && hand.Cards[0] == Ranks.Ace;
        var pair = twoCards && hand.Cards[0] == hand.Cards[1] ? Ranks.ToCard(hand.Cards[0]) : 0;
        return cells.IndexOf(
            new Cell(
                total,
                Ranks.ToCard(upcard),
                soft,
                pair,
                CanDouble: twoCards && !splitAce && table.MayDouble(total, soft, fromSplit),
                CanSplit: pair != 0 && handsOnTable < table.MaxHands,
                CanSurrender: twoCards && table.Surrender && !fromSplit,
                fromSplit,
                hand.Depth
            )
        );
    }

    private sealed record Hand(List<int> Cards, int Depth)
    {
        public bool Finished { get; set; }

        public Move LastMove { get; set; }
    }
}
