using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Analysis.Shoes;

public sealed class PlayIndicesTests
{
    private static readonly ShoeRules SixDecks = ShoeRules.Parse("decks=6,surrender=true");

    [Fact]
    public void Hi_Los_indices_are_Schlesingers_to_within_his_rounding()
    {
        var indices = PlayIndices.For(SixDecks, CardCount.HiLo.Tags);
        Assert.Equal(3, indices.Insurance, tolerance: 0.1);
        Assert.All(IndexPlay.Illustrious18.Concat(IndexPlay.Fab4), published =>
        {
            var exact = Assert.Single(indices.Plays, play => play with { Index = published.Index } == published);
            Assert.Equal(published.Index, exact.Index, tolerance: 0.6);
        });
    }

    [Fact]
    public void A_count_of_tens_insures_exactly_where_a_third_of_the_cards_are_tens()
    {
        // At a share of a third, the unseen cards' tags average 1/3 * -2 + 2/3 * 1 = 0.
        var indices = PlayIndices.For(ShoeRules.Parse("decks=2,max-hands=1"), [1, 1, 1, 1, 1, 1, 1, 1, 1, -2]);
        Assert.Equal(0, indices.Insurance, tolerance: 1e-9);
    }

    [Fact]
    public void Equal_tags_are_refused() =>
        Assert.Throws<BadInputException>(() => PlayIndices.For(SixDecks, new double[Ranks.Count]));
}
