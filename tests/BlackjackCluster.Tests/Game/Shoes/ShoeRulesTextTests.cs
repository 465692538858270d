using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Game.Shoes;

public sealed class ShoeRulesTextTests
{
    [Theory]
    [InlineData("decks=6", "six-deck")]
    [InlineData(" Single_Deck", "single-deck")]
    [InlineData("penetration=50%,decks=1", "single-deck")]
    [InlineData("decks=2,penetration=0.750", "double-deck")]
    [InlineData("decks=8", "decks=8")]
    [InlineData("exam-shoes=8192,decks=6", "six-deck")]
    [InlineData("exam-shoes=64,decks=6", "decks=6,exam-shoes=64")]
    [InlineData("decks=1,penetration=75%", "decks=1,penetration=0.75")]
    [InlineData("soft17=hit,insurance=no,max_bet=32,decks=6", "decks=6,max-bet=32,insurance=false,soft17=hit")]
    [InlineData("decks=6,penetration=0,peek=false", "decks=6,penetration=0,peek=false")]
    public void Rules_are_written_in_one_way_that_reads_back(string typed, string written)
    {
        var rules = ShoeRules.Parse(typed);
        Assert.Equal(written, rules.ToString());
        Assert.Equal(rules, ShoeRules.Parse(written));
    }

    [Theory]
    [InlineData("vegas-h17", "vegas-h17")]
    [InlineData("gymnasium", "gymnasium")]
    [InlineData("decks=infinite,soft17=hit", "vegas-h17")]
    public void An_infinite_shoe_has_only_rules_of_play(string typed, string table) =>
        Assert.Equal((Rules.Parse(table), null), ShoeRulesText.Parse(typed));

    [Theory]
    [InlineData("six-deck", 78)]
    [InlineData("single-deck", 26)]
    [InlineData("decks=1,penetration=0.9", 5)]
    [InlineData("decks=5,penetration=0.55", 117)]
    [InlineData("decks=6,penetration=0", 311)]
    public void The_shuffle_comes_once_the_penetration_is_dealt(string rules, int cardsLeft) =>
        Assert.Equal(cardsLeft, ShoeRules.Parse(rules).CardsAtShuffle);

    [Theory]
    [InlineData("penetration=0.5", "penetration=0.5 needs a finite shoe. Set decks")]
    [InlineData("decks=infinite,max-bet=4", "max-bet=4 needs a finite shoe")]
    [InlineData("decks=9", "decks=9 is not allowed. Use 1 to 8, or infinite.")]
    [InlineData("decks=1.5", "decks=1.5 is not allowed")]
    [InlineData("decks=6,penetration=75", "Use 0 to 0.9, such as 0.75 or 75%.")]
    [InlineData("decks=6,penetration=1e300", "penetration=1e300 is not allowed")]
    [InlineData("decks=6,penetration=-1%", "penetration=-1% is not allowed")]
    [InlineData("decks=6,max-bet=33", "Use a whole number from 1 to 32.")]
    [InlineData("decks=6,exam-shoes=8", "Use a whole number from 64 to 8192.")]
    [InlineData("decks=6,insurance=maybe", "Use true or false.")]
    [InlineData("decks=6,Decks=2", "'Decks' is set twice")]
    [InlineData("deck=6", "Did you mean 'decks'?")]
    [InlineData("six-decks", "Did you mean 'six-deck'?")]
    [InlineData("six-deck,das=false", "is not of the form key=value")]
    [InlineData("vegas-s17", "has an infinite shoe")]
    public void Wrong_rules_are_refused_with_their_cause(string typed, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => ShoeRules.Parse(typed)).Message);
}
