using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>What a round wins, in bets, and how likely that is.</summary>
internal sealed record Outcome(double Bets, double Probability);

/// <summary>
/// The exact distribution of a round's winnings. The hands of a round share one dealer, so they are independent only once
/// the dealer's ending is given: an instance works under one upcard and one ending, in arrays indexed by half bets.
/// </summary>
internal sealed class OutcomeOdds
{
    /// <summary>The place of a push. Four doubled hands win or lose 16 half bets.</summary>
    private const int Even = 4 * Rules.MostHands;

    private const int Length = 2 * Even + 1;

    private readonly Policy policy;
    private readonly CellTable cells;
    private readonly int upcard,
        dealer;
    private readonly double[]?[] ofKind;

    private OutcomeOdds(Policy policy, int upcard, int dealer)
    {
        (this.policy, cells, this.upcard, this.dealer) = (policy, policy.Cells, upcard, dealer);
        ofKind = new double[cells.Kinds.Length][];
    }

    /// <summary>Every outcome that can occur, from the worst to the best.</summary>
    public static IReadOnlyList<Outcome> Of(Policy policy)
    {
        var rules = policy.Cells.Rules;
        var endings = Oracle.For(rules).Dealer;
        var natural = 2 * DealerOdds.OfCard(10) * DealerOdds.OfCard(Cards.Ace);
        var halves = new double[Length];
        var paid = 0.0;
        for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
        {
            var blackjack = DealerOdds.OfCard(upcard) * DealerOdds.Blackjack(upcard);
            var plays = DealerOdds.OfCard(upcard) - blackjack;
            halves[Even] += blackjack * natural;
            halves[Even - 2] += blackjack * (1 - natural);
            paid += plays * natural;
            for (var dealer = 17; dealer <= DealerOdds.Bust; dealer++)
                Add(halves, new OutcomeOdds(policy, upcard, dealer).Round(), plays * endings.EndsOn(upcard, dealer));
        }

        List<Outcome> outcomes = [new(rules.Payout, paid)];
        for (var place = 0; place < Length; place++)
        {
            var bets = (place - Even) / 2.0;
            if (bets == rules.Payout)
                outcomes[0] = new Outcome(bets, paid + halves[place]);
            else if (halves[place] > 0)
                outcomes.Add(new Outcome(bets, halves[place]));
        }

        outcomes.Sort((left, right) => left.Bets.CompareTo(right.Bets));
        return outcomes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] sum, double[] part, double weight, int shift = 0)
    {
        for (var place = 0; place < Length && weight != 0; place++)
        {
            if (part[place] != 0)
                sum[place + shift] += weight * part[place];
        }
    }

    /// <summary>The rounds in which the player has no natural.</summary>
    private double[] Round()
    {
        var odds = new double[Length];
        for (var first = Cards.Lowest; first <= Cards.Ace; first++)
        {
            for (var second = Cards.Lowest; second <= Cards.Ace; second++)
            {
                if (first + second == 21)
                    continue;
                var kind = cells.KindDealt(first, second, 0, 1);
                var chance = DealerOdds.OfCard(first) * DealerOdds.OfCard(second);
                Add(odds, Hand(kind), chance);
                if (Share(kind, Move.Split) is > 0 and var splits)
                    Add(odds, WaitingHands(first, waiting: 0x11, handsOnTable: 2), chance * splits);
            }
        }

        return odds;
    }

    // As in ExactEvaluator, `waiting` holds the depths of the hands that still have one card, a hex digit each, the next one lowest.
    private double[] WaitingHands(int rank, int waiting, int handsOnTable)
    {
        var odds = new double[Length];
        if (waiting == 0)
        {
            odds[Even] = 1;
            return odds;
        }

        var depth = waiting & 15;
        var next = new double[Length];
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            if (rank == Cards.Ace)
                next[Even + 2 * Showdown(Cards.Add(rank, true, card).Total)] += DealerOdds.OfCard(card);
            else
                Add(next, Hand(cells.KindDealt(rank, card, depth, handsOnTable)), DealerOdds.OfCard(card));
        }

        var others = WaitingHands(rank, waiting >> 4, handsOnTable);
        for (var halves = -4; halves <= 4; halves++)
            Add(odds, others, next[Even + halves], halves);
        if (
            rank != Cards.Ace
            && Share(cells.KindDealt(rank, rank, depth, handsOnTable), Move.Split) is > 0 and var resplits
        )
            Add(
                odds,
                WaitingHands(rank, waiting >> 4 << 8 | (depth + 1) * 0x11, handsOnTable + 1),
                DealerOdds.OfCard(rank) * resplits
            );
        return odds;
    }

    /// <summary>One hand played out. The odds fall short of 1 by the chance that it is split.</summary>
    private double[] Hand(int kind)
    {
        if (ofKind[kind] is { } known)
            return known;
        var odds = new double[Length];
        odds[Even + 2 * Showdown(cells.Kinds[kind].Total)] = Share(kind, Move.Stand);
        odds[Even - 1] = Share(kind, Move.Surrender);
        double hits = Share(kind, Move.Hit),
            doubles = Share(kind, Move.DoubleDown);
        for (var card = Cards.Lowest; card <= Cards.Ace && hits + doubles > 0; card++)
        {
            var next = cells.KindAfterDraw(kind, card);
            var chance = DealerOdds.OfCard(card);
            odds[Even + 4 * (next == CellTable.Bust ? -1 : Showdown(cells.Kinds[next].Total))] += chance * doubles;
            if (next == CellTable.Bust)
                odds[Even - 2] += chance * hits;
            else
                Add(odds, Hand(next), chance * hits);
        }

        return ofKind[kind] = odds;
    }

    private int Showdown(int total) => dealer == DealerOdds.Bust ? 1 : Math.Sign(total - dealer);

    private double Share(int kind, Move move) => policy.Probability(CellTable.CellOf(kind, upcard), move);
}
