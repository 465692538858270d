using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis;

/// <summary>Gymnasium's games, the game without a peek, and resplit aces.</summary>
public sealed class RuleVariantTests
{
    private static readonly Cell ResplitAce = new()
    {
        Total = 12,
        Upcard = 6,
        Soft = true,
        Pair = 11,
        CanSplit = true,
        FromSplit = true,
        Depth = 1,
    };

    [Theory]
    [InlineData("gymnasium", -0.043113105413, -0.350111146088, -0.075851660035)]
    [InlineData("gymnasium-natural", -0.025729182789, -0.332727223464, -0.058467737411)]
    [InlineData("gymnasium-plain", -0.046555977067, -0.353554017742, -0.079294531688)]
    public void Gymnasiums_games_have_their_known_values(string rules, double best, double from20, double from17)
    {
        var oracle = Oracle.For(Rules.Parse(rules));
        double StandingFrom(int total) =>
            oracle.Score(Policy.FromMoves(oracle.Cells, cell => cell.Total < total ? Move.Hit : Move.Stand)).Ev;

        Assert.Equal(best, oracle.Ev, 1e-11);
        Assert.Equal(from20, StandingFrom(20), 1e-11);
        Assert.Equal(from17, StandingFrom(17), 1e-11);
    }

    [Theory]
    [InlineData("resplit-aces=true", -0.00434692155)]
    [InlineData("peek=false", -0.00625264042)]
    public void Best_play_has_its_known_value(string rules, double best) =>
        Assert.Equal(best, Oracle.For(Rules.Parse(rules)).Ev, 1e-9);

    [Fact]
    public void Gymnasiums_cells_are_its_observations()
    {
        var cells = CellTable.For(Rules.Parse("gymnasium"));
        Cell[] listed = [.. Enumerable.Range(0, cells.Count).Select(cell => cells[cell])];

        Assert.Equal(280, listed.DistinctBy(cell => (cell.Total, cell.Upcard, cell.Soft)).Count());
        Assert.All(listed, cell => Assert.Equal(
                new Cell
                {
                    Total = cell.Total,
                    Upcard = cell.Upcard,
                    Soft = cell.Soft,
                },
                cell
            ));
    }

    [Theory]
    [InlineData("gymnasium")]
    [InlineData("gymnasium-natural")]
    [InlineData("peek=false,surrender=true,max-hands=2")]
    public void The_costs_of_mistakes_add_up_to_the_gap_also_where_naturals_are_hit(string rules)
    {
        var oracle = Oracle.For(Rules.Parse(rules));
        var policy = Samples.Stochastic(oracle.Cells, 1).Greedy();

        Assert.Equal(oracle.Score(policy).EvGap, new CellRegrets(policy).Reachable.Sum(cell => cell.Cost), 1e-12);
    }

    [Fact]
    public void Without_a_peek_a_surrendered_hand_loses_its_whole_bet_to_a_blackjack()
    {
        var oracle = Oracle.For(Rules.Parse("peek=false,surrender=true"));
        var sixteen = new Cell
        {
            Total = 16,
            Upcard = 11,
            CanDouble = true,
            CanSurrender = true,
        };

        Assert.Equal(-4.0 / 13 - 0.5 * 9 / 13, oracle.Q(oracle.Cells.IndexOf(sixteen), Move.Surrender), 1e-15);
        Assert.Equal(-0.5, oracle.Q(oracle.Cells.IndexOf(sixteen with { Upcard = 9 }), Move.Surrender));
    }

    [Fact]
    public void A_resplit_ace_may_only_stand_or_be_split()
    {
        var cells = CellTable.For(Rules.Parse("resplit-aces=true"));
        var index = cells.IndexOf(ResplitAce);

        Assert.InRange(index, 0, cells.ReachableCount - 1);
        Assert.Equal([Move.Stand, Move.Split], Enum.GetValues<Move>().Where(cells[index].Allows));
        Assert.Throws<ArgumentException>(() => Policy.FromMoves(cells, _ => Move.Hit));
    }

    [Fact]
    public void Without_that_rule_the_same_cell_is_unreachable_and_may_hit()
    {
        var cells = CellTable.For(Rules.Default);
        var index = cells.IndexOf(ResplitAce);

        Assert.InRange(index, cells.ReachableCount, cells.Count - 1);
        Assert.True(cells[index].Allows(Move.Hit));
    }
}
