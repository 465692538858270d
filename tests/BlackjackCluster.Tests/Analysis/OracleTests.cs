using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis;

public sealed class OracleTests
{
    private static readonly Oracle Vegas = Oracle.For(Rules.Default);

    // Eric Farmer's analyser (possibly-wrong/blackjack) gives the same values of best play at 41 million decks.
    [Theory]
    [InlineData("vegas-s17", -0.0051173364, -0.4602054372)]
    [InlineData("vegas-h17", -0.0073109577, -0.4600234583)]
    [InlineData("s17-surrender", -0.0042622316, -0.4545181166)]
    [InlineData("s17-no-das", -0.0065253825, -0.4482761319)]
    [InlineData("h17-surrender", -0.0062942657, -0.4543866833)]
    public void Best_and_uniform_play_have_their_known_values(string rules, double best, double uniform)
    {
        var oracle = Oracle.For(Rules.Parse(rules));
        Assert.Equal(best, oracle.Ev, 1e-9);
        Assert.Equal(uniform, oracle.Score(Samples.Uniform(oracle.Cells)).Ev, 1e-9);
    }

    [Theory]
    [InlineData(0, -0.1603765645)]
    [InlineData(17, -0.0567463016)]
    public void Hitting_below_a_total_has_its_known_value(int total, double ev) =>
        Assert.Equal(
            ev,
            Vegas.Score(Policy.FromMoves(Vegas.Cells, cell => cell.Total < total ? Move.Hit : Move.Stand)).Ev,
            1e-9
        );

    // From Wizard of Odds, "expected return, infinite deck", which has six decimals.
    [Theory]
    [InlineData(16, false, Move.Stand, -0.292784)]
    [InlineData(12, false, Move.Hit, -0.253390)]
    [InlineData(18, true, Move.Hit, 0.062905)]
    [InlineData(11, false, Move.DoubleDown, 0.470641)]
    public void Moves_against_a_two_have_their_published_values(int total, bool soft, Move move, double value) =>
        Assert.Equal(
            value,
            Vegas.Q(
                Vegas.Cells.IndexOf(
                    new Cell
                    {
                        Total = total,
                        Soft = soft,
                        Upcard = 2,
                        CanDouble = true,
                    }
                ),
                move
            ),
            5e-7
        );

    [Fact]
    public void Limiting_resplits_by_depth_overstates_a_split_a_little()
    {
        var eights = new Cell
        {
            Total = 16,
            Pair = 8,
            Upcard = 6,
            CanDouble = true,
            CanSplit = true,
        };

        Assert.Equal(0.410604, Vegas.Q(Vegas.Cells.IndexOf(eights), Move.Split), 5e-7);
        Assert.Equal(0.409329, Vegas.ExactSplitValue(Vegas.Cells.IndexOf(eights))!.Value, 5e-7);
        Assert.Null(Vegas.ExactSplitValue(Vegas.Cells.IndexOf(eights with { FromSplit = true, Depth = 1 })));
    }

    [Fact]
    public void With_two_hands_at_most_the_two_values_of_a_split_agree()
    {
        var oracle = Oracle.For(Rules.Parse("max-hands=2"));
        int[] pairs = [.. Enumerable.Range(0, oracle.Cells.ReachableCount).Where(cell => oracle.Cells[cell].CanSplit)];

        Assert.Equal(100, pairs.Length);
        Assert.All(pairs, cell => Assert.Equal(oracle.Q(cell, Move.Split), oracle.ExactSplitValue(cell)!.Value, 1e-12));
    }

    [Fact]
    public void A_lower_payout_costs_its_difference_on_each_paid_natural() =>
        Assert.Equal(-0.3 * (8.0 / 169) * (161.0 / 169), Oracle.For(Rules.Parse("payout=6:5")).Ev - Vegas.Ev, 1e-12);

    [Fact]
    public void Under_all_rules_best_play_is_graded_perfect_and_only_illegal_moves_lack_a_value() =>
        Assert.All(Samples.VariedRules, rules =>
        {
            var oracle = Oracle.For(rules);
            Assert.Equal(
                new PolicyScore(oracle.Ev, oracle.Ev, oracle.Ev, new(1, 0, 0), new(1, 0, 0)),
                oracle.Score(oracle.Policy)
            );
            Assert.DoesNotContain(
                from cell in Enumerable.Range(0, oracle.Cells.Count)
                from move in Enum.GetValues<Move>()
                select (cell, move),
                at =>
                    oracle.Cells[at.cell].Allows(at.move)
                        ? !(oracle.Regret(at.cell, at.move) >= 0)
                        : !double.IsNaN(oracle.Q(at.cell, at.move))
            );
        });

    [Fact]
    public void Without_resplits_the_gap_is_the_regret_weighted_by_visits()
    {
        var oracle = Oracle.For(Rules.Parse("max-hands=2,surrender=true"));
        var policy = Samples.Stochastic(oracle.Cells, 1).Greedy();
        var regret = oracle
            .VisitRates(policy)
            .Select((rate, cell) => rate * oracle.Regret(cell, policy.GreedyMove(cell)))
            .Sum();
        Assert.Equal(regret, oracle.Score(policy).EvGap, 1e-12);
    }

    [Fact]
    public void The_worst_regret_is_doubling_a_hard_21_that_cannot_be_dealt()
    {
        var score = Vegas.Score(
            Policy.FromMoves(Vegas.Cells, cell =>
                cell is { Total: 21, Soft: false, CanDouble: true }
                    ? Move.DoubleDown
                    : Vegas.Policy.GreedyMove(Vegas.Cells.IndexOf(cell))
            )
        );

        Assert.Equal(2.96, score.AllCells.MaxRegret, 0.005);
        Assert.Equal(1 - 50.0 / 4600, score.AllCells.MatchRate, 1e-12);
        Assert.Equal((0, new CellScore(1, 0, 0)), (score.EvGap, score.ReachableCells));
    }

    [Fact]
    public void Chance_sets_the_floor_and_unreachable_cells_the_ceiling_of_the_match_rate()
    {
        var chance = PolicyScore.ChanceMatchRate(Vegas.Cells, 4600);
        Assert.Equal(0.395, chance, 5e-4);
        Assert.Equal(0.723, chance + (1 - PolicyScore.ChanceMatchRate(Vegas.Cells, 2470)) * 2470 / 4600, 5e-4);
    }

    [Fact]
    public void A_policy_for_other_rules_is_refused() =>
        Assert.Contains(
            "vegas-h17",
            Assert.Throws<ArgumentException>(() => Vegas.Score(Oracle.For(Rules.Parse("vegas-h17")).Policy)).Message
        );

    [Fact]
    public void A_move_out_of_range_is_never_taken_for_another_cells() =>
        Assert.Throws<IndexOutOfRangeException>(() => Vegas.Q(0, (Move)Moves.Count));
}
