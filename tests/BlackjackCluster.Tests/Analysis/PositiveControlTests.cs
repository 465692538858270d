using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Analysis;

public sealed class PositiveControlTests
{
    [Fact]
    public void The_search_finds_a_ramp_that_wins_on_other_cards()
    {
        var control = Run("six-deck", 8_000_000);
        Assert.All(control.Rows.Where(row => row.Count < 0), row => Assert.Equal((1, 1), (row.BestBet, row.GrowthBet)));
        Assert.All(control.Rows.Where(row => row.Count >= 2), row => Assert.Equal(8, row.BestBet));
        Assert.Contains(control.Rows, row => row.GrowthBet is > 1 and < 8);

        var table = control.Rules.Table;
        Assert.Equal(-0.00428, control.Flat.Mean(table), 4 * control.Flat.StandardError(table));
        Assert.True(control.Best.Mean(table) > 3 * control.Best.StandardError(table));
        Assert.True(control.Growth.Deviation(table) < control.Best.Deviation(table));
    }

    [Fact]
    public void A_shuffle_before_every_round_leaves_the_minimum_bet()
    {
        var row = Assert.Single(Run("decks=6,penetration=0,payout=6:5", 500_000).Rows);
        Assert.Equal((0, 1, 1), (row.Count, row.BestBet, row.GrowthBet));
    }

    private static PositiveControl Run(string rules, long hands) =>
        PositiveControl.Run(ShoeRules.Parse(rules), seed: 1, hands, TestContext.Current.CancellationToken);
}
