using System.Runtime.CompilerServices;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Betting;

/// <summary>What a round wins, in bets, and how likely that is.</summary>
internal sealed record Outcome(double Bets, double Probability);

/// <summary>
/// The exact distribution of a round's winnings. The hands of a round share one dealer, so they are independent only
/// once the dealer's ending is given: an instance works under one upcard and one ending, in arrays indexed by half
/// bets.
/// </summary>
internal sealed class OutcomeOdds
{
    /// <summary>The place of a push. Four doubled hands win or lose 16 half bets.</summary>
    private const int Even = 4 * Rules.MostHands;

    private const int Length = 2 * Even + 1;

    private readonly Policy policy;
    private readonly CellTable cells;
    private readonly int upcard;
    private readonly int ending;
    private readonly DealerOdds dealer;
    private readonly double[]?[] ofKind;

    private OutcomeOdds(Policy policy, int upcard, int ending)
    {
        this.policy = policy;
        this.upcard = upcard;
        this.ending = ending;
        cells = policy.Cells;
        dealer = Oracle.For(cells.Rules).Dealer;
        ofKind = new double[cells.Kinds.Length][];
    }

    /// <summary>Every outcome that can occur, from the worst to the best.</summary>
    public static IReadOnlyList<Outcome> Of(Policy policy)
    {
        var rules = policy.Cells.Rules;
        var dealer = Oracle.For(rules).Dealer;
        var unaskedNatural = rules.IsGymnasium ? 0 : DealerOdds.OfNatural;
        var halves = new double[Length];
        var paid = 0.0;
        for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
        {
            var shown = DealerOdds.OfCard(upcard);
            var blackjack = shown * DealerOdds.Blackjack(upcard);
            var peeked = shown * dealer.Peeked(upcard);
            halves[Even] += blackjack * unaskedNatural;
            halves[Even - 2] += peeked * (1 - unaskedNatural);
            paid += (shown - blackjack) * unaskedNatural;
            for (var ending = 17; ending <= DealerOdds.Natural; ending++)
            {
                var chance = (shown - peeked) * dealer.EndsOn(upcard, ending);
                if (chance > 0)
                    Add(halves, new OutcomeOdds(policy, upcard, ending).Round(), chance);
            }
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

        outcomes.RemoveAll(outcome => outcome.Probability == 0);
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

    /// <summary>The rounds in which the player is asked.</summary>
    private double[] Round()
    {
        var odds = new double[Length];
        for (var first = Cards.Lowest; first <= Cards.Ace; first++)
        {
            for (var second = Cards.Lowest; second <= Cards.Ace; second++)
            {
                var natural = first + second == 21;
                if (natural && !cells.Rules.IsGymnasium)
                    continue;
                var kind = cells.KindDealt(first, second, 0, 1);
                var chance = DealerOdds.OfCard(first) * DealerOdds.OfCard(second);
                Add(odds, natural ? PlayOut(kind, (int)(2 * dealer.StandingNatural(ending))) : Hand(kind), chance);
                var splits = Share(kind, Move.Split);
                if (splits > 0)
                    Add(odds, SplitHands(first, WaitingHands.AfterOpeningSplit), chance * splits);
            }
        }

        return odds;
    }

    /// <summary>The waiting hands of a split of this rank, played out together.</summary>
    private double[] SplitHands(int rank, WaitingHands waiting)
    {
        var odds = new double[Length];
        if (waiting.IsEmpty)
        {
            odds[Even] = 1;
            return odds;
        }

        var next = new double[Length];
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            if (cells.Rules.SplitHandStands(rank, card, waiting.OnTable))
                next[Even + 2 * Showdown(Cards.Sum(rank, card).Total)] += DealerOdds.OfCard(card);
            else
                Add(next, Hand(NextKind(waiting, rank, card)), DealerOdds.OfCard(card));
        }

        var others = SplitHands(rank, waiting.AfterPlaying());
        for (var halves = -4; halves <= 4; halves++)
            Add(odds, others, next[Even + halves], halves);
        var resplits = cells.Rules.SplitHandStands(rank, rank, waiting.OnTable)
            ? 0
            : Share(NextKind(waiting, rank, rank), Move.Split);
        if (resplits > 0)
            Add(odds, SplitHands(rank, waiting.AfterSplitting()), DealerOdds.OfCard(rank) * resplits);
        return odds;
    }

    private int NextKind(WaitingHands waiting, int rank, int card) =>
        cells.KindDealt(rank, card, waiting.NextDepth, waiting.OnTable);

    /// <summary>One hand played out. The odds fall short of 1 by the chance that it is split.</summary>
    private double[] Hand(int kind) => ofKind[kind] ??= PlayOut(kind, 2 * Showdown(cells.Kinds[kind].Total));

    private double[] PlayOut(int kind, int standingHalves)
    {
        var odds = new double[Length];
        odds[Even + standingHalves] = Share(kind, Move.Stand);
        odds[Even - (ending == DealerOdds.Natural ? 2 : 1)] += Share(kind, Move.Surrender);
        var hits = Share(kind, Move.Hit);
        var doubles = Share(kind, Move.DoubleDown);
        for (var card = Cards.Lowest; card <= Cards.Ace && hits + doubles > 0; card++)
        {
            var next = cells.KindAfterDraw(kind, card);
            var chance = DealerOdds.OfCard(card);
            var sign = next == CellTable.Bust ? -1 : Showdown(cells.Kinds[next].Total);
            odds[Even + 4 * sign] += chance * doubles;
            if (next == CellTable.Bust)
                odds[Even - 2] += chance * hits;
            else
                Add(odds, Hand(next), chance * hits);
        }

        return odds;
    }

    private int Showdown(int total) => dealer.Showdown(total, ending);

    private double Share(int kind, Move move) => policy.Probability(CellTable.CellOf(kind, upcard), move);
}
