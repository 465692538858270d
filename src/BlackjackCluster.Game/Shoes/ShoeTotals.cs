using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// What some rounds won. The sums are integers, so shoes add up alike in any order. A round wins h half units and a
/// natural's payout on n units, where n is its bet or 0.
/// </summary>
/// <param name="Rounds">The number of rounds.</param>
/// <param name="Bets">The sum of the bets.</param>
/// <param name="Halves">The sum of h.</param>
/// <param name="Naturals">The sum of n.</param>
/// <param name="SquaredHalves">The sum of h².</param>
/// <param name="SquaredNaturals">The sum of n².</param>
/// <param name="HalvesTimesNaturals">The sum of h n, which only an insured natural adds to.</param>
internal record struct ShoeTotals(
    long Rounds,
    long Bets,
    long Halves,
    long Naturals,
    long SquaredHalves,
    long SquaredNaturals,
    long HalvesTimesNaturals
)
{
    public readonly double MeanBet => (double)Bets / Rounds;

    public static ShoeTotals operator +(ShoeTotals left, ShoeTotals right) =>
        new(
            left.Rounds + right.Rounds,
            left.Bets + right.Bets,
            left.Halves + right.Halves,
            left.Naturals + right.Naturals,
            left.SquaredHalves + right.SquaredHalves,
            left.SquaredNaturals + right.SquaredNaturals,
            left.HalvesTimesNaturals + right.HalvesTimesNaturals
        );

    /// <summary>Schlesinger's SCORE, which compares players at equal risk: 10⁶ mean² / deviation².</summary>
    public static double ScoreOf(double mean, double deviation) => 1e6 * mean * mean / (deviation * deviation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in RoundResult round)
    {
        long halves = round.Bet * (round.PlayHalves + round.InsuranceHalves);
        Rounds++;
        Bets += round.Bet;
        Halves += halves;
        SquaredHalves += halves * halves;
        if (round.PaysNatural)
        {
            Naturals += round.Bet;
            SquaredNaturals += round.Bet * round.Bet;
            HalvesTimesNaturals += halves * round.Bet;
        }
    }

    /// <summary>The winnings in units a round.</summary>
    public readonly double Mean(Rules rules) => (Halves / 2.0 + Naturals * rules.Payout) / Rounds;

    /// <summary>The standard deviation of a round's winnings, or NaN for a single round.</summary>
    public readonly double Deviation(Rules rules)
    {
        var payout = rules.Payout;
        var squares = SquaredHalves / 4.0 + HalvesTimesNaturals * payout + SquaredNaturals * payout * payout;
        return Math.Sqrt(Math.Max(0, squares - Mean(rules) * Mean(rules) * Rounds) / (Rounds - 1));
    }

    /// <summary>
    /// The standard error of the mean, with the rounds taken as independent, which they very nearly are.
    /// </summary>
    public readonly double StandardError(Rules rules) => Deviation(rules) / Math.Sqrt(Rounds);
}
