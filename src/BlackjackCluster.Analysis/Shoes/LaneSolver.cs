using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// A <see cref="ShoeSolver"/> whose lanes are shoes. Until a value is read, it is kept multiplied by the chance of its
/// cards, so that the values of different hands simply add up. A hand with the win w of <see cref="HandTable{T}"/> and
/// the chance c of being played is worth 2 w - c.
/// </summary>
internal sealed class LaneSolver<T> : ShoeSolver
    where T : unmanaged, IDoubleLanes<T>
{
    private readonly Rules rules;
    private readonly DrawChances<T> chances = new();
    private readonly HandTable<T> unsplit;
    private readonly HandTable<T> afterSplit;
    private readonly SplitTerms[] termsUpTo = [.. Enumerable.Range(2, Rules.MostHands - 1).Select(SplitTerms.UpTo)];

    /// <summary>The values of splits, by the pair and the upcard.</summary>
    private readonly T[,] splits = new T[Ranks.Count + 1, Ranks.Count + 1];

    /// <summary>
    /// The rank of the one card that the last solve's player held, if it solved a pair alone. Otherwise 0.
    /// </summary>
    private int dealtPairCard;

    /// <summary>The upcard that the last solve's shoes lack, or 0 if it solved every upcard.</summary>
    private int dealtUpcard;

    private T roundValue;
    private T insuranceValue;

    public LaneSolver(Rules rules)
    {
        this.rules = rules;
        var dealer = new DealerRecursion<T>(rules, chances);
        unsplit = new HandTable<T>(chances, dealer);
        afterSplit = new HandTable<T>(chances, dealer);
    }

    public override int Width => Unsafe.SizeOf<T>() / sizeof(double);

    public override void SolveRounds(ReadOnlySpan<double[]> shoes)
    {
        SolveUnsplit(shoes, heldTotal: 0, holdsAce: false, upcard: 0);
        for (var pair = Ranks.Ace; pair <= Ranks.Ten && rules.MaxHands > 1; pair++)
            SolveSplit(pair, rules.MaxHands);

        (roundValue, insuranceValue) = (0.0, 0.0);
        for (var first = Ranks.Ace; first <= Ranks.Ten; first++)
        {
            for (var second = first; second <= Ranks.Ten; second++)
            {
                var hand = CardSet.Of(first, second);
                T orders = first == second ? 1 : 2;
                for (var upcard = Ranks.Ace; upcard <= Ranks.Ten; upcard++)
                    roundValue += orders * ValueOfDeal(first, second, upcard);

                // Half a bet at 2 to 1.
                var insurance = 1.5 * Blackjack(hand, Ranks.Ace) - 0.5 * chances.Of(hand.With(Ranks.Ace));
                insuranceValue += orders * Max(insurance, 0.0);
            }
        }
    }

    public override double RoundValue(int lane) => Lane(roundValue, lane);

    public override double InsuranceValue(int lane) => Lane(insuranceValue, lane);

    public override double Chance(int lane, CardSet hand, int upcard) => Lane(Played(hand, upcard), lane);

    public override MoveValues Values(int lane, CardSet hand, int upcard)
    {
        var played = Played(hand, upcard);
        var pair = dealtPairCard != 0 ? dealtPairCard : hand.Pair;
        MoveValues values = default;
        values[(int)Move.Stand] = Lane((2.0 * unsplit.Stand(hand, upcard) - played) / played, lane);
        values[(int)Move.Hit] = Lane((2.0 * unsplit.Hit(hand, upcard) - played) / played, lane);
        values[(int)Move.DoubleDown] = Lane(2.0 * (2.0 * unsplit.HitOnce(hand, upcard) - played) / played, lane);
        values[(int)Move.Split] =
            pair != 0 && rules.MaxHands > 1 ? Lane(splits[pair, upcard] / played, lane) : double.NaN;
        values[(int)Move.Surrender] = Lane(Surrender(hand, upcard) / played, lane);
        return values;
    }

    public override MoveValues[] SolveHand(ReadOnlySpan<double[]> unseen, int total, bool soft, int upcard)
    {
        SolveUnsplit(unseen, soft ? total - 10 : total, soft, upcard);
        return ValuesOfLanes(unseen.Length, default, upcard);
    }

    public override MoveValues[] SolvePair(ReadOnlySpan<double[]> unseen, int pair, int upcard, int mostHands)
    {
        // Every hand after the split holds one pair card, so the unsplit hands that it copies are those that do.
        double[][] shoes = [.. unseen.ToArray().Select(shoe => shoe.ToArray())];
        foreach (var shoe in shoes)
            shoe[pair - 1]++;
        SolveUnsplit(shoes, heldTotal: pair, holdsAce: pair == Ranks.Ace, upcard);
        dealtPairCard = pair;
        SolveSplit(pair, mostHands);
        return ValuesOfLanes(unseen.Length, CardSet.Of(pair), upcard);
    }

    public override double[] SolveSplitAgain(int mostHands)
    {
        SolveSplit(dealtPairCard, mostHands);
        return
        [
            .. ValuesOfLanes(Width, CardSet.Of(dealtPairCard), dealtUpcard).Select(values => values.Of(Move.Split)),
        ];
    }

    private static double Lane(T lanes, int lane) => MemoryMarshal.Cast<T, double>(new ReadOnlySpan<T>(in lanes))[lane];

    private static T Max(T left, T right) => T.IfAbove(left, right, left, right);

    private MoveValues[] ValuesOfLanes(int lanes, CardSet hand, int upcard) =>
        [.. Enumerable.Range(0, lanes).Select(lane => Values(lane, hand, upcard))];

    /// <summary>The highest total of a set: the player's cards and those of a dealer who still draws.</summary>
    private int MostTotal(int mostDrawn) => mostDrawn + 16 - dealtUpcard;

    private CardSet WithUpcard(CardSet hand, int upcard) => dealtUpcard == 0 ? hand.With(upcard) : hand;

    /// <summary>The hand, the upcard and the hole card of a dealer's blackjack, if the upcard allows one.</summary>
    private CardSet? WithBlackjack(CardSet hand, int upcard) =>
        upcard is Ranks.Ace or Ranks.Ten ? WithUpcard(hand, upcard).With(Ranks.Ace + Ranks.Ten - upcard) : null;

    private T Blackjack(CardSet hand, int upcard) => WithBlackjack(hand, upcard) is { } set ? chances.Of(set) : 0.0;

    /// <summary>The chance of the hand and the upcard, less that of a blackjack which the peek would find.</summary>
    private T Played(CardSet hand, int upcard) =>
        chances.Of(WithUpcard(hand, upcard)) - (rules.Peek ? Blackjack(hand, upcard) : 0.0);

    /// <summary>Without a peek, a blackjack takes the other half of the bet too.</summary>
    private T Surrender(CardSet hand, int upcard) =>
        -0.5 * (Played(hand, upcard) + (rules.Peek ? 0.0 : Blackjack(hand, upcard)));

    private T ValueOfDeal(int first, int second, int upcard)
    {
        var hand = CardSet.Of(first, second);
        if (Ranks.IsNatural([first, second]))
            return rules.Payout * (chances.Of(hand.With(upcard)) - Blackjack(hand, upcard));

        var played = Played(hand, upcard);
        var best = 2.0 * unsplit.Play(hand, upcard) - played;
        var (total, soft) = Ranks.Best([first, second]);
        if (rules.MayDouble(total, soft, fromSplit: false))
            best = Max(best, 2.0 * (2.0 * unsplit.HitOnce(hand, upcard) - played));
        if (first == second && rules.MaxHands > 1)
            best = Max(best, splits[first, upcard]);
        if (rules.Surrender)
            best = Max(best, Surrender(hand, upcard));
        return rules.Peek ? best - Blackjack(hand, upcard) : best;
    }

    private void SolveUnsplit(ReadOnlySpan<double[]> shoes, int heldTotal, bool holdsAce, int upcard)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(shoes.Length, Width);
        (dealtUpcard, dealtPairCard) = (upcard, 0);
        var mostDrawn = 21 - heldTotal;
        chances.Load(shoes, MostTotal(mostDrawn));
        unsplit.SolveStanding(heldTotal, holdsAce, mostDrawn, upcard);
        unsplit.PlayBest();
    }

    private void SolveSplit(int pair, int mostHands)
    {
        var (firstUpcard, lastUpcard) = dealtUpcard == 0 ? (Ranks.Ace, Ranks.Ten) : (dealtUpcard, dealtUpcard);
        var resplits = mostHands > 2 && (pair != Ranks.Ace || rules.ResplitAces);
        var terms = termsUpTo[resplits ? mostHands - 2 : 0];

        // Without resplits both lists of terms are the same, and one table serves every second card.
        SolveAfterSplit([pair], terms.OtherCard);
        for (var upcard = firstUpcard; upcard <= lastUpcard; upcard++)
        {
            splits[pair, upcard] = 0.0;
            for (var second = Ranks.Ace; second <= Ranks.Ten; second++)
            {
                if (second != pair || !resplits)
                    splits[pair, upcard] += ValueAfterSplit(pair, second, CardSet.Of(second), upcard);
            }
        }

        if (!resplits)
            return;
        SolveAfterSplit([pair, pair], terms.PairCard);
        for (var upcard = firstUpcard; upcard <= lastUpcard; upcard++)
            splits[pair, upcard] += ValueAfterSplit(pair, pair, default, upcard);
    }

    /// <summary>Solves a split hand that holds one or two pair cards, for all of its terms at once.</summary>
    private void SolveAfterSplit(ReadOnlySpan<int> held, int[] terms)
    {
        var (pair, heldTotal) = (held[0], Ranks.HardTotal(held));
        var isAce = pair == Ranks.Ace;
        var mostDrawn = isAce ? (held.Length == 1 ? Ranks.Ten : 0) : 21 - heldTotal;

        // Held cards are in no set, so those that the shoe still has join the pair cards that each term removes.
        var inShoe = dealtPairCard == 0 ? held : held[1..];
        chances.Weigh(MostTotal(mostDrawn), pair, [.. new int[inShoe.Length], .. terms]);
        afterSplit.SolveStanding(heldTotal, isAce, mostDrawn, dealtUpcard);
        if (!isAce)
            afterSplit.PlayLike(unsplit, inShoe);
    }

    /// <summary>
    /// The value of a split hand of two cards, of which <paramref name="drawn"/> were not held in its table.
    /// </summary>
    private T ValueAfterSplit(int pair, int second, CardSet drawn, int upcard)
    {
        var played = chances.Weight(WithUpcard(drawn, upcard));
        if (rules.Peek && WithBlackjack(drawn, upcard) is { } blackjack)
            played -= chances.Weight(blackjack);

        var (total, soft) = Ranks.Best([pair, second]);
        if (pair == Ranks.Ace || total == 21)
            return 2.0 * afterSplit.Stand(drawn, upcard) - played;
        var value = 2.0 * afterSplit.Play(drawn, upcard) - played;
        if (!rules.MayDouble(total, soft, fromSplit: true))
            return value;

        // The unsplit hand's double is put as the win that would be worth as much at a single bet.
        var hand = dealtPairCard == 0 ? CardSet.Of(pair, second) : CardSet.Of(second);
        var unsplitDouble = 2.0 * unsplit.HitOnce(hand, upcard) - 0.5 * Played(hand, upcard);
        var doubled = 2.0 * (2.0 * afterSplit.HitOnce(drawn, upcard) - played);
        return T.IfAbove(unsplitDouble, unsplit.Play(hand, upcard) * HandTable<T>.ClearlyBetter, doubled, value);
    }
}
