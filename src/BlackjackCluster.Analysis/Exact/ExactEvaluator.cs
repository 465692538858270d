using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>
/// The exact value of any tabular policy in the real game, with its limit on hands. It follows the probability of being
/// in each cell forward through a round. Hands add up, because the dealer's cards are independent of them.
/// </summary>
internal sealed class ExactEvaluator
{
    private const int Upcards = CellTable.Upcards;

    private readonly Oracle oracle;
    private readonly CellTable cells;
    private readonly int[] playOrder;

    /// <summary>The kind of each two-card hand by depth, whether the table is full, and both cards.</summary>
    private readonly int[] dealt;

    public ExactEvaluator(Oracle oracle)
    {
        (this.oracle, cells) = (oracle, oracle.Cells);

        // A card raises the total that counts aces as 1, so this order has each kind after all that lead to it.
        playOrder =
        [
            .. Enumerable
                .Range(0, cells.ReachableCount / Upcards)
                .OrderBy(kind => cells.Kinds[kind].Total - (cells.Kinds[kind].Soft ? 10 : 0)),
        ];
        var maxHands = cells.Rules.MaxHands;
        dealt = new int[At(maxHands, 0, 0, 0)];
        for (var depth = 0; depth < maxHands; depth++)
        {
            for (var pair = 0; pair < Cards.Values * Cards.Values; pair++)
            {
                int first = Cards.Lowest + pair / Cards.Values,
                    second = Cards.Lowest + pair % Cards.Values;
                dealt[At(depth, 0, first, second)] = cells.KindDealt(first, second, depth, depth + 1);
                dealt[At(depth, 1, first, second)] = cells.KindDealt(first, second, depth, maxHands);
            }
        }
    }

    /// <summary>The expected winnings per round.</summary>
    public double Ev(Policy policy) => PlayRound(policy, new double[cells.ReachableCount]);

    public double[] VisitRates(Policy policy)
    {
        var visits = new double[cells.Count];
        PlayRound(policy, visits);
        return visits;
    }

    /// <summary>The value of splitting an opening pair and then following the policy.</summary>
    public double SplitValue(Policy policy, int rank, int upcard)
    {
        var visits = new double[cells.ReachableCount];
        return Split(policy, visits, rank, upcard, 1) + PlayHands(policy, visits);
    }

    private double PlayRound(Policy policy, double[] visits)
    {
        var ev = 0.0;
        for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
        {
            var blackjack = DealerOdds.Blackjack(upcard);
            for (var first = Cards.Lowest; first <= Cards.Ace; first++)
            {
                for (var second = Cards.Lowest; second <= Cards.Ace; second++)
                {
                    var chance = DealerOdds.OfCard(upcard) * DealerOdds.OfCard(first) * DealerOdds.OfCard(second);
                    var plays = chance * (1 - blackjack);
                    if (first + second == 21)
                    {
                        ev += plays * cells.Rules.Payout;
                        continue;
                    }

                    ev -= chance * blackjack;
                    var cell = CellTable.CellOf(dealt[At(0, 0, first, second)], upcard);
                    visits[cell] += plays;
                    if (first == second)
                        ev += Split(policy, visits, first, upcard, plays * policy.Probability(cell, Move.Split));
                }
            }
        }

        return ev + PlayHands(policy, visits);
    }

    /// <summary>Adds the first visits of the hands that an opening split makes. Split aces make no visit, so it returns what they win.</summary>
    private double Split(Policy policy, double[] visits, int rank, int upcard, double chance)
    {
        if (rank != Cards.Ace)
        {
            DealWaitingHands(policy, visits, rank, upcard, waiting: 0x11, handsOnTable: 2, chance);
            return 0;
        }

        var value = 0.0;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
            value += DealerOdds.OfCard(card) * oracle.Dealer.Stand(Cards.Add(Cards.Ace, true, card).Total, upcard);
        return 2 * chance * value;
    }

    // `waiting` holds the depths of the hands that still have one card, a hex digit each, the next one lowest.
    private void DealWaitingHands(
        Policy policy,
        double[] visits,
        int rank,
        int upcard,
        int waiting,
        int handsOnTable,
        double chance
    )
    {
        if (waiting == 0 || chance == 0)
            return;
        int depth = waiting & 15,
            full = handsOnTable == cells.Rules.MaxHands ? 1 : 0;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
            visits[CellTable.CellOf(dealt[At(depth, full, rank, card)], upcard)] += chance * DealerOdds.OfCard(card);

        var resplit =
            DealerOdds.OfCard(rank)
            * policy.Probability(CellTable.CellOf(dealt[At(depth, full, rank, rank)], upcard), Move.Split);
        DealWaitingHands(
            policy,
            visits,
            rank,
            upcard,
            waiting >> 4 << 8 | (depth + 1) * 0x11,
            handsOnTable + 1,
            chance * resplit
        );
        DealWaitingHands(policy, visits, rank, upcard, waiting >> 4, handsOnTable, chance * (1 - resplit));
    }

    /// <summary>Carries the visits through every hit, and returns what the hands win when they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PlayHands(Policy policy, double[] visits)
    {
        var ev = 0.0;
        Span<double> hits = stackalloc double[Upcards];
        var hitPairs = MemoryMarshal.Cast<double, Vector128<double>>(hits);
        foreach (var kind in playOrder)
        {
            for (var column = 0; column < Upcards; column++)
            {
                // Standing, doubling and surrender end the hand, so their Q* owes nothing to best play.
                var cell = kind * Upcards + column;
                foreach (var move in (ReadOnlySpan<Move>)[Move.Stand, Move.DoubleDown, Move.Surrender])
                {
                    if (policy.Probability(cell, move) is > 0 and var share)
                        ev += visits[cell] * share * oracle.Q(cell, move);
                }

                hits[column] = visits[cell] * policy.Probability(cell, Move.Hit);
            }

            for (var card = Cards.Lowest; card <= Cards.Ace; card++)
            {
                var next = cells.KindAfterDraw(kind, card);
                var chance = DealerOdds.OfCard(card);
                if (next == CellTable.Bust)
                {
                    foreach (var hit in hits)
                        ev -= hit * chance;
                    continue;
                }

                var target = MemoryMarshal.Cast<double, Vector128<double>>(visits.AsSpan(next * Upcards, Upcards));
                for (var i = 0; i < target.Length; i++)
                    target[i] += hitPairs[i] * chance;
            }
        }

        return ev;
    }

    private static int At(int depth, int full, int first, int second) => (depth * 2 + full) << 8 | first << 4 | second;
}
