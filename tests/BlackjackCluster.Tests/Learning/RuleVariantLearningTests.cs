using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Learning;

/// <summary>The methods under rules whose cells lack doubles and pairs, or a hit.</summary>
public sealed class RuleVariantLearningTests
{
    private const string NoPeekWithResplitAces = "peek=false,resplit-aces=true,surrender=true";

    [Theory]
    [MemberData(nameof(MethodsTests.EveryOption), MemberType = typeof(MethodsTests))]
    public void Every_option_trains(string settings) =>
        Assert.All(["gymnasium-natural", NoPeekWithResplitAces], rules =>
        {
            var trial = Trial.Of(settings) with { Rules = Rules.Parse(rules) };
            var trained = trial.After(2);
            Assert.True(trained.State.IsFinite);
            Assert.NotEqual(trial.Untrained().CurrentPolicy().Sha256(), trained.CurrentPolicy().Sha256());
        });

    [Theory]
    [InlineData("q-learning", "gymnasium", 0.002)]
    [InlineData("q-learning", "gymnasium-natural", 0.002)]
    [InlineData("q-learning", NoPeekWithResplitAces, 0.005)]
    [InlineData("reinforce", "gymnasium", 0.01)]
    [InlineData("spsa a=14 c=2.6 alpha=0.016 common-random-numbers=true sharing=nearby", "gymnasium", 0.03)]
    [InlineData("cem floor-decay=0.99 common-random-numbers=true sharing=nearby", "gymnasium", 0.03)]
    public void A_million_hands_come_near_best_play(string settings, string rules, double gap)
    {
        var trial = Trial.Of(settings) with { Rules = Rules.Parse(rules) };
        Assert.InRange(trial.Score(1_000_000).EvGapGreedy, 0, gap);
    }
}
