using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>A policy's bets beside the best ones, over the exam's shoes of one whole count.</summary>
/// <param name="Count">The count, rounded down.</param>
/// <param name="Share">The share of all rounds that start with it.</param>
/// <param name="Value">Their mean value under best play at a bet of 1.</param>
/// <param name="Bet">The policy's mean bet.</param>
/// <param name="BestBet">The mean of the best bet.</param>
internal readonly record struct BetsAtCount(int Count, double Share, double Value, double Bet, double BestBet)
{
    /// <summary>A row for each count that occurs, from the lowest.</summary>
    public static List<BetsAtCount> Of(ExamAnswers answers, CardCount count)
    {
        var exam = answers.Exam;
        var byCount = exam
            .Shoes.Zip(answers.Bets, (shoe, bet) => (Shoe: shoe, Bet: bet.Mean))
            .GroupBy(row => (int)Math.Floor(count.Of(row.Shoe.Cards)));
        List<BetsAtCount> rows = [];
        foreach (var alike in byCount.OrderBy(alike => alike.Key))
        {
            var share = alike.Sum(row => row.Shoe.Weight);
            var value = alike.Sum(row => row.Shoe.Weight * row.Shoe.Value);
            var bet = alike.Sum(row => row.Shoe.Weight * row.Bet);
            var bestBet = alike.Sum(row => row.Shoe.Weight * row.Shoe.BestBet(exam.Rules));
            rows.Add(new BetsAtCount(alike.Key, share, value / share, bet / share, bestBet / share));
        }

        return rows;
    }
}
