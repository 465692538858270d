using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Tests.Libraries;

/// <summary>The example in docs/reference/libraries.md.</summary>
internal static class LibraryExample
{
    public static void Run(TextWriter output)
    {
        var rules = Rules.Parse("vegas-h17");
        var oracle = Oracle.For(rules);
        var cell = oracle.Cells.IndexOf(new Cell { Total = 16, Upcard = 10 });
        output.WriteLine($"16 against 10: {oracle.Policy.GreedyMove(cell)}, worth {oracle.Q(cell, Move.Hit):F4}");

        // Grade a policy of your own exactly, then check the grade by dealing cards.
        var likeTheDealer = Policy.FromMoves(oracle.Cells, hand => hand.Total < 17 ? Move.Hit : Move.Stand);
        var dealt = Simulator.Run(likeTheDealer, hands: 10_000_000, seed: 1);
        output.WriteLine($"exact {oracle.Score(likeTheDealer).Ev:F4}, dealt {dealt.Ev:F4} ± {dealt.StandardError:F4}");

        // Train one run. A sweep with these settings and this seed gives the same policy.
        var settings = new Dictionary<string, double> { ["learning-rate"] = 0.01 };
        var score = oracle.Score(Training.Train("reinforce", rules, hands: 200_000, seed: 1, settings));
        output.WriteLine($"learned {score.EvGreedy:F4}, best {score.EvOracle:F4}");
    }
}
