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
            if (met.View.Phase == Phase.Insurance)
                insurance.Add(met, mask: 0b11);
            else
                (ofCell[cell] ??= VisitsOf(cell)).Add(met, chart.Cells[cell].Mask);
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

    /// <summary>What the policy does with one hand.</summary>
    private sealed class Visits(Departure hand)
    {
        private readonly Offers?[] byMove = new Offers?[Moves.Count];

        /// <summary>Counts a visit for each move of the mask but the chart's.</summary>
        public void Add(in MetChoice met, int mask)
        {
            var count = CardCount.HiLo.Of(met.View.Unseen);
            var (chances, regrets) = (met.Chances, met.Regrets);
            for (var move = 0; move < Moves.Count; move++)
            {
                if (move == hand.ChartMove || ((mask >> move) & 1) == 0)
                    continue;
                var gain = met.View.Bet * ((float)regrets[hand.ChartMove] - (float)regrets[move]);
                (byMove[move] ??= new Offers()).Add(count, met.PerRound, chances[move], gain);
            }
        }

        public IEnumerable<(double PerRound, Departure Departure)> Departures() =>
            from move in Enumerable.Range(0, Moves.Count)
            let offers = byMove[move]
            where offers is { Taken: > 0 }
            select (offers.Taken, offers.Describe(new Departure(hand) { Move = move }));
    }

    /// <summary>How often a round offers one move at each count, and how often the policy takes it.</summary>
    private sealed class Offers
    {
        private const int HighestCount = 32;
        private const int BinsPerCount = 4;

        private readonly double[] byCount = new double[2 * HighestCount * BinsPerCount];
        private double offered;
        private double offeredCounts;
        private double takenCounts;
        private double gained;

        public double Taken { get; private set; }

        public void Add(double count, double perRound, double chance, double gain)
        {
            byCount[Math.Clamp((int)((count + HighestCount) * BinsPerCount), 0, byCount.Length - 1)] += perRound;
            offered += perRound;
            offeredCounts += perRound * count;
            Taken += perRound * chance;
            takenCounts += perRound * chance * count;
            gained += perRound * chance * gain;
        }

        public Departure Describe(Departure departure)
        {
            departure.AtHighCounts = takenCounts / Taken >= offeredCounts / offered;
            departure.Share = (float)(Taken / offered);
            departure.Gain = (float)gained;

            // Where no offer lies near the index, these are the two ends of the gap.
            var (below, margin) = (departure.AtHighCounts ? offered - Taken : Taken, 1e-9 * offered);
            var (low, high) = (Math.Max(below - margin, 0), Math.Min(below + margin, offered - margin));
            departure.Index = (float)((CountAbove(low) + CountAbove(high)) / 2);
            return departure;
        }

        /// <summary>The count that has this many of the offers below it.</summary>
        private double CountAbove(double offers)
        {
            foreach (var (bin, inBin) in byCount.Index())
            {
                if (inBin > offers)
                    return (bin + offers / inBin) / BinsPerCount - HighestCount;
                offers -= inBin;
            }

            return HighestCount;
        }
    }
}
