using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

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
        this.oracle = oracle;
        cells = oracle.Cells;

        // A card raises the total that counts aces as 1, so this order has each kind after all that lead to it.
        playOrder = [.. Enumerable.Range(0, cells.ReachableKinds).OrderBy(kind => HardTotal(cells.Kinds[kind]))];
        var maxHands = cells.Rules.MaxHands;
        dealt = new int[At(maxHands, tableIsFull: false, Cards.Lowest, Cards.Lowest)];
        for (var depth = 0; depth < maxHands; depth++)
        {
            for (var pair = 0; pair < Cards.Values * Cards.Values; pair++)
            {
                var first = Cards.Lowest + pair / Cards.Values;
                var second = Cards.Lowest + pair % Cards.Values;
                dealt[At(depth, tableIsFull: false, first, second)] = cells.KindDealt(first, second, depth, depth + 1);
                dealt[At(depth, tableIsFull: true, first, second)] = cells.KindDealt(first, second, depth, maxHands);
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
            var peeked = oracle.Dealer.Peeked(upcard);
            for (var first = Cards.Lowest; first <= Cards.Ace; first++)
            {
                for (var second = Cards.Lowest; second <= Cards.Ace; second++)
                {
                    var chance = DealerOdds.OfCard(upcard) * DealerOdds.OfCard(first) * DealerOdds.OfCard(second);
                    var natural = first + second == 21;
                    if (natural && !cells.Rules.IsGymnasium)
                    {
                        ev += chance * (1 - DealerOdds.Blackjack(upcard)) * cells.Rules.Payout;
                        continue;
                    }

                    ev -= chance * peeked;
                    var plays = chance * (1 - peeked);
                    var cell = CellTable.CellOf(dealt[At(0, tableIsFull: false, first, second)], upcard);
                    visits[cell] += plays;
                    if (natural)
                        ev += plays * policy.Probability(cell, Move.Stand) * oracle.Dealer.NaturalBonus(upcard);
                    if (first == second)
                        ev += Split(policy, visits, first, upcard, plays * policy.Probability(cell, Move.Split));
                }
            }
        }

        return ev + PlayHands(policy, visits);
    }

    /// <summary>
    /// Adds the first visits of the hands that an opening split makes. Split aces that must stand visit no cell,
    /// so it returns what they win.
    /// </summary>
    private double Split(Policy policy, double[] visits, int rank, int upcard, double chance)
    {
        if (rank != Cards.Ace || cells.Rules.ResplitAces)
            return DealWaitingHands(policy, visits, rank, upcard, WaitingHands.AfterOpeningSplit, chance);

        var value = 0.0;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
            value += DealerOdds.OfCard(card) * oracle.Dealer.Stand(Cards.Sum(Cards.Ace, card).Total, upcard);
        return 2 * chance * value;
    }

    private double DealWaitingHands(
        Policy policy,
        double[] visits,
        int rank,
        int upcard,
        WaitingHands waiting,
        double chance
    )
    {
        if (waiting.IsEmpty || chance == 0)
            return 0;
        var value = 0.0;
        var resplit = 0.0;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            var drawn = DealerOdds.OfCard(card);
            if (cells.Rules.SplitHandStands(rank, card, waiting.OnTable))
            {
                value += chance * drawn * oracle.Dealer.Stand(Cards.Sum(rank, card).Total, upcard);
                continue;
            }

            var cell = NextCell(waiting, rank, card, upcard);
            visits[cell] += chance * drawn;
            if (card == rank)
                resplit = drawn * policy.Probability(cell, Move.Split);
        }

        value += DealWaitingHands(policy, visits, rank, upcard, waiting.AfterSplitting(), chance * resplit);
        value += DealWaitingHands(policy, visits, rank, upcard, waiting.AfterPlaying(), chance * (1 - resplit));
        return value;
    }

    /// <summary>The cell of the next waiting hand, once it has drawn this card.</summary>
    private int NextCell(WaitingHands waiting, int rank, int card, int upcard)
    {
        var tableIsFull = waiting.OnTable == cells.Rules.MaxHands;
        return CellTable.CellOf(dealt[At(waiting.NextDepth, tableIsFull, rank, card)], upcard);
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
                // Standing, doubling and surrender end the hand, so their Q* is the same under every policy.
                var cell = kind * Upcards + column;
                foreach (var move in (ReadOnlySpan<Move>)[Move.Stand, Move.DoubleDown, Move.Surrender])
                {
                    var share = policy.Probability(cell, move);
                    if (share > 0)
                        ev += visits[cell] * share * oracle.Q(cell, move);
                }

                hits[column] = visits[cell] * policy.Probability(cell, Move.Hit);
            }

            if (!cells.Kinds[kind].CanHit)
                continue;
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

    private static int HardTotal(Cell hand) => hand.Total - (hand.Soft ? 10 : 0);

    private static int At(int depth, bool tableIsFull, int first, int second)
    {
        var table = 2 * depth + (tableIsFull ? 1 : 0);
        var row = table * Cards.Values + first - Cards.Lowest;
        return row * Cards.Values + second - Cards.Lowest;
    }
}
