using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis;

/// <summary>The simulator deals cards and the evaluator sums probabilities, so each checks the other.</summary>
public sealed class ExactEvaluatorTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_billion_hands_agree_with_the_exact_value(bool oftenSplitting)
    {
        var oracle = Oracle.For(Rules.Default);
        AssertAgrees(oftenSplitting ? Samples.OftenSplitting(oracle.Cells) : oracle.Policy, 1_000_000_000, 1);
    }

    [Theory]
    [InlineData("gymnasium")]
    [InlineData("gymnasium-natural")]
    [InlineData("gymnasium-plain")]
    [InlineData("peek=false")]
    [InlineData("resplit-aces=true")]
    public void Best_play_under_further_rules_agrees_with_the_exact_value(string rules) =>
        AssertAgrees(Oracle.For(Rules.Parse(rules)).Policy, Samples.IsSoak ? 1_000_000_000 : 100_000_000, 1);

    [Fact]
    public void Dealt_hands_agree_with_the_exact_value_under_all_rules() =>
        Assert.All(Samples.VariedRules, (rules, seed) =>
            AssertAgrees(Samples.Stochastic(CellTable.For(rules), seed), 500_000, seed)
        );

    [Theory]
    [InlineData("h17-surrender")]
    [InlineData("peek=false,resplit-aces=true")]
    [InlineData("gymnasium")]
    public void Each_cell_is_visited_at_its_exact_rate(string rules)
    {
        const int Rounds = 20_000_000;
        var oracle = Oracle.For(Rules.Parse(rules));
        var policy = Samples.OftenSplitting(oracle.Cells);
        var tally = Samples.NewTally(oracle.Cells);
        FastSimulator.For(oracle.Cells).Play(SamplingTable.Of(policy), Samples.Stream(2), 0, Rounds, tally);

        Assert.All(oracle.VisitRates(policy), (rate, cell) =>
        {
            Assert.Equal(cell < oracle.Cells.ReachableCount, rate > 0);

            // Split hands can meet one cell twice in a round, so counts vary a little more than Poisson's.
            if (rate > 0)
                Assert.Equal(rate * Rounds, Samples.Visits(tally, cell), 6 * Math.Sqrt(rate * Rounds) + 2);
        });
    }

    private static void AssertAgrees(Policy policy, long hands, long seed)
    {
        var exact = Oracle.For(policy.Cells.Rules).Score(policy).Ev;
        var dealt = Simulator.Run(
            policy,
            hands,
            seed,
            Environment.ProcessorCount,
            TestContext.Current.CancellationToken
        );
        TestContext.Current.TestOutputHelper!.WriteLine($"{dealt}, exact {exact}");

        Assert.InRange(dealt.StandardError * Math.Sqrt(hands), 0.7, 2);
        Assert.Equal(exact, dealt.Ev, 4 * dealt.StandardError);
    }
}
