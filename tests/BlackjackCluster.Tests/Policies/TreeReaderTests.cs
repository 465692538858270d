using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class TreeReaderTests
{
    private const string Gymnasium = "--rules gymnasium";

    private static readonly string Rows = PolicyFileTests.Text("q-rows.csv");
    private static readonly string Json = PolicyFileTests.Text("q-table.json");

    [Fact]
    public void Numbered_actions_have_a_meaning_only_in_Gymnasiums_game_or_by_the_flag()
    {
        Assert.Matches("--actions.*--rules gymnasium", Refusal(() => Load("", "q.json", Json)));
        var swapped = Parse(Rows.Replace("q_stick,q_hit", "q_hit,q_stick"), "gymnasium").Policy;
        AssertSame(swapped, Load($"{Gymnasium} --actions 0=H,1=S", "q.json", Json));
        AssertSame(swapped, Load($"{Gymnasium} --actions 0=H,1=S", "q.md", $"```json\n{Json}\n```\n"));
        AssertSame(swapped, Load(Gymnasium, "q.json", $$"""{"actions": ["hit", "stand"], "q": {{Json}}}"""));
    }

    [Theory]
    [InlineData("\"(4, 7, False)\"", "\"(4, 1, False)\"", "conflicts with")]
    [InlineData("\"(4, 2, False)\"", "\"(4, 2, False, 7)\"", "does not name one hand and one upcard")]
    [InlineData("\"(4, 2, False)\"", "\"(4, 13, False)\"", "'13' is no upcard")]
    [InlineData("\"(4, 2, False)\"", "\"(4, 11, False)\"", "both 1 and 11 could be the ace")]
    [InlineData("-0.218", "\"high\"", "is 'high'. Use a number")]
    [InlineData("-0.218", "NaN", "lacks 1 state ")]
    [InlineData("[-0.218, 0.253]", "[-0.218, 0.253, 1]", "a value for the action '2'")]
    [InlineData("[-0.218, 0.253]", "[-0.218, 0.253", "neither valid JSON nor YAML")]
    public void A_bad_state_is_refused_with_its_cause(string part, string other, string cause) =>
        Assert.Contains(cause, Refusal(() => Load(Gymnasium, "q.json", Json.Replace(part, other))));

    [Theory]
    [InlineData("{}")]
    [InlineData("[]")]
    [InlineData("# nothing yet\n---\n")]
    public void A_tree_with_nothing_in_it_is_called_empty(string text) =>
        Assert.Contains("the file is empty", Refusal(() => Load("", "q.yaml", text)));
}
