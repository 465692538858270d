using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>How a policy bets and plays on a finite shoe, in the terms of a counting system.</summary>
internal sealed partial class CounterProfile
{
    /// <summary>Counts that start fewer rounds than this have too few of the exam's shoes for a fair mean.</summary>
    private const double LeastShare = 0.002;

    private const int FittingPasses = 500;

    public static CounterProfile Of(ExamAnswers answers, Policy chart) =>
        new()
        {
            Bets =
            {
                from row in BetsAtCount.Of(answers, CardCount.HiLo)
                where row.Share >= LeastShare
                select new BetAtCount
                {
                    Count = row.Count,
                    Bet = (float)row.Bet,
                    BestBet = (float)row.BestBet,
                },
            },
            Tags = { ImpliedTags(answers).Select(tag => (float)tag) },
            Departures = { Departure.Commonest(answers, chart) },
        };

    /// <summary>Fits the bet by weighted least squares to each rank's share of the unseen cards.</summary>
    private static double[] ImpliedTags(ExamAnswers answers)
    {
        // The last of these is the bet.
        const int Variables = Ranks.Count + 1;
        var means = new double[Variables];
        var products = new double[Variables, Variables];
        foreach (var (shoe, bet) in answers.Exam.Shoes.Zip(answers.Bets))
        {
            double cards = shoe.Cards.Total;
            double[] row = [.. shoe.Cards.ToDoubles().Select(count => count / cards), bet.Mean];
            for (var i = 0; i < Variables; i++)
            {
                means[i] += shoe.Weight * row[i];
                for (var j = 0; j < Variables; j++)
                    products[i, j] += shoe.Weight * row[i] * row[j];
            }
        }

        if (Covariance(Ranks.Count, Ranks.Count) < 1e-9 || Covariance(0, 0) < 1e-12)
            return [];

        // The shares add up to 1, so the equations are singular. Solving for one slope at a time does not mind that.
        var slopes = new double[Ranks.Count];
        for (var pass = 0; pass < FittingPasses; pass++)
        {
            for (var i = 0; i < Ranks.Count; i++)
            {
                var unexplained = Covariance(i, Ranks.Count);
                for (var j = 0; j < Ranks.Count; j++)
                    unexplained -= Covariance(i, j) * slopes[j];
                slopes[i] += unexplained / Covariance(i, i);
            }
        }

        // A card that is seen lowers its rank's share, so a tag has the other sign.
        var hiLo = CardCount.HiLo.Tags;
        var scale = -Math.Sqrt(RemovalEffects.Covariance(hiLo, hiLo) / RemovalEffects.Covariance(slopes, slopes));
        return [.. RemovalEffects.Centred(slopes).Select(slope => slope * scale)];

        double Covariance(int i, int j) => products[i, j] - means[i] * means[j];
    }
}
