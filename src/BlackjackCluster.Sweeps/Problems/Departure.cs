using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>A choice that a policy makes in place of the basic chart's.</summary>
internal sealed partial class Departure
{
    private const int MostKept = 20;

    public bool IsInsurance => Total == 0;

    /// <summary>The departures that a round brings most often.</summary>
    public static IEnumerable<Departure> Commonest(ExamAnswers answers, Policy chart)
    {
        OrderedDictionary<(int, bool, int, int, int), Visits> hands = [];
        var ofCell = new Visits?[chart.Cells.Count];
        var insurance = new Visits(new Departure());
        foreach (var met in answers.MetChoices())
        {
            var cell = met.View.Cell;
            (met.View.Phase == Phase.Insurance ? insurance : ofCell[cell] ??= VisitsOf(cell)).Add(met);
        }

        return hands
            .Values.Append(insurance)
            .SelectMany(visits => visits.Departures())
            .OrderByDescending(found => found.PerRound)
            .Take(MostKept)
            .Select(found => found.Departure);

        // The cells of one hand count together wherever the chart makes the same move.
        Visits VisitsOf(int number)
        {
            var cell = chart.Cells[number];
            var move = (int)chart.GreedyMove(number);
            var key = (cell.Total, cell.Soft, cell.Pair, cell.Upcard, move);
            if (hands.TryGetValue(key, out var known))
                return known;
            var hand = new Departure { ChartMove = move };
            (hand.Total, hand.Soft, hand.Pair, hand.Upcard, _) = key;
            return hands[key] = new Visits(hand);
        }
    }

    /// <summary>How often one hand comes at each count, and what the policy does with it.</summary>
    private sealed class Visits(Departure hand)
    {
        private const int HighestCount = 32;
        private const int BinsPerCount = 4;

        private readonly double[] byCount = new double[2 * HighestCount * BinsPerCount];
        private readonly (double PerRound, double CountSum, double Gain)[] byMove = new (double, double, double)[
            Moves.Count
        ];

        public void Add(in MetChoice met)
        {
            var count = CardCount.HiLo.Of(met.View.Unseen);
            byCount[Math.Clamp((int)((count + HighestCount) * BinsPerCount), 0, byCount.Length - 1)] += met.PerRound;
            var (chances, regrets) = (met.Chances, met.Regrets);
            for (var move = 0; move < Moves.Count; move++)
            {
                if (chances[move] == 0)
                    continue;
                var often = met.PerRound * chances[move];
                byMove[move].PerRound += often;
                byMove[move].CountSum += often * count;
                byMove[move].Gain += often * met.View.Bet * ((float)regrets[hand.ChartMove] - (float)regrets[move]);
            }
        }

        public IEnumerable<(double PerRound, Departure Departure)> Departures()
        {
            var all = byMove.Sum(move => move.PerRound);
            var meanCount = byMove.Sum(move => move.CountSum) / all;
            foreach (var (move, (perRound, countSum, gain)) in byMove.Index())
            {
                if (move == hand.ChartMove || perRound == 0)
                    continue;
                var atHighCounts = countSum / perRound >= meanCount;
                var departure = new Departure(hand)
                {
                    Move = move,
                    Share = (float)(perRound / all),
                    Index = (float)CountAbove(atHighCounts ? all - perRound : perRound),
                    AtHighCounts = atHighCounts,
                    Gain = (float)gain,
                };
                yield return (perRound, departure);
            }
        }

        /// <summary>The count that has this many of the visits below it.</summary>
        private double CountAbove(double visits)
        {
            foreach (var (bin, inBin) in byCount.Index())
            {
                if (inBin > visits)
                    return (bin + visits / inBin) / BinsPerCount - HighestCount;
                visits -= inBin;
            }

            return HighestCount;
        }
    }
}
