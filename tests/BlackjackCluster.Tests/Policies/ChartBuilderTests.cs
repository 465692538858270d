using System.Text.RegularExpressions;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class ChartBuilderTests
{
    private const string Header = "Hand;2;3;4;5;6;7;8;9;10;A\n";

    private static readonly string Basic = GridReaderTests.Basic.Replace(' ', ';');
    private static readonly Policy Clean = Parse(Basic).Policy;

    [Theory]
    [InlineData("Surrender\n16;;;;;;;;;R;", Move.Surrender, Move.Split)]
    [InlineData("Late surrender;2;3;4;5;6;7;8;9;10;A\n16;N;N;N;N;N;N;N;N;Y;N", Move.Surrender, Move.Split)]
    [InlineData("Surrender\n8,8;-;-;-;-;-;-;-;-;Y;-", Move.Hit, Move.Surrender)]
    [InlineData("Surrender\n16;S;S;S;S;S;H;H;H;Rh;H", Move.Surrender, Move.Split)]
    public void A_table_of_surrenders_comes_first_but_leaves_a_split_unless_it_names_the_pair(
        string table,
        Move sixteen,
        Move eights
    )
    {
        var file = Parse(Basic + table, "s17-surrender");
        Assert.Equal((sixteen, eights), (Opening(file, HandGroup.Hard, 16), Opening(file, HandGroup.Pair, 8)));
        AssertSame(Clean, Parse(Basic + table));
        Assert.Contains(Parse(Basic + table).Notes, note => note.Contains("surrenders are not played"));
    }

    [Fact]
    public void A_yes_after_a_table_of_surrenders_or_under_such_a_title_never_surrenders()
    {
        var pairs = "5,5;Y;Y;Y;Y;Y;Y;Y;Y;Y;Y\n";
        var after = Parse($"{Basic}Surrender\n16;;;;;;;;;R;\n{Header}{pairs}", "s17-surrender");
        Assert.Equal(Move.Split, Opening(after, HandGroup.Pair, 5));
        Assert.Contains(
            "'Y' for '5,5' against 2 is unclear",
            Refusal($"Late surrender\n{Basic}{pairs}", "s17-surrender")
        );
    }

    [Fact]
    public void A_blank_means_no_split_only_where_pairs_have_no_other_entry()
    {
        var answers = PolicyFileTests.Text("yes-no-pairs.csv");
        AssertSame(Parse(answers).Policy, Parse(answers.Replace(",N", ",")));
        Assert.Contains("the entry for '8-8' against 2 is missing", Refusal(answers.Replace("8-8,N", "8-8,")));
    }

    [Fact]
    public void Yes_or_no_splits_only_where_doubling_after_a_split_is_allowed()
    {
        var chart = Basic + "5,5;N;N;N;N;N;N;N;N;Y/N;N";
        Assert.Equal(Move.Split, Opening(Parse(chart), HandGroup.Pair, 5));
        Assert.Equal(Move.Hit, Opening(Parse(chart, "s17-no-das"), HandGroup.Pair, 5));
    }

    [Theory]
    [InlineData("Ds", "B", "B = double if allowed, otherwise stand")]
    [InlineData("Ds", "X", "X;Double or stand")]
    [InlineData(";H", ";1", "1 = hit")]
    [InlineData("Ds", "Ds", "Ds = Double")]
    public void A_legend_says_what_an_entry_means(string entry, string other, string legend) =>
        AssertSame(Clean, Parse(Basic.Replace(entry, other) + legend));

    [Theory]
    [InlineData("8/18")]
    [InlineData("[8, 18]")]
    [InlineData("8 or 18")]
    public void A_soft_hand_may_go_by_both_its_totals(string label)
    {
        Assert.Contains("\nA7;", Basic);
        AssertSame(Clean, Parse(Basic.Replace("\nA7;", $"\n{label};")));
    }

    [Fact]
    public void An_S_that_may_mean_split_is_never_taken_to_stand()
    {
        var chart = PolicyFileTests.Text("codes.csv");
        var withS = chart.Replace("SP", "S");
        Assert.Contains("--actions S=P", Refusal(withS));
        AssertSame(Parse(chart).Policy, Load("--actions S=P", "p.csv", withS));
        AssertSame(Parse(chart).Policy, Parse(withS + "S = split"));
    }

    [Fact]
    public void Twenty_two_is_refused_where_it_may_be_a_pair_or_a_bust()
    {
        var chart = PolicyFileTests.Text("bust-rows.csv").Replace("A2,", "33,P,P,P,P,P,P,H,H,H,H\nA2,");
        Assert.Contains("row 19: '22' may be a pair of twos or a bust total", Refusal(chart));
        Assert.Equal(Move.Hit, Opening(Parse(chart.Replace("22,", "Hard 22,")), HandGroup.Pair, 2));
        Assert.Equal(Move.Stand, Opening(Parse(chart.Replace("22,", "2-2,")), HandGroup.Pair, 2));
    }

    [Fact]
    public void Faces_may_have_columns_of_their_own_if_they_agree()
    {
        var faces = Regex.Replace(Basic, @"(;\w+)(;\w+)\n", "$1$1$1$1$2\n").Replace("10;10;10;10", "10;J;Q;K");
        AssertSame(Clean, Parse(faces));
        Assert.Contains("make them agree", Refusal(faces.Replace("TT;S;S;S;S;S;S;S;S;S;S", "TT;S;S;S;S;S;S;S;S;S;H")));
    }

    [Fact]
    public void Columns_that_are_numbered_from_0_need_their_order()
    {
        var numbered = Basic.Replace(Header, ";0;1;2;3;4;5;6;7;8;9\n");
        Assert.Contains("--upcards 2-A", Refusal(numbered));
        AssertSame(Clean, Load("--upcards 2-A", "p.csv", numbered));
    }

    [Fact]
    public void Pairs_that_head_columns_are_not_taken_for_upcards()
    {
        string[][] upright =
        [
            Header.TrimEnd().Split(';'),
            .. Rows("hard", total => total),
            .. Rows("soft", total => $"Soft {total}"),
            .. Rows("pairs", card => card == "11" ? "A,A" : $"{card},{card}"),
        ];
        var turned = Enumerable.Range(0, 11).Select(column => upright.Select(row => row[column]));
        AssertSame(Parse(Text(upright, ";")).Policy, Parse(Text(turned, ";")));

        static IEnumerable<string[]> Rows(string group, Func<string, string> label) =>
            Fields(PolicyFileTests.Text($"three-files/{group}.csv"), ',')
                .Skip(1)
                .Select(row => (string[])[label(row[0]), .. row[1..]]);
    }

    [Fact]
    public void Bare_pairs_are_refused_in_a_chart_whose_rows_are_upcards()
    {
        var hard = Turned(PolicyFileTests.Text("three-files/hard.csv"));
        var pairs = Turned(PolicyFileTests.Text("three-files/pairs.csv"));
        Assert.Contains("cannot be told from its upcards", Refusal($"{hard}Pairs\n{pairs}"));

        static string Turned(string text) =>
            Text(Enumerable.Range(0, 11).Select(column => Fields(text, ',').Select(row => row[column])));
    }

    [Theory]
    [InlineData("Ochos;always split", "'Ochos' names no hand")]
    [InlineData("5,5;see below", "the entry for '5,5' against 2 is 'see below'")]
    [InlineData("Soft\n7;H;H;H;H;H;H;H;H;H;H", "'7' is no soft total")]
    public void A_row_that_could_be_played_is_never_skipped(string row, string cause) =>
        Assert.Contains(cause, Refusal(Basic + row));

    [Fact]
    public void Text_that_is_not_read_is_listed() =>
        Assert.Equal(
            ["p.csv: not read as moves: row 24 'Never take insurance'."],
            Parse(Basic + "Never take insurance").Notes.Take(1)
        );

    [Fact]
    public void Lists_of_entries_need_the_order_of_their_upcards()
    {
        var rows = string.Concat(
            Fields(Basic, ';').Skip(1).Select(row => $"  '{row[0]}': [{string.Join(", ", row[1..])}]\n")
        );
        Assert.Contains("--upcards 2-A", Refusal(() => Load("", "p.yaml", $"chart:\n{rows}")));
        AssertSame(Clean, Load("--upcards 2-A", "p.yaml", $"chart:\n{rows}"));
        AssertSame(Clean, Load("", "p.txt", $"dealer: [2, 3, 4, 5, 6, 7, 8, 9, 10, A]\nchart:\n{rows}"));
    }

    [Fact]
    public void A_move_in_merged_cells_holds_for_each_and_other_sheets_can_be_left_out()
    {
        var merged = SavedFiles.Worksheet(
            Fields(Basic.Replace("17+;S;S;S;S;S;S;S;S;S;S", "17+;Always stand"), ';'),
            "B8:K8"
        );
        var other = SavedFiles.Worksheet(Fields(Basic.Replace("12;H", "12;S"), ';'));
        var book = ("p.xlsx", SavedFiles.Workbook(("Mine", merged), ("Theirs", other)));
        Assert.Contains("--sheet", Refusal(() => Load("", book)));
        Assert.Contains("only 'Mine', 'Theirs'", Refusal(() => Load("--sheet Ours", book)));
        AssertSame(Clean, Load("--sheet mine", book));
    }

    [Fact]
    public void A_split_ace_splits_again_or_stands()
    {
        var again = Parse(Basic, "resplit-aces=true");
        Assert.Contains(("ev_gap", 0), again.Metrics());
        var never = Parse(
            Basic.Replace("AA;P;P;P;P;P;P;P;P;P;P", "AA;H;H;H;H;H;H;H;H;H;H"),
            "resplit-aces=true"
        ).Policy;
        var cell = never.Cells.IndexOf(new Cell(12, 6, true, 11, false, true, false, true, 1));
        Assert.Equal(Move.Stand, never.GreedyMove(cell));
    }

    [Fact]
    public void The_chart_as_it_was_read_marks_its_mistakes_and_reads_back()
    {
        var file = Parse(Basic.Replace("12;H", "12;S").Replace("A7;S;Ds", "A7;S;D"));
        var marked = StrategyChartText.Marked(file.Policy);
        Assert.Equal(
            ["12     S*  H   S   S   S   H   H   H   H   H", "18     S   Dh* Ds  Ds  Ds  S   S   H   H   H"],
            marked.Split('\n').Where(line => line.Contains('*'))
        );
        var best = Oracle.For(Rules.Default);
        Assert.Equal(best.Score(file.Policy).Ev, best.Score(Parse(marked).Policy).Ev);
    }

    private static Move Opening(PolicyFile file, HandGroup group, int number) =>
        file.Policy.GreedyMove(new ChartRow(group, number).Opening(file.Policy.Cells, 10));
}
