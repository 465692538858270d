using BlackjackCluster.Game;
using BlackjackCluster.Reports;

namespace BlackjackCluster.Tests.Reports;

/// <summary>Makes, changes and reads the text of policy files.</summary>
internal static class PolicyFiles
{
    public static Policy Random(Rules rules, long seed)
    {
        var (cells, stream) = (CellTable.For(rules), RandomStream.For(seed, Purpose.InitialLogits));
        return Policy.FromLogits(
            cells,
            [.. Enumerable.Range(0, cells.Slots.Count).Select(slot => (float)(20 * stream.Uniform(slot)))]
        );
    }

    public static string Written(Action<TextWriter> write)
    {
        using var writer = new StringWriter();
        write(writer);
        return writer.ToString();
    }

    public static string[][] Fields(string text, char separator) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(separator))];

    public static string Text(IEnumerable<IEnumerable<string>> rows, string separator = ",") =>
        string.Concat(rows.Select(row => string.Join(separator, row) + "\n"));

    /// <summary>The same table in one of the forms that spreadsheets and people save.</summary>
    public static string Resaved(string[][] rows, string form) =>
        form switch
        {
            "quoted" => Text(rows.Select(row => row.Select(field => $"\"{field}\""))),
            "semicolons and decimal commas" => "sep=;\n" + Text(rows, ";").Replace('.', ','),
            "tabs and CRLF" => Text(rows, "\t").ReplaceLineEndings("\r\n"),
            "CR" => Text(rows, ";").ReplaceLineEndings("\r"),
            "upper case" => Text(rows, ";").ToUpperInvariant(),
            "lower case and padding" => Text(rows, " ; ").ToLowerInvariant(),
            "title, sections and blanks" =>
                $"My agent, dealer stands on soft 17\n\n{Text(rows[..5], ";")};;;\n\nMore hands;;\n{Text([rows[0], .. rows[5..]], ";")}\nSaved on Monday\n",
            "rows reversed" => Text([rows[0], .. rows[1..].Reverse()], ";"),
            "columns reversed" => Text(rows.Select(row => row.Reverse()), ";"),
            "index column" => Text(rows.Select((row, number) => row.Prepend(number == 0 ? "" : $"{number - 1}")), ";"),
            "comments" => $"# Seed 1\n# {Text(rows, ";")}# {Text([rows[1][..^1]], ";")}",
            "markdown" => Text(rows.Select(row => row.Prepend("").Append("")), " | "),
            _ => throw new ArgumentOutOfRangeException(nameof(form)),
        };

    public static TheoryData<string> Forms() =>
        [
            "quoted",
            "semicolons and decimal commas",
            "tabs and CRLF",
            "CR",
            "upper case",
            "lower case and padding",
            "title, sections and blanks",
            "rows reversed",
            "columns reversed",
            "index column",
            "comments",
            "markdown",
        ];

    public static PolicyFile Parse(string text, string rules = "vegas-s17") =>
        PolicyFile.Parse(text, "p.csv", Rules.Parse(rules));

    public static string Refusal(string text, string rules = "vegas-s17") =>
        Assert.Throws<BadInputException>(() => Parse(text, rules)).Message;

    public static void AssertSame(Policy expected, PolicyFile actual) =>
        Assert.Equal(expected.Sha256(), actual.Policy.Sha256());
}
