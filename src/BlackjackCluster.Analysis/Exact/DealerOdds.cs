using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>How the dealer's hand ends, for each upcard, and what each ending pays.</summary>
internal sealed class DealerOdds
{
    /// <summary>Stands for any total above 21.</summary>
    public const int Bust = 22;

    /// <summary>The ending of two cards that make 21. Where the dealer peeks, no hand meets it.</summary>
    public const int Natural = 23;

    private readonly Rules rules;
    private readonly Dictionary<(int, bool), double[]> endings = [];
    private readonly double[][] afterPeek = new double[Cards.Ace + 1][];
    private readonly double[] standValues = new double[Bust * CellTable.Upcards];

    public DealerOdds(Rules rules)
    {
        this.rules = rules;
        for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
        {
            afterPeek[upcard] = EndingsAfterPeek(upcard);
            for (var total = 0; total < Bust; total++)
                standValues[StandAt(total, upcard)] = StandValue(total, upcard);
        }
    }

    /// <summary>The chance that a card from the infinite shoe has this value.</summary>
    public static double OfCard(int card) => card == 10 ? 4.0 / 13 : 1.0 / 13;

    /// <summary>The chance that the player is dealt a natural.</summary>
    public static double OfNatural => 2 * OfCard(10) * OfCard(Cards.Ace);

    /// <summary>The chance that the dealer's second card makes a blackjack.</summary>
    public static double Blackjack(int upcard) => upcard >= 10 ? OfCard(21 - upcard) : 0;

    /// <summary>
    /// The chance that a peek ends the round. The chances and values below are given that it has not.
    /// </summary>
    public double Peeked(int upcard) => rules.Peek ? Blackjack(upcard) : 0;

    /// <summary>The chance of ending on 17 to 21, <see cref="Bust"/> or <see cref="Natural"/>.</summary>
    public double EndsOn(int upcard, int ending) => afterPeek[upcard][ending];

    /// <summary>The value of standing on a total.</summary>
    public double Stand(int total, int upcard) => standValues[StandAt(total, upcard)];

    /// <summary>The value of surrender, which is late and so saves nothing against a blackjack.</summary>
    public double Surrender(int upcard) => -0.5 - 0.5 * EndsOn(upcard, Natural);

    /// <summary>
    /// How much more a natural wins by standing than a drawn 21 does, in games where the player may hit it.
    /// </summary>
    public double NaturalBonus(int upcard)
    {
        var bonus = 0.0;
        for (var ending = 17; ending <= Natural; ending++)
            bonus += EndsOn(upcard, ending) * (StandingNatural(ending) - Showdown(21, ending));
        return bonus;
    }

    /// <summary>The bets that a drawn total of at most 21 wins against an ending.</summary>
    public int Showdown(int total, int ending) =>
        ending switch
        {
            Bust => 1,
            Natural => rules.IsGymnasium ? Math.Sign(total - 21) : -1,
            _ => Math.Sign(total - ending),
        };

    /// <summary>
    /// The bets that a natural wins against an ending, in a game where the player chooses to stand on it.
    /// </summary>
    public double StandingNatural(int ending)
    {
        var ties = ending == Natural || (ending == 21 && rules.Variant != Variant.Gymnasium);
        return ties ? 0 : rules.Payout;
    }

    private static int StandAt(int total, int upcard) => total * CellTable.Upcards + upcard - Cards.Lowest;

    /// <summary>Equation 1 of the paper that <see cref="Oracle"/> cites.</summary>
    private double StandValue(int total, int upcard)
    {
        var value = 0.0;
        foreach (var ending in (ReadOnlySpan<int>)[Bust, 17, 18, 19, 20, 21, Natural])
            value += EndsOn(upcard, ending) * Showdown(total, ending);
        return value;
    }

    private static void AddWeighted(double[] sum, double[] part, double weight)
    {
        for (var total = 17; total <= Bust; total++)
            sum[total] += weight * part[total];
    }

    private double[] EndingsAfterPeek(int upcard)
    {
        var final = new double[Natural + 1];
        for (var hole = Cards.Lowest; hole <= Cards.Ace; hole++)
        {
            if (upcard + hole != 21)
                AddWeighted(final, Ending(Cards.Sum(upcard, hole)), OfCard(hole) / (1 - Peeked(upcard)));
        }

        final[Natural] = Blackjack(upcard) - Peeked(upcard);
        return final;
    }

    private double[] Ending((int Total, bool Soft) hand)
    {
        if (endings.TryGetValue(hand, out var final))
            return final;
        final = new double[Natural + 1];
        if (hand.Total > 17 || (hand.Total == 17 && !(hand.Soft && rules.HitsSoft17)))
        {
            final[Math.Min(hand.Total, Bust)] = 1;
        }
        else
        {
            for (var card = Cards.Lowest; card <= Cards.Ace; card++)
                AddWeighted(final, Ending(Cards.Add(hand.Total, hand.Soft, card)), OfCard(card));
        }

        endings[hand] = final;
        return final;
    }
}
