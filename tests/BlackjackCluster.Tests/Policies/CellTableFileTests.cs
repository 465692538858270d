using System.Globalization;
using System.Text;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Tests.Analysis;
using BlackjackCluster.Tests.Sweeps;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class CellTableFileTests
{
    private static readonly Oracle Best = Oracle.For(Rules.Default);
    private static readonly Policy Agent = Random(Rules.Default, 1);
    private static readonly string Export = Written(writer => CellTableFile.Write(Agent, writer));
    private static readonly string OracleExport = Written(writer => CellTableFile.Write(Best, writer));

    [Theory]
    [InlineData("vegas-s17")]
    [InlineData("surrender=true,double=10-11,das=false,max-hands=2")]
    public void An_export_reads_back_bit_for_bit(string rules)
    {
        var policy = Random(Rules.Parse(rules), 2);
        AssertSame(policy, Parse(Written(writer => CellTableFile.Write(policy, writer)), rules));
    }

    [Theory]
    [InlineData(0.1, 0.3, 0.2, 0.2, 0.2)]
    [InlineData(0.05, 0.3, 0.15, 0.4, 0.1)]
    [InlineData(0.0, 0.0, 1.0, 0.0, 0.0)]
    public void The_export_of_an_unmasked_policy_keeps_its_score(params double[] probabilities)
    {
        var policy = UnmaskedPolicyTests.Everywhere(probabilities);
        var read = Parse(Written(writer => CellTableFile.Write(policy, writer)));
        AssertSame(policy, read);
        Assert.Equal(Best.Score(policy), Best.Score(read.Policy));
    }

    [Theory]
    [InlineData("action", "surrender", 1)]
    [InlineData("p_stand,p_surrender", "0.75,0.25", 0.25)]
    public void Illegal_moves_stand_only_on_request(string columns, string fields, double share)
    {
        var rows = Fields(Export, ',').Select((row, number) => row[..9].Append(number == 0 ? columns : fields));
        Assert.Contains("--illegal stand", Refusal(Text(rows)));
        var score = Best.Score(Load("--illegal stand", "p.csv", Text(rows)).Policy);
        Assert.Equal(-0.1603765645, score.Ev, 1e-10);
        Assert.Equal(share, score.IllegalShare, 1e-12);
    }

    [Fact]
    public void The_oracles_export_is_best_play_with_its_values()
    {
        AssertSame(Best.Policy, Parse(OracleExport));
        var rows = Fields(OracleExport, ',');
        var eights = rows[0].Zip(rows.Single(row => string.Join(',', row[..9]) == "16,6,0,8,1,1,0,0,0")).ToDictionary();
        Assert.Equal(("split", "1", ""), (eights["action"], eights["reachable"], eights["q_surrender"]));
        Assert.StartsWith("0.41060", eights["q_split"]);
        Assert.StartsWith("0.40932", eights["q_split_exact"]);
    }

    [Theory]
    [MemberData(nameof(Forms), MemberType = typeof(PolicyFiles))]
    public void A_resaved_table_is_the_same_policy(string form) =>
        AssertSame(Agent, Parse(Resaved(Fields(Export, ','), form)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_names_the_encoding(string encoding)
    {
        using var folder = new ScratchFolder();
        var path = folder["policy.csv"];
        File.WriteAllText(path, Export, Encoding.GetEncoding(encoding));
        var file = PolicyReader.Load(path, Rules.Default);
        AssertSame(Agent, file);
    }

    [Fact]
    public void Cards_may_be_letters_and_flags_words() =>
        AssertSame(
            Agent,
            Parse(
                Text(
                    Fields(Export, ',')
                        .Select(row =>
                            row.Select(
                                (field, column) =>
                                    (column, field) switch
                                    {
                                        (1 or 3, "11") => "A",
                                        (1 or 3, "10") => "T",
                                        (2, "1") => "True",
                                        (4, "0") => "0.0",
                                        _ => field,
                                    }
                            )
                        )
                )
            )
        );

    [Theory]
    [InlineData("F3", 1e-3)]
    [InlineData("G7", 1e-7)]
    public void Rounded_probabilities_score_nearly_the_same(string format, double tolerance)
    {
        var rounded = Fields(Export, ',')
            .Select(
                (row, number) =>
                    row.Select(
                        (field, column) =>
                            number > 0 && column > 9
                                ? double.Parse(field, CultureInfo.InvariantCulture)
                                    .ToString(format, CultureInfo.InvariantCulture)
                                : field
                    )
            );
        var score = Best.Score(Parse(Text(rounded)).Policy);
        Assert.Equal(Best.Score(Agent).Ev, score.Ev, tolerance);
        Assert.Equal(Best.Score(Agent).EvGreedy, score.EvGreedy);
    }

    [Fact]
    public void Probabilities_alone_are_enough() =>
        AssertSame(Agent, Parse(Text(Fields(Export, ',').Select(row => row[..9].Concat(row[10..])))));

    [Fact]
    public void Without_unreachable_cells_only_the_all_cell_metrics_are_empty()
    {
        var metrics = Parse(Text(Fields(OracleExport, ',').Where(row => row[10] != "0"))).Metrics();
        Assert.Equal(
            ["amr", "regret_mean", "regret_max"],
            metrics.Where(metric => metric.Value is null).Select(metric => metric.Name)
        );
        Assert.Contains(("ev_gap", 0), metrics);
    }

    [Theory]
    [InlineData("16,10,0,0,0,0,0,0,0,double,,,,,", "action 'double' is illegal for this hard 16 v 10")]
    [InlineData("16,10,0,0,0,0,0,0,0,hti,,,,,", "action is 'hti'. Did you mean 'hit'?")]
    [InlineData("16,10,0,0,0,0,0,0,0,,0.5,0.4,0,0,0", "the probabilities sum to 0.9")]
    [InlineData("16,10,0,0,0,0,0,0,0,,0.5,0.4,0.1,0,0", "p_double is '0.1', but that action is illegal")]
    [InlineData("16,10,0,0,0,0,0,0,0,,1.5,-0.5,0,0,0", "p_stand is '1.5'")]
    [InlineData("16,10,0,0,0,0,0,0,0,,NaN,1,0,0,0", "p_stand is 'NaN'")]
    [InlineData("16,10,0,0,0,0,0,0,0,stand,0.1,0.9,0,0,0", "action 'stand' conflicts with the probabilities")]
    [InlineData("16,10,0,0,0,0,0,0,0,,0,5,0,5,0,0,0", "it has 17 fields and the header 15")]
    [InlineData("16,10,0,0,0,0,0,0,0,,0.5,0.5,0,0,0", "it conflicts with row ")]
    [InlineData("16,1,0,0,0,0,0,0,0,hit", "upcard is '1'. Use 2 to 11")]
    [InlineData("16,10,0,0,1,0,1,0,0,hit", "16,10,0,0,1,0,1,0,0 is no cell under vegas-s17")]
    public void A_bad_row_is_refused_with_its_number_and_cause(string row, string cause) =>
        Assert.StartsWith($"p.csv, row 4602: {cause}", Refusal(Export + row));

    [Fact]
    public void A_missing_reachable_cell_is_named() =>
        Assert.Contains(
            "16,10,0,0,1,0,0,0,0 (hard 16 v 10) is missing",
            Refusal(Export.Replace("\n16,10,0,0,1,0,0,0,0,", "\n# "))
        );

    [Fact]
    public void A_table_for_other_rules_gets_a_screenful_at_most()
    {
        var message = Refusal(Export, "s17-no-das");
        Assert.Contains("--rules", message);
        Assert.Equal(21, message.Split('\n').Length);
    }

    [Theory]
    [InlineData('\n', PolicyLimits.Rows)]
    [InlineData(',', PolicyLimits.LongestLine)]
    public void A_file_past_a_limit_is_refused(char filler, int count) =>
        Assert.Contains("at most", Refusal(new string(filler, count) + Export));

    [Theory]
    [InlineData("Some notes", "found no header")]
    [InlineData(
        "total,upcard,soft,pair,can_double,action\n",
        "the header lacks can_split, can_surrender, from_split, depth"
    )]
    [InlineData(Cell.ColumnNames, "neither action nor p_stand")]
    [InlineData(Cell.ColumnNames + ",action,Action", "has action twice")]
    public void A_bad_header_is_refused(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Theory]
    [InlineData(new byte[0])]
    [InlineData(new byte[] { 13, 10, 32, 9, 10 })]
    [InlineData(new byte[] { 0xEF, 0xBB, 0xBF })]
    [InlineData(new byte[] { 0xFF, 0xFE, 13, 0, 10, 0 })]
    [InlineData(new byte[] { 44, 44, 44, 10, 34, 34, 59, 10 })]
    public void A_file_of_no_more_than_marks_blanks_and_separators_is_called_empty(byte[] content)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["p.csv"], content);
        var error = Assert.Throws<BadInputException>(() => PolicyReader.Load(folder["p.csv"], Rules.Default));
        Assert.Contains("p.csv: the file is empty", error.Message);
    }
}
