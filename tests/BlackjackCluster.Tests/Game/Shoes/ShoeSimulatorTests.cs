using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Game.Shoes;

public sealed class ShoeSimulatorTests
{
    [Theory]
    [InlineData("six-deck", 1)]
    [InlineData("six-deck", 3)]
    [InlineData("decks=1,penetration=0", 3)]
    public void It_plays_the_fewest_whole_shoes_that_reach_the_rounds(string text, int threads)
    {
        const int Rounds = 600_000;
        var rules = ShoeRules.Parse(text);
        var player = new ChartPlayer(Samples.Preferring(CellTable.For(rules.Table), Move.Split));
        var game = new ShoeGame(rules);
        ShoeTotals expected = default;
        for (var shoe = 0; expected.Rounds < Rounds; shoe++)
            expected += game.PlayShoe(ref player, Samples.Stream(7), shoe);

        Assert.Equal(
            expected,
            ShoeSimulator.Run(rules, _ => player, Rounds, seed: 7, threads, TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public void Totals_give_the_mean_and_deviation_of_the_rounds()
    {
        var rules = Rules.Parse("payout=6:5");
        var doubled = new RoundResult { Bet = 3 };
        doubled.AddHand(-4);
        var insuredNatural = new RoundResult
        {
            Bet = 5,
            PaysNatural = true,
            InsuranceHalves = -1,
        };
        ShoeTotals totals = default;
        totals.Add(doubled);
        totals.Add(insuredNatural);

        Assert.Equal(3.5, insuredNatural.Profit(rules.Payout), tolerance: 1e-12);
        Assert.Equal(-1.25, totals.Mean(rules), tolerance: 1e-12);
        Assert.Equal(9.5 / Math.Sqrt(2), totals.Deviation(rules), tolerance: 1e-12);
        Assert.Equal(4, totals.MeanBet);
    }
}
