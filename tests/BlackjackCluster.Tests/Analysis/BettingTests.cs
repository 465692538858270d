using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Tests.Analysis;

public sealed class BettingTests
{
    private static NegativeControl Control => field ??= Run("vegas-s17");

    [Theory]
    [InlineData("vegas-s17")]
    [InlineData("h17-surrender")]
    [InlineData("payout=2:1,max-hands=3")]
    [InlineData("payout=6:5,das=false,double=10-11,max-hands=1")]
    [InlineData("peek=false,resplit-aces=true,surrender=true")]
    [InlineData("gymnasium")]
    [InlineData("gymnasium-natural")]
    [InlineData("gymnasium-plain")]
    public void Outcomes_sum_to_one_and_their_mean_is_the_exact_ev(string rules)
    {
        var oracle = Oracle.For(Rules.Parse(rules));
        foreach (var policy in new[] { oracle.Policy, Uniform(oracle.Cells) })
        {
            var outcomes = OutcomeOdds.Of(policy);
            Assert.Equal(1, outcomes.Sum(outcome => outcome.Probability), 1e-12);
            Assert.Equal(oracle.Score(policy).Ev, outcomes.Sum(outcome => outcome.Probability * outcome.Bets), 1e-12);
            Assert.Distinct(outcomes.Select(outcome => outcome.Bets));
        }
    }

    [Fact]
    public void Outcomes_of_best_play_run_from_minus_eight_to_eight() =>
        Assert.Equal((-8, 8), (Control.Outcomes[0].Bets, Control.Outcomes[^1].Bets));

    [Theory]
    [InlineData("s17-surrender", true)]
    [InlineData("s17-surrender", false)]
    [InlineData("peek=false,resplit-aces=true,surrender=true", false)]
    [InlineData("gymnasium-natural", false)]
    public void Each_outcome_is_dealt_as_often_as_its_exact_probability_says(string rules, bool bestPlay)
    {
        const int Rounds = 4_000_000;
        var oracle = Oracle.For(Rules.Parse(rules));
        var policy = bestPlay ? oracle.Policy : Uniform(oracle.Cells);
        var kernel = new RoundKernel(oracle.Cells);
        var player = SamplingTable.Of(policy);
        var cards = RandomStream.For(3, Purpose.Simulation);
        var counts = Enumerable
            .Range(0, Rounds)
            .CountBy(round => kernel.Play(ref player, Shoe.Of(cards, round)).Profit(oracle.Cells.Rules))
            .ToDictionary();

        var outcomes = OutcomeOdds.Of(policy);
        Assert.Empty(counts.Keys.Except(outcomes.Select(outcome => outcome.Bets)));
        foreach (var (bets, probability) in outcomes)
            Assert.Equal(Rounds * probability, counts.GetValueOrDefault(bets), 4 * Math.Sqrt(Rounds * probability) + 2);
    }

    [Fact]
    public void Ruin_odds_of_a_fair_coin_are_those_of_the_reflection_principle()
    {
        var odds = RuinOdds.Of(Rules.Default, [new Outcome(-1, 0.5), new Outcome(1, 0.5)], rounds: 4)!;
        Assert.Equal(
            [10 / 16.0, 6 / 16.0, 6 / 16.0, 2 / 16.0, 1 / 16.0, 0, 0],
            new[] { 1, 1.1, 2, 3, 4, 4.01, 1e4 }.Select(odds.From)
        );
    }

    [Fact]
    public void Ruin_grows_with_the_bet_and_simulation_agrees()
    {
        Assert.Equal(Control.Ruin.Select(point => point.Exact).Order(), Control.Ruin.Select(point => point.Exact));
        Assert.InRange(Control.Ruin[^1].Exact!.Value, 0.2, 0.4);
        Assert.All(Control.Ruin, point =>
            Assert.Equal(
                point.Exact!.Value,
                point.Simulated,
                4 * Math.Sqrt(point.Exact.Value / NegativeControl.RuinTrials) + 0.01
            )
        );
    }

    [Fact]
    public void A_reset_is_not_profit()
    {
        var trial = new BetStrategy("all in", 6000).Play([-1, -1, 1]);
        Assert.Equal(new Trial(Profit: -6000, Resets: 12_000, Ruins: 1), trial);
    }

    [Fact]
    public void The_proportional_bet_stays_within_the_limits() =>
        Assert.Equal(100 + 100 - 100 * 101.5 + 1, BetStrategy.All[^1].Play([1, 1, -101.5, 1]).Profit);

    [Fact]
    public void Flat_bets_win_about_their_exact_expectation() =>
        Assert.All(Control.Strategies.SkipLast(1), result =>
            Assert.Equal(result.ExactProfit!.Value, result.Profit, 4 * result.ProfitError)
        );

    [Fact]
    public void The_search_picks_the_minimum_where_the_papers_short_one_mostly_fails()
    {
        Assert.Equal((1, true), (Control.Search.BestBet, Control.Search.IsSettled));
        Assert.InRange(Control.Search.PaperWrongRate(Control.Oracle.Ev), 0.9, 1);
    }

    [Fact]
    public void The_same_search_picks_the_maximum_when_the_player_has_the_edge() =>
        Assert.Equal(100, Run("payout=2:1").Search.BestBet);

    [Fact]
    public void An_odd_payout_has_simulated_ruin_only() =>
        Assert.All(Run("payout=1.234").Ruin, point => Assert.Null(point.Exact));

    private static NegativeControl Run(string rules) =>
        NegativeControl.Run(Rules.Parse(rules), 1, TestContext.Current.CancellationToken);

    private static Policy Uniform(CellTable cells) =>
        Policy.FromProbabilities(cells, (cell, _) => 1.0 / int.PopCount(cell.Mask));
}
