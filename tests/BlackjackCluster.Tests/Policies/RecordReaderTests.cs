using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class RecordReaderTests
{
    private const string Gymnasium = "--rules gymnasium";

    private static readonly string Rows = PolicyFileTests.Text("q-rows.csv");
    private static readonly string Json = PolicyFileTests.Text("q-table.json");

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
    public void Numbered_actions_have_a_meaning_only_in_Gymnasiums_game_or_by_the_flag()
    {
        Assert.Matches("--actions.*--rules gymnasium", Refusal(() => Load("", "q.json", Json)));
        var swapped = Parse(Rows.Replace("q_stick,q_hit", "q_hit,q_stick"), "gymnasium").Policy;
        AssertSame(swapped, Load($"{Gymnasium} --actions 0=H,1=S", "q.json", Json));
        AssertSame(swapped, Load($"{Gymnasium} --actions 0=H,1=S", "q.md", $"```json\n{Json}\n```\n"));
        AssertSame(swapped, Load(Gymnasium, "q.json", $$"""{"actions": ["hit", "stand"], "q": {{Json}}}"""));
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
    [InlineData(new long[] { 704, 2 }, "the shape (704, 2) does not say")]
    [InlineData(new long[] { 10, 10, 2, 2 }, "the shape (10, 10, 2, 2) does not say")]
    [InlineData(new long[] { 2, 2, 32, 11 }, "the shape (2, 2, 32, 11) does not say")]
    [InlineData(new long[] { 32, 10, 2, 2 }, "--upcards A-10")]
    [InlineData(new long[] { 32, 12, 2, 2 }, "--upcards A-10")]
    public void An_array_that_leaves_its_states_open_is_refused(long[] shape, string cause)
    {
        var ones = Enumerable.Repeat((byte)1, (int)shape.Aggregate((left, right) => left * right));
        Assert.Contains(cause, Refusal(() => Load(Gymnasium, ("q.npy", SavedFiles.NumPy("|i1", shape, ones)))));
    }

    [Fact]
    public void An_array_of_actions_is_read_also_from_an_archive()
    {
        var hits = Enumerable.Range(0, 32 * 22).Select(position => (byte)(position / 22 < 17 ? 1 : 0));
        var array = SavedFiles.NumPy("|b1", [32, 11, 2], hits);
        var file = Load(Gymnasium, ("q.npz", SavedFiles.Zip(("policy.npy", array))));
        Assert.Equal(-0.075851660035, file.Metrics()[0].Value!.Value, 1e-9);
    }

    [Fact]
    public void A_pickle_is_never_opened_and_gets_the_lines_that_grade_it()
    {
        var lines = Refusal(() => Load("", ("q \"1\".dat", [0x80, 4, 0x95]))).Split('\n');
        Assert.Equal(["", "import bjc, pickle"], lines[1..3]);
        Assert.StartsWith("print(bjc.score(pickle.load(open(\"", lines[3]);
        Assert.EndsWith("""q \"1\".dat", "rb")), "gymnasium"))""", lines[3]);
        Assert.EndsWith(
            """q.npy", allow_pickle=True).item(), "gymnasium-natural"))""",
            Refusal(() => Load("--rules gymnasium-natural", ("q.npy", SavedFiles.NumPy("|O", [], [0x80, 4]))))
        );
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("[]")]
    [InlineData("# nothing yet\n---\n")]
    public void A_tree_with_nothing_in_it_is_called_empty(string text) =>
        Assert.Contains("the file is empty", Refusal(() => Load("", "q.yaml", text)));

    [Theory]
    [InlineData("packed", "unpacked, it is larger than the limit")]
    [InlineData("sparse", "a workbook has at most")]
    [InlineData("many values", "at most 200,000 values")]
    [InlineData("deep", "16 levels")]
    [InlineData("aliases", "with aliases expanded")]
    [InlineData("huge array", "an array has at most")]
    [InlineData("short array", "cut short")]
    [InlineData("no workbook", "no Excel workbook")]
    public void A_file_past_a_limit_or_damaged_is_refused(string kind, string cause)
    {
        var doubling = Enumerable
            .Range(1, 9)
            .Select(level => $"k{level}: &k{level} [{string.Join(',', Enumerable.Repeat($"*k{level - 1}", 9))}]\n");
        var corner = Enumerable.Repeat<string[]>([], 2000).Append([.. Enumerable.Repeat("", 2000), "x"]);
        var file = kind switch
        {
            "packed" => ("p.xlsx", SavedFiles.Zip(("xl/sharedStrings.xml", new byte[PolicyLimits.UnpackedBytes + 1]))),
            "sparse" => ("p.xlsx", SavedFiles.Workbook(("Sheet", SavedFiles.Worksheet(corner)))),
            "many values" => ("p.json", Encoding.UTF8.GetBytes($"[{string.Join(',', new int[PolicyLimits.Values])}]")),
            "deep" => ("p.json", Encoding.UTF8.GetBytes(new string('[', 100_000))),
            "aliases" => ("p.yaml", Encoding.UTF8.GetBytes("k0: &k0 H\n" + string.Concat(doubling))),
            "huge array" => ("p.npy", SavedFiles.NumPy("<f8", [1L << 40, 1L << 40], [])),
            "short array" => ("p.npy", SavedFiles.NumPy("<f8", [32, 11, 2, 2], new byte[8])),
            _ => ("p.ods", SavedFiles.Zip(("content.xml", [1]))),
        };
        Assert.Contains(cause, Refusal(() => Load("", file)));
    }

    private static Move MoveOn(PolicyFile file, int hardTotal) =>
        file.Policy.GreedyMove(file.Policy.Cells.IndexOf(new Cell { Total = hardTotal, Upcard = 10 }));
}
