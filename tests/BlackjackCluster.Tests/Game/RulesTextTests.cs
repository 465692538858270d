using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Game;

public sealed class RulesTextTests
{
    [Fact]
    public void All_rules_survive_being_written_and_read() =>
        Assert.All(
            Samples
                .StudyRules.Concat(Samples.FurtherRules)
                .SelectMany(
                    _ => new[] { (3, 2), (6, 5), (1, 1), (10, 1) },
                    (rules, odds) => rules with { PayoutOdds = odds }
                ),
            rules =>
            {
                Assert.Equal(rules, Rules.Parse(rules.ToString()));
                Assert.Equal(
                    rules,
                    Rules.Parse(
                        string.Join(',', RulesText.Settings(rules).Select(setting => $"{setting.Key}={setting.Value}"))
                    )
                );
            }
        );

    [Fact]
    public void No_two_sets_of_rules_have_the_same_settings() =>
        Assert.Distinct(Samples.VariedRules.Select(rules => string.Join(',', RulesText.Settings(rules))));

    [Fact]
    public void Peek_and_resplit_aces_are_written_only_where_they_are_changed()
    {
        string[] always = ["soft17", "payout", "double", "das", "max-hands", "surrender"];

        Assert.Equal(always, RulesText.Settings(Rules.Parse("vegas-h17")).Select(setting => setting.Key));
        Assert.Equal(always, RulesText.KeysOf(Samples.StudyRules));
        Assert.Equal([.. always, "peek"], RulesText.KeysOf([Rules.Default, Rules.Parse("gymnasium")]));
    }

    [Theory]
    [InlineData(" Vegas_H17 ", "vegas-h17")]
    [InlineData("surrender=yes, Soft17 = HIT,", "h17-surrender")]
    [InlineData("das=off", "s17-no-das")]
    [InlineData("payout=1.5", "vegas-s17")]
    [InlineData("payout=12/10", "payout=6:5")]
    [InlineData("payout=6 : 5", "payout=6:5")]
    [InlineData("max_hands=3,double=10-11", "double=10-11,max-hands=3")]
    [InlineData("Sutton_Barto", "gymnasium")]
    [InlineData("gymnasium-natural", "gymnasium-natural")]
    [InlineData("resplit_aces=yes,peek=no,soft17=hit", "soft17=hit,peek=false,resplit-aces=true")]
    [InlineData("peek=true,resplit-aces=false", "vegas-s17")]
    public void Rules_have_one_written_form_however_they_are_typed(string typed, string written) =>
        Assert.Equal(written, Rules.Parse(typed).ToString());

    [Theory]
    [InlineData("", "Use one of: vegas-s17, vegas-h17")]
    [InlineData("vegas-h18", "'vegas-h18' names no rules. Did you mean 'vegas-h17'?")]
    [InlineData("surender=true", "'surender' is not a rule. Did you mean 'surrender'?")]
    [InlineData("vegas-h17,das=false", "'vegas-h17' in 'vegas-h17,das=false' is not of the form key=value")]
    [InlineData("das=true,DAS=false", "'DAS' is set twice")]
    [InlineData("Soft17=Maybe", "Soft17=Maybe is not allowed. Use hit or stand.")]
    [InlineData("das=", "das= is not allowed. Use true or false.")]
    [InlineData("double=8-11", "Use any, 9-11 or 10-11.")]
    [InlineData("double=none", "Use any, 9-11 or 10-11.")]
    [InlineData("peak=false", "Did you mean 'peek'?")]
    [InlineData("resplit-aces=3", "Use true or false.")]
    [InlineData("max-hands=0", "Use 1, 2, 3 or 4.")]
    [InlineData("max-hands=5", "Use 1, 2, 3 or 4.")]
    [InlineData("payout=2:3", "Use odds from 1:1 to 10:1")]
    [InlineData("payout=3:0", "Use odds from 1:1 to 10:1")]
    [InlineData("payout=11", "Use odds from 1:1 to 10:1")]
    [InlineData("payout=1.3333", "Use odds from 1:1 to 10:1")]
    [InlineData("payout=99999999999:1", "Use odds from 1:1 to 10:1")]
    [InlineData("payout=1,5", "not of the form key=value")]
    public void Bad_rules_get_the_cause_and_the_mend(string typed, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Rules.Parse(typed)).Message);
}
