using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Betting;

/// <summary>
/// The exact chance that a flat bettor's bankroll is at or below 0 at some time within a number of rounds.
/// </summary>
internal sealed class RuinOdds
{
    private const int MostStepsPerBet = 20;
    private const int WorstLoss = 2 * Rules.MostHands;
    private const int BestWin = 10;

    /// <summary>
    /// Ruin from further away than this many standard deviations is less likely than 1e-15, and counts as 0.
    /// </summary>
    private const int Deviations = 8;

    private readonly int stepsPerBet;
    private readonly double[] byBankroll;

    private RuinOdds(IReadOnlyList<Outcome> outcomes, int stepsPerBet, int rounds)
    {
        this.stepsPerBet = stepsPerBet;
        var mean = outcomes.Sum(outcome => outcome.Probability * outcome.Bets);
        var square = outcomes.Sum(outcome => outcome.Probability * outcome.Bets * outcome.Bets);
        var reach = Deviations * Math.Sqrt(square * rounds) + Math.Max(0, -mean) * rounds + Deviations * WorstLoss;

        // A whole number of the widest vectors, so that every machine works on the same bankrolls.
        var bankrolls = ((int)(reach * stepsPerBet) / 64 + 1) * 64;
        var ruined = WorstLoss * stepsPerBet;
        var odds = new double[ruined + bankrolls + BestWin * stepsPerBet];
        var next = new double[odds.Length];
        odds.AsSpan(0, ruined).Fill(1);
        next.AsSpan(0, ruined).Fill(1);
        int[] steps = [.. outcomes.Select(outcome => (int)Math.Round(outcome.Bets * stepsPerBet))];
        double[] chances = [.. outcomes.Select(outcome => outcome.Probability)];
        for (var round = 0; round < rounds; round++)
        {
            AddRound(odds, next, ruined, ruined + bankrolls, steps, chances);
            var spare = odds;
            odds = next;
            next = spare;
        }

        byBankroll = odds[ruined..(ruined + bankrolls)];
    }

    /// <summary>Null where a natural pays so odd a fraction that bankrolls take too many values.</summary>
    public static RuinOdds? Of(Rules rules, IReadOnlyList<Outcome> outcomes, int rounds)
    {
        var stake = rules.PayoutOdds.Stake;
        var stepsPerBet = stake % 2 == 0 ? stake : 2L * stake;
        return stepsPerBet <= MostStepsPerBet ? new RuinOdds(outcomes, (int)stepsPerBet, rounds) : null;
    }

    /// <summary>From a bankroll of this many bets.</summary>
    public double From(double bets)
    {
        // The small subtrahend keeps a whole number of steps from being rounded up.
        var place = (int)Math.Ceiling(bets * stepsPerBet - 1e-9) - 1;
        return place < byBankroll.Length ? byBankroll[place] : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRound(double[] odds, double[] next, int first, int end, int[] steps, double[] chances)
    {
        var width = Vector<double>.Count;
        for (var place = first; place < end; place += 4 * width)
        {
            // Four sums at a time keep the processor busy while each waits for its last addition.
            var a = Vector<double>.Zero;
            var b = Vector<double>.Zero;
            var c = Vector<double>.Zero;
            var d = Vector<double>.Zero;
            for (var outcome = 0; outcome < steps.Length; outcome++)
            {
                var chance = new Vector<double>(chances[outcome]);
                ref var after = ref odds.AsSpan(place + steps[outcome], 4 * width)[0];
                a += chance * Vector.LoadUnsafe(ref after);
                b += chance * Vector.LoadUnsafe(ref after, (nuint)width);
                c += chance * Vector.LoadUnsafe(ref after, (nuint)(2 * width));
                d += chance * Vector.LoadUnsafe(ref after, (nuint)(3 * width));
            }

            a.CopyTo(next, place);
            b.CopyTo(next, place + width);
            c.CopyTo(next, place + 2 * width);
            d.CopyTo(next, place + 3 * width);
        }
    }
}
