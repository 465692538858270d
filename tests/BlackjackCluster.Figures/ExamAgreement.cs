using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Shoes;

namespace BlackjackCluster.Figures;

/// <summary>Sets the exam's grade of five unlike players beside what they win in a billion dealt rounds.</summary>
internal static class ExamAgreement
{
    private const long Rounds = 1_000_000_000;
    private const long TrainingHands = 10_000_000;

    /// <summary>Each case has a seed of its own, so that the errors of the dealt figures are independent.</summary>
    private static int lastSeed;

    public static Task PrintAsync()
    {
        foreach (var name in (string[])["six-deck", "double-deck", "single-deck"])
        {
            var rules = ShoeRules.Parse(name);
            var exam = ExamCache.OfUser.Get(rules);
            var chart = BasicChart.For(rules);
            var zen = new CardCount(CardCount.NamedTags.Single(tags => tags.Name == "zen").Tags);
            var never = double.PositiveInfinity;
            Print(exam, "basic", new ChartPlayer(chart));
            Print(exam, "hi-lo", new CountingPlayer(CountingSystem.HiLo(chart), rules));
            Print(exam, "Zen", new CountingPlayer(new CountingSystem(zen, chart, [(2, 8)], never, []), rules));
            Print(exam, "Q-learning", TrainedQLearner(rules));
            Print(exam, "bad", new BadPlayer(chart.Cells));
        }

        return Task.CompletedTask;
    }

    private static void Print<TPlayer>(Exam exam, string name, TPlayer player)
        where TPlayer : IShoePlayer
    {
        var grade = exam.Grade(player);
        var dealt = ShoeSimulator.Run(exam.Rules, _ => player, Rounds, ++lastSeed, Environment.ProcessorCount);
        var (mean, error) = (dealt.Mean(exam.Rules.Table), dealt.StandardError(exam.Rules.Table));
        Console.WriteLine(
            $"{exam.Rules}, {name}: exam {grade.Win:F5} ± {grade.WinError:F5}, dealt {mean:F5} ± {error:F5}, "
                + $"{(grade.Win - mean) / double.Hypot(grade.WinError, error):F1} standard errors apart"
        );
    }

    private static LinearPlayer TrainedQLearner(ShoeRules rules)
    {
        var settings = Settings.Defaults(LinearQLearning.Method);
        var learner = new LinearQLearning(rules, settings, seed: 1);
        var tally = new Tally(learner.TallyLength);
        for (var generation = 0; generation < TrainingHands / settings.HandsPerGeneration; generation++)
            learner.Advance(generation, tally);
        return (LinearPlayer)learner.CurrentPlayer();
    }

    /// <summary>Splits every pair, doubles 9 to 12, hits below 17, always insures, and bets 3 in poor shoes.</summary>
    private readonly struct BadPlayer(CellTable cells) : IShoePlayer
    {
        public int Bet(in ShoeView view) => CardCount.HiLo.Running(view.Unseen) < 0 ? 3 : 1;

        public bool Insures(in ShoeView view) => true;

        public Move Play(in ShoeView view) =>
            cells[view.Cell] switch
            {
                { CanSplit: true } => Move.Split,
                { CanDouble: true, Total: >= 9 and <= 12 } => Move.DoubleDown,
                { Total: < 17 } => Move.Hit,
                _ => Move.Stand,
            };

        public void Settle(in RoundResult result) { }
    }
}
