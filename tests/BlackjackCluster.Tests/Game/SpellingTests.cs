using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Tests.Game;

public sealed class SpellingTests
{
    [Theory]
    [InlineData(" YES", true)]
    [InlineData("1", true)]
    [InlineData("Off", false)]
    [InlineData("2", null)]
    [InlineData("", null)]
    public void Flags_take_the_usual_words(string typed, bool? value) => Assert.Equal(value, Spelling.Flag(typed));

    [Theory]
    [InlineData("Learning_Rat", "Did you mean 'learning-rate'?")]
    [InlineData("bacth", "Did you mean 'batch'?")]
    [InlineData("momentum", "Use one of: batch, learning-rate.")]
    public void A_near_name_is_offered_and_otherwise_all_are(string typed, string advice) =>
        Assert.Equal(advice, Spelling.Suggest(typed, ["batch", "learning-rate"]));
}
