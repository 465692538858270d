using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>How the dealer's hand ends, for each upcard.</summary>
internal sealed class DealerOdds
{
    /// <summary>Stands for any total above 21.</summary>
    public const int Bust = 22;

    private readonly bool hitsSoft17;
    private readonly Dictionary<(int, bool), double[]> endings = [];
    private readonly double[][] afterPeek = new double[Cards.Ace + 1][];
    private readonly double[] standValues = new double[Bust * CellTable.Upcards];

    public DealerOdds(Rules rules)
    {
        hitsSoft17 = rules.HitsSoft17;
        for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
        {
            var final = afterPeek[upcard] = new double[Bust + 1];
            for (var hole = Cards.Lowest; hole <= Cards.Ace; hole++)
            {
                if (upcard + hole != 21)
                    AddWeighted(
                        final,
                        Ending(Cards.Add(upcard, upcard == Cards.Ace, hole)),
                        OfCard(hole) / (1 - Blackjack(upcard))
                    );
            }

            // Equation 1.
            for (var total = 0; total < Bust; total++)
            {
                var value = final[Bust];
                for (var dealer = 17; dealer <= 21; dealer++)
                    value += final[dealer] * Math.Sign(total - dealer);
                standValues[total * CellTable.Upcards + upcard - Cards.Lowest] = value;
            }
        }
    }

    /// <summary>The chance that a card from the infinite shoe has this value.</summary>
    public static double OfCard(int card) => card == 10 ? 4.0 / 13 : 1.0 / 13;

    /// <summary>The chance that the peek finds a blackjack.</summary>
    public static double Blackjack(int upcard) => upcard >= 10 ? OfCard(21 - upcard) : 0;

    /// <summary>The chance of ending on 17 to 21 or <see cref="Bust"/>, once the peek has found no blackjack.</summary>
    public double EndsOn(int upcard, int total) => afterPeek[upcard][total];

    /// <summary>The value of standing on a total, once the peek has found no blackjack.</summary>
    public double Stand(int total, int upcard) => standValues[total * CellTable.Upcards + upcard - Cards.Lowest];

    private static void AddWeighted(double[] sum, double[] part, double weight)
    {
        for (var total = 17; total <= Bust; total++)
            sum[total] += weight * part[total];
    }

    private double[] Ending((int Total, bool Soft) hand)
    {
        if (endings.TryGetValue(hand, out var final))
            return final;
        final = new double[Bust + 1];
        if (hand.Total > 17 || (hand.Total == 17 && !(hand.Soft && hitsSoft17)))
        {
            final[Math.Min(hand.Total, Bust)] = 1;
        }
        else
        {
            for (var card = Cards.Lowest; card <= Cards.Ace; card++)
                AddWeighted(final, Ending(Cards.Add(hand.Total, hand.Soft, card)), OfCard(card));
        }

        return endings[hand] = final;
    }
}
