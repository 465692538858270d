using System.Text.RegularExpressions;
using System.Xml.Linq;
using BlackjackCluster.Policies;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

/// <summary>Files that cannot be graded get one message, which names the real cause.</summary>
public sealed class PolicyReaderTests
{
    private static readonly string[][] Chart = Fields(PolicyFileTests.Text("codes.csv"), ',');
    private static readonly string Nested = PolicyFileTests.Text("nested.json");

    [Theory]
    [InlineData(-3, 7)]
    [InlineData(0, 2)]
    [InlineData(-20, 41)]
    public void A_count_in_the_keys_is_named(int lowest, int counts)
    {
        var states = Regex.Matches(PolicyFileTests.Text("q-table.json"), @"\((.*?)\)");
        var entries =
            from state in states
            from count in Enumerable.Range(lowest, counts)
            select $"\"({state.Groups[1].Value}, {count})\": [-0.5, 0.25]";
        AssertRefused("a further part, such as a count", () =>
            Load("--rules gymnasium", "q.json", $"{{{string.Join(',', entries)}}}")
        );
    }

    [Theory]
    [InlineData(false, "'chart_a' and 'chart_aa'")]
    [InlineData(true, "'item 1' and 'item 2'")]
    public void Several_charts_in_one_file_are_named(bool isList, string names)
    {
        var charts = Enumerable.Range(0, 32).Select(index => new Regex("\"H\"").Replace(Nested, "\"S\"", index));
        var named = charts.Select((chart, index) => $"\"chart_{new string('a', index + 1)}\": {chart}");
        var text = isList ? $"[{string.Join(',', charts)}]" : $"{{{string.Join(',', named)}}}";
        AssertRefused($"it holds several charts. Those under {names}", () => Load("", "p.json", text));
    }

    [Fact]
    public void Deep_nesting_is_named()
    {
        var text = string.Concat(Enumerable.Repeat("{\"in\":", 14)) + Nested + new string('}', 14);
        AssertRefused("nests more than 16 levels deep", () => Load("", "p.json", text));
    }

    [Theory]
    [InlineData(12, 10)]
    [InlineData(1, 5)]
    [InlineData(0, 4)]
    public void Blank_numbered_columns_beside_a_chart_are_named(int first, int count)
    {
        string[] numbers = [.. Enumerable.Range(first, count).Select(number => $"{number}")];
        AssertRefused($"columns that hold nothing: {string.Join(", ", numbers)}.", () => Workbook(
                SavedFiles.Worksheet([
                    [.. Chart[0], .. numbers],
                    .. Chart[1..],
                ])
            ));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_block_of_values_beside_the_moves_is_named(int gap)
    {
        var rows = Chart.Select(
            (row, index) =>
                row.Concat(Enumerable.Repeat("", gap)).Concat(index == 0 ? row[1..] : Enumerable.Repeat("-0.25", 10))
        );
        AssertRefused("a block of values, such as '-0.25'", () => Workbook(SavedFiles.Worksheet(rows)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--missing stand")]
    public void A_formula_with_no_saved_value_is_never_a_blank(string flags)
    {
        var sheet = SavedFiles.Worksheet([Chart[0], [.. Chart[1][..^1], "=B2"], .. Chart[2..]]);
        var message = Refusal(() => Workbook(sheet, flags));
        Assert.Contains("row 2: the entry for '5' against A is 'formula with no value'", message);
        Assert.Contains("Open it in a spreadsheet program", message);
    }

    [Fact]
    public void A_row_of_formulas_with_no_saved_value_is_never_skipped()
    {
        string[] linked = [.. Chart[0].Select(_ => "=Other!A1")];
        var message = Refusal(() => Workbook(SavedFiles.Worksheet([.. Chart, linked])));
        Assert.Contains($"row {Chart.Length + 1}: its formulas have no saved value", message);
        Assert.Contains("Open it in a spreadsheet program", message);
    }

    [Fact]
    public void A_row_of_failed_formulas_is_never_a_blank_row()
    {
        string[] failed = [.. Chart[0].Select(_ => "#REF!")];
        AssertRefused("is a failed formula", () => Workbook(SavedFiles.Worksheet([.. Chart, failed])));
    }

    [Theory]
    [InlineData("=TODAY()")]
    [InlineData("#REF!")]
    public void Such_a_formula_outside_the_chart_does_no_harm(string formula) =>
        AssertSame(
            Workbook(SavedFiles.Worksheet(Chart)).Policy,
            Workbook(SavedFiles.Worksheet([.. Chart, ["Written on", formula]]))
        );

    [Fact]
    public void A_formatted_empty_cell_in_the_last_row_is_named()
    {
        var sheet = SavedFiles.Worksheet(Chart);
        var names = sheet.Name.Namespace;
        var cell = new XElement(names + "c", new XAttribute("r", "A1048576"), new XAttribute("s", 0));
        sheet.Elements().First().Add(new XElement(names + "row", new XAttribute("r", 1048576), cell));
        AssertRefused("row 1,048,576 and column 11, where a row counts even if it is only formatted", () =>
            Workbook(sheet)
        );
    }

    [Fact]
    public void A_full_width_letter_is_an_unknown_word() =>
        AssertRefused("is 'Ｈ'. Use H, S", () => Parse(Text(Chart).Replace("\n5,H", "\n5,Ｈ")));

    [Fact]
    public void Two_arrays_in_one_file_are_named()
    {
        var array = SavedFiles.NumPy("|b1", [32, 11, 2], new byte[32 * 11 * 2]);
        AssertRefused("more than one array", () => Load("--rules gymnasium", ("q.npy", [.. array, .. array])));
    }

    private static PolicyFile Workbook(XElement sheet, string flags = "") =>
        Load(flags, ("p.xlsx", SavedFiles.Workbook(("Sheet", sheet))));

    private static void AssertRefused(string cause, Func<PolicyFile> read) =>
        Assert.Contains(cause, Assert.Single(Refusal(read).Split('\n')));
}
