namespace BlackjackCluster.Game;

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
        for (var rank = Cards.Lowest; rank <= Cards.Ace; rank++)
            hands.Add(TwoCards(rank, rank));

        List<Cell> kinds = [];
        for (var origin = 0; origin <= rules.MaxHands; origin++)
        {
            foreach (var hand in hands)
            {
                for (var flags = 7; flags >= 0; flags--)
                {
                    var kind = hand with
                    {
                        FromSplit = origin > 0,
                        Depth = Math.Max(0, origin - 1),
                        CanDouble = (flags & 4) != 0,
                        CanSplit = (flags & 2) != 0,
                        CanSurrender = (flags & 1) != 0,
                    };
                    if (Exists(rules, kind))
                        kinds.Add(kind);
                }
            }
        }

        return kinds;
    }

    /// <summary>A two-card hand at a split depth, with <paramref name="handsOnTable"/> hands in the round so far.</summary>
    public static Cell Dealt(Rules rules, int first, int second, int depth, int handsOnTable)
    {
        var hand = TwoCards(first, second);
        return hand with
        {
            CanDouble = rules.MayDouble(hand.Total, hand.Soft, depth > 0),
            CanSplit = hand.Pair != 0 && handsOnTable < rules.MaxHands,
            CanSurrender = rules.Surrender && depth == 0,
            FromSplit = depth > 0,
            Depth = depth,
        };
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
                if (first + second != 21)
                    Visit(Dealt(rules, first, second, 0, 1));

                // Split aces are never asked. Any other split hand can find the table full, or as empty as its depth allows.
                for (var depth = 1; depth < rules.MaxHands && first != Cards.Ace; depth++)
                {
                    Visit(Dealt(rules, first, second, depth, depth + 1));
                    Visit(Dealt(rules, first, second, depth, rules.MaxHands));
                }
            }
        }

        return found;

        void Visit(Cell? next)
        {
            if (next is not { } hand || !found.Add(hand))
                return;
            for (var card = Cards.Lowest; card <= Cards.Ace; card++)
                Visit(Drawn(hand, card));
        }
    }

    private static Cell TwoCards(int first, int second)
    {
        var (total, soft) = Cards.Add(first, first == Cards.Ace, second);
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
