using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis.Shoes;

/// <summary>The game and the analyser share no arithmetic, so each checks the other.</summary>
public sealed class DealtAgreementTests
{
    private static readonly long Rounds = Samples.IsSoak ? 1_000_000_000 : 10_000_000;

    [Theory]
    [InlineData("decks=1,penetration=0")]
    [InlineData("decks=6,penetration=0")]
    [InlineData("decks=1,penetration=0,peek=false,soft17=hit,surrender=true,resplit-aces=true,payout=6:5")]
    public void Best_play_is_dealt_the_analysers_value(string text)
    {
        var rules = ShoeRules.Parse(text);
        var dealt = Deal(rules, new AnalysersPlayer(rules));
        var exact = new ShoeAnalyser(rules.Table).RoundValue(rules.FullShoe);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Dealt {dealt.Mean(rules.Table):F6} ± {dealt.StandardError(rules.Table):F6}, exact {exact:F6}"
        );
        Assert.Equal(exact, dealt.Mean(rules.Table), 4 * dealt.StandardError(rules.Table));
    }

    private static ShoeTotals Deal<TPlayer>(ShoeRules rules, TPlayer player)
        where TPlayer : IShoePlayer =>
        ShoeSimulator.Run(rules, _ => player, Rounds, seed: 1, threads: 2, TestContext.Current.CancellationToken);
}
