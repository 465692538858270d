using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Analysis.Shoes;

public sealed class RemovalEffectsTests
{
    private static readonly RemovalEffects OneDeck = RemovalEffects.For(ShoeRules.Parse("single-deck"));

    [Fact]
    public void An_effect_is_the_difference_of_two_of_Farmers_values() =>
        Assert.Equal(-0.00387950444436391 - 0.00181934306148423, OneDeck.Effects[0], tolerance: 1e-12);

    /// <summary>The figures that books on counting give, to two places and for rules that vary.</summary>
    [Theory]
    [InlineData("hi-lo", 0.97, 0.76)]
    [InlineData("ko", 0.98, 0.78)]
    [InlineData("hi-opt-1", 0.88, 0.85)]
    [InlineData("hi-opt-2", 0.91, 0.91)]
    [InlineData("omega-2", 0.92, 0.85)]
    [InlineData("zen", 0.96, 0.85)]
    [InlineData("halves", 0.99, 0.72)]
    public void Published_tags_have_their_published_correlations(string name, double betting, double insurance)
    {
        var tags = CardCount.NamedTags.Single(named => named.Name == name).Tags;
        Assert.Equal(betting, OneDeck.BettingCorrelation(tags), tolerance: 0.015);
        Assert.Equal(insurance, RemovalEffects.InsuranceCorrelation(tags), tolerance: 0.005);
    }
}
