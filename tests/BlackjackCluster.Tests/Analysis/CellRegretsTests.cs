using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Policies;

namespace BlackjackCluster.Tests.Analysis;

public sealed class CellRegretsTests
{
    [Theory]
    [InlineData("vegas-s17")]
    [InlineData("h17-surrender")]
    [InlineData("s17-no-das")]
    [InlineData("max-hands=1")]
    [InlineData("max-hands=2")]
    [InlineData("max-hands=3,resplit-aces=true")]
    [InlineData("resplit-aces=true,peek=false")]
    [InlineData("gymnasium-natural")]
    public void The_costs_of_several_policies_add_up_to_their_mean_greedy_gap(string rules)
    {
        var oracle = Oracle.For(Rules.Parse(rules));
        Policy[] policies =
        [
            .. Enumerable.Range(1, 3).Select(seed => PolicyFiles.Random(oracle.Cells.Rules, seed)),
            Policy.FromMoves(oracle.Cells, cell => cell.CanSplit ? Move.Split : Move.Stand),
        ];
        Assert.Equal(
            policies.Average(policy => oracle.Score(policy).EvGapGreedy),
            new CellRegrets(policies).Reachable.Sum(cell => cell.Cost),
            1e-12
        );
    }

    [Fact]
    public void The_lines_of_sweep_regret_account_for_the_gap_of_a_policy_that_samples()
    {
        var oracle = Oracle.For(Rules.Default);
        var policy = Policy.FromProbabilities(oracle.Cells, (cell, move) =>
            (move == Move.Hit ? 0.6 : 0) + (move == Move.Stand ? 0.4 : 0)
        );
        var gap = oracle.Score(policy).EvGapGreedy;
        var lines = RegretLine.WorstFirst(policy).ToList();
        Assert.Equal(gap, lines.Sum(line => line.Cost), 1e-12);
        Assert.Equal(gap, lines.Sum(line => line.Regret * line.VisitRate), 1e-3 * gap);
    }
}
