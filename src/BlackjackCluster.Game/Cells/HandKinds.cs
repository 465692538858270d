namespace BlackjackCluster.Game.Cells;

/// <summary>
/// The player's side of the cells, and how one leads to the next. A kind is a cell whose upcard is 0:
/// neither legal moves nor transitions depend on the dealer's card.
/// </summary>
internal static class HandKinds
{
    /// <summary>Every kind, reachable or not, in the order of exported files.</summary>
    public static List<Cell> All(Rules rules)
    {
        List<Cell> hands = [];
        for (var total = 4; total <= 21; total++)
            hands.Add(new Cell { Total = total });
        for (var total = 12; total <= 21; total++)
            hands.Add(new Cell { Total = total, Soft = true });

        // Gymnasium's observation is the total alone.
        if (rules.IsGymnasium)
            return hands;
        for (var rank = Cards.Lowest; rank <= Cards.Ace; rank++)
            hands.Add(TwoCards(rank, rank));

        List<Cell> kinds = [];
        AddOrigin(fromSplit: false, depth: 0);
        for (var depth = 0; depth < rules.MaxHands; depth++)
            AddOrigin(fromSplit: true, depth);
        return kinds.ConvertAll(kind => IsResplitAce(rules, kind) ? kind with { CanHit = false } : kind);

        void AddOrigin(bool fromSplit, int depth)
        {
            foreach (var hand in hands)
            {
                var placed = hand with { FromSplit = fromSplit, Depth = depth };
                kinds.AddRange(WithEveryChoiceOfMoves(placed).FindAll(kind => Exists(rules, kind)));
            }
        }
    }

    /// <summary>
    /// A two-card hand at a split depth, with <paramref name="handsOnTable"/> hands in the round so far.
    /// </summary>
    public static Cell Dealt(Rules rules, int first, int second, int depth, int handsOnTable)
    {
        var hand = TwoCards(first, second);
        if (rules.IsGymnasium)
            return hand with { Pair = 0 };
        hand = hand with
        {
            CanDouble = rules.MayDouble(hand.Total, hand.Soft, depth > 0),
            CanSplit = hand.Pair != 0 && handsOnTable < rules.MaxHands,
            CanSurrender = rules.Surrender && depth == 0,
            FromSplit = depth > 0,
            Depth = depth,
        };
        var undoubled = hand with { CanDouble = false };
        return IsResplitAce(rules, undoubled) ? undoubled with { CanHit = false } : hand;
    }

    /// <summary>The hand after one more card, or null if it is bust.</summary>
    public static Cell? Drawn(Cell hand, int card)
    {
        var (total, soft) = Cards.Add(hand.Total, hand.Soft, card);
        return total > 21
            ? null
            : new Cell
            {
                Total = total,
                Upcard = hand.Upcard,
                Soft = soft,
                FromSplit = hand.FromSplit,
                Depth = hand.Depth,
            };
    }

    public static HashSet<Cell> Reachable(Rules rules)
    {
        HashSet<Cell> found = [];
        for (var first = Cards.Lowest; first <= Cards.Ace; first++)
        {
            for (var second = Cards.Lowest; second <= Cards.Ace; second++)
            {
                if (first + second != 21 || rules.IsGymnasium)
                    Visit(Dealt(rules, first, second, 0, 1));

                // A split hand can find the table full, or as empty as its depth allows.
                for (var depth = 1; depth < rules.MaxHands; depth++)
                {
                    VisitSplit(first, second, depth, depth + 1);
                    VisitSplit(first, second, depth, rules.MaxHands);
                }
            }
        }

        return found;

        void VisitSplit(int rank, int card, int depth, int handsOnTable)
        {
            if (!rules.SplitHandStands(rank, card, handsOnTable))
                Visit(Dealt(rules, rank, card, depth, handsOnTable));
        }

        void Visit(Cell? next)
        {
            if (next is not { } hand || !found.Add(hand) || !hand.CanHit)
                return;
            for (var card = Cards.Lowest; card <= Cards.Ace; card++)
                Visit(Drawn(hand, card));
        }
    }

    /// <summary>Whether this is a split ace that has drawn an ace, and may only stand or be split again.</summary>
    private static bool IsResplitAce(Rules rules, Cell kind) =>
        rules.ResplitAces && kind is { Pair: Cards.Ace, Depth: > 0, CanSplit: true, CanDouble: false };

    private static List<Cell> WithEveryChoiceOfMoves(Cell hand)
    {
        bool[] yesThenNo = [true, false];
        List<Cell> kinds = [];
        foreach (var doubles in yesThenNo)
        {
            foreach (var splits in yesThenNo)
            {
                foreach (var surrenders in yesThenNo)
                    kinds.Add(hand with { CanDouble = doubles, CanSplit = splits, CanSurrender = surrenders });
            }
        }

        return kinds;
    }

    private static Cell TwoCards(int first, int second)
    {
        var (total, soft) = Cards.Sum(first, second);
        return new Cell
        {
            Total = total,
            Soft = soft,
            Pair = first == second ? first : 0,
        };
    }

    private static bool Exists(Rules rules, Cell kind)
    {
        if (kind.CanDouble && kind.FromSplit && !rules.DoubleAfterSplit)
            return false;
        if (kind.CanSplit && (kind.Pair == 0 || kind.Depth == rules.MaxHands - 1))
            return false;
        if (!rules.Surrender || kind.FromSplit)
            return !kind.CanSurrender;

        // With restricted doubling, a hand that cannot double may still be the first two cards.
        return kind.CanSurrender == kind.CanDouble || (!kind.CanDouble && rules.Doubling != Doubling.Any);
    }
}
