using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>How a policy fares in an <see cref="Exam"/>. These are estimates, in units a round.</summary>
/// <param name="WinBest">What best play wins with the largest bet wherever the round is favourable.</param>
/// <param name="LossBet">What the policy's bets give up.</param>
/// <param name="LossInsurance">What its choices of insurance give up, at its own bets.</param>
/// <param name="LossPlay">What its moves give up, at its own bets.</param>
/// <param name="WinError">The standard error of <see cref="Win"/>, from the differences of neighbouring shoes.</param>
/// <param name="BasicWin">The win of the basic chart at a bet of 1.</param>
/// <param name="MeanBet">Its mean bet.</param>
/// <param name="Deviation">The standard deviation of a round's winnings, from the exam's deals.</param>
/// <param name="IllegalPicks">Its illegal picks in a round.</param>
internal sealed record ExamGrade(
    double WinBest,
    double LossBet,
    double LossInsurance,
    double LossPlay,
    double WinError,
    double BasicWin,
    double MeanBet,
    double Deviation,
    double IllegalPicks
)
{
    public double Win => WinBest - LossBet - LossInsurance - LossPlay;

    /// <summary>The share of the way from the basic chart to <see cref="WinBest"/> that the policy has come.</summary>
    public double GainShare => (Win - BasicWin) / (WinBest - BasicWin);

    public double Score => ShoeTotals.ScoreOf(Win, Deviation);

    /// <summary>The metrics under the names that users see.</summary>
    public IReadOnlyList<(string Name, double Value)> Metrics =>
        [
            ("win", Win),
            ("win_se", WinError),
            ("gain_share", GainShare),
            ("win_best", WinBest),
            ("loss_bet", LossBet),
            ("loss_insurance", LossInsurance),
            ("loss_play", LossPlay),
            ("mean_bet", MeanBet),
            ("sd", Deviation),
            ("score", Score),
        ];

    public static ExamGrade Of(ExamAnswers answers)
    {
        var exam = answers.Exam;
        var wins = new double[exam.Shoes.Length];
        var (best, lossBet, meanBet) = (0.0, 0.0, 0.0);
        DealOutcome all = default;
        foreach (var (place, shoe) in exam.Shoes.Index())
        {
            var (bet, illegalBet) = answers.Bets[place];
            best += shoe.Weight * shoe.BestBet(exam.Rules) * shoe.Value;
            lossBet += shoe.Weight * (shoe.BestBet(exam.Rules) - bet) * shoe.Value;
            meanBet += shoe.Weight * bet;
            all.IllegalPicks += shoe.Weight * illegalBet;
            wins[place] = bet * shoe.Value;
            for (var deal = place * Exam.DealsPerShoe; deal < (place + 1) * Exam.DealsPerShoe; deal++)
            {
                var outcome = answers.Follow(deal);
                var (weight, stake) = (shoe.Weight / Exam.DealsPerShoe, (int)answers.BetOfDeal[deal]);
                all.InsuranceLoss += weight * stake * outcome.InsuranceLoss;
                all.PlayLoss += weight * stake * outcome.PlayLoss;
                all.SquaredWinnings += weight * stake * stake * outcome.SquaredWinnings;
                all.IllegalPicks += weight * outcome.IllegalPicks;
                wins[place] -= stake * (outcome.InsuranceLoss + outcome.PlayLoss) / Exam.DealsPerShoe;
            }
        }

        var win = best - lossBet - all.InsuranceLoss - all.PlayLoss;
        return new ExamGrade(
            best,
            lossBet,
            all.InsuranceLoss,
            all.PlayLoss,
            ErrorOf(exam.Shoes, wins, win),
            exam.BasicWin,
            meanBet,
            Math.Sqrt(Math.Max(0, all.SquaredWinnings - win * win)),
            all.IllegalPicks
        );
    }

    /// <summary>
    /// Neighbouring shoes stand for nearly the same rounds, so half their squared difference is a variance.
    /// </summary>
    private static double ErrorOf(ExamShoe[] shoes, double[] wins, double mean)
    {
        double squares = 0;
        for (var i = 1; i < shoes.Length; i++)
        {
            var difference = shoes[i].Weight * (wins[i] - mean) - shoes[i - 1].Weight * (wins[i - 1] - mean);
            squares += difference * difference;
        }

        return Math.Sqrt(squares / 2 * shoes.Length / (shoes.Length - 1));
    }
}
