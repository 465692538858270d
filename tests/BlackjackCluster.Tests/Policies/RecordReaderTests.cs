using System.Globalization;
using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class RecordReaderTests
{
    private const string Gymnasium = "--rules gymnasium";

    private static readonly string Rows = PolicyFileTests.Text("q-rows.csv");

    [Fact]
    public void Missing_states_are_counted_and_play_the_move_that_is_given()
    {
        var partial = Regex.Replace(Rows, @"\n(4|21),\d+,False.*", "");
        Assert.Matches("lacks 20 states .* hard 4 v 2.* --missing stand", Refusal(partial, "gymnasium"));
        var file = Load($"{Gymnasium} --missing hit", "q.csv", partial);
        Assert.Equal((20, Move.Hit), (file.MissingStates, MoveOn(file, 21)));
        Assert.Contains("It lacks 20 states, where it is taken to hit.", file.Notes);
    }

    [Fact]
    public void States_whose_values_are_all_zero_are_counted_too()
    {
        var untrained = Regex.Replace(Rows, @"(\n4,\d+,False).*", "$1,0,0.0");
        var asSaved = Parse(untrained, "gymnasium");
        Assert.Equal(Move.Stand, MoveOn(asSaved, 4));
        Assert.Contains(asSaved.Notes, note =>
            note.StartsWith("Every value is 0 in 10 states", StringComparison.Ordinal)
        );
        var file = Load($"{Gymnasium} --missing hit", "q.csv", untrained);
        Assert.Equal((10, Move.Hit), (file.MissingStates, MoveOn(file, 4)));
    }

    [Fact]
    public void A_table_or_chart_that_only_stands_and_hits_needs_its_rules()
    {
        var entries = string.Concat(Enumerable.Repeat(",S", 10));
        var chart = $"Hand,2,3,4,5,6,7,8,9,10,A\n4-21{entries}\nSoft 12+{entries}\n";
        foreach (var text in (string[])[Rows, chart])
        {
            Assert.Contains("only stands and hits, so its game is unclear", Refusal(() => Load("", "q.csv", text)));
            Assert.Equal(Rules.Default, Load("--rules vegas-s17", "q.csv", text).Policy.Cells.Rules);
        }

        // Blackjack-v1 has no pairs.
        Assert.Equal(-0.1603765645, Load("", "q.csv", $"{chart}AA{entries}").Metrics()[0].Value!.Value, 1e-9);
    }

    [Fact]
    public void A_header_alone_lacks_every_state() =>
        Assert.Contains("it lacks", Refusal(() => Load("", "q.csv", Rows.Split('\n')[0])));

    [Fact]
    public void Probabilities_are_played_as_such()
    {
        var table = Regex.Replace(Rows.Replace("q_", "p_"), @"(True|False),.*", "$1,0.25,0.75");
        Assert.Equal(0.25, Parse(table, "gymnasium").Policy.Probability(0, Move.Stand));
        Assert.Contains("do not sum to 1", Refusal(table.Replace("0.75", "0.5"), "gymnasium"));
    }

    [Theory]
    [InlineData("sum,upcard,soft,action,prob", "{0},{1},{2}")]
    [InlineData("state,action,prob", "\"({0})\",{1},{2}")]
    [InlineData("state,prob", "\"({0},{1})\",{2}")]
    public void Probabilities_with_a_row_for_each_action_are_played_as_such(string header, string row)
    {
        Assert.Equal(0.25, Parse(Table("0.25", "0.75"), "gymnasium").Policy.Probability(0, Move.Stand));
        Assert.Equal(1, Parse(Table("0", "1"), "gymnasium").Policy.Probability(0, Move.Hit));
        Assert.Contains("do not sum to 1", Refusal(Table("0.25", "0.5"), "gymnasium"));

        string Table(string stand, string hit)
        {
            var states = Regex.Matches(Rows, @"\d+,\d+,(True|False)").Select(state => state.Value);
            var rows = states.SelectMany(state => (string[])[Row(state, "stand", stand), Row(state, "hit", hit)]);
            return string.Join('\n', rows.Prepend(header));
        }

        string Row(params string[] fields) => string.Format(CultureInfo.InvariantCulture, row, fields);
    }

    [Fact]
    public void The_best_allowed_action_is_played()
    {
        var table = Regex.Replace(Rows.Replace("q_hit", "q_hit,q_double"), @"(True|False),.*", "$1,0.2,0.1,0.3");
        var policy = Parse(table).Policy;
        var expected = Policy.FromMoves(policy.Cells, cell => cell.CanDouble ? Move.DoubleDown : Move.Stand);
        Assert.Equal(expected.Sha256(), policy.Sha256());
    }

    private static Move MoveOn(PolicyFile file, int hardTotal) =>
        file.Policy.GreedyMove(file.Policy.Cells.IndexOf(new Cell { Total = hardTotal, Upcard = 10 }));
}
