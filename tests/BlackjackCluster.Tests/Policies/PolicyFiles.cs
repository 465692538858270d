using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Policies.Words;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Policies;

/// <summary>Makes, changes and reads the text of policy files.</summary>
internal static class PolicyFiles
{
    public static Policy Random(Rules rules, long seed)
    {
        var cells = CellTable.For(rules);
        var stream = RandomStream.For(seed, Purpose.InitialLogits);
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
            "title, sections and blanks" => $"My agent, dealer stands on soft 17\n\n{Text(rows[..5], ";")};;;\n\n"
                + $"More hands;;\n{Text([rows[0], .. rows[5..]], ";")}\nSaved on Monday\n",
            "rows reversed" => Text([rows[0], .. rows[1..].Reverse()], ";"),
            "columns reversed" => Text(rows.Select(row => row.Reverse()), ";"),
            "index column" => Text(rows.Select((row, number) => row.Prepend(number == 0 ? "" : $"{number - 1}")), ";"),
            "comments" => $"# Seed 1\n# {Text(rows, ";")}# {Text([rows[1][..^1]], ";")}",
            "markdown" => Text(rows.Select(row => row.Prepend("").Append("")), " | "),
            "code block" => $"```csv\n{Text(rows, ";")}```\n",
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
            "code block",
        ];

    public static PolicyFile Parse(string text, string rules = "vegas-s17") =>
        PolicyReader.Parse(text, "p.csv", Rules.Parse(rules));

    /// <summary>Saves files and reads them as <c>bjc score</c> does with these flags.</summary>
    public static PolicyFile Load(string flags, params (string Name, byte[] Content)[] files)
    {
        using var folder = new ScratchFolder();
        foreach (var (name, content) in files)
            File.WriteAllBytes(folder[name], content);
        return Load([.. files.Select(file => folder[file.Name])], flags);
    }

    public static PolicyFile Load(string flags, string name, string text) =>
        Load(flags, (name, Encoding.UTF8.GetBytes(text)));

    public static PolicyFile Load(string[] paths, string flags)
    {
        var values = flags
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Chunk(2)
            .ToDictionary(flag => flag[0], flag => flag[1]);
        var options = new PolicyOptions
        {
            RulesAreAssumed = !values.ContainsKey("--rules"),
            Upcards = values.TryGetValue("--upcards", out var upcards) ? PolicyOptions.ParseUpcards(upcards) : null,
            Actions = values.TryGetValue("--actions", out var actions) ? PolicyOptions.ParseActions(actions) : null,
            Missing = values.TryGetValue("--missing", out var missing) ? PolicyOptions.ParseMissing(missing) : null,
            IllegalStands = PolicyOptions.ParseIllegalStands(values.GetValueOrDefault("--illegal", "raise")),
            Sheets = values.TryGetValue("--sheet", out var sheet) ? [sheet] : [],
        };
        return PolicyReader.Load(paths, Rules.Parse(values.GetValueOrDefault("--rules", "vegas-s17")), options);
    }

    public static string Refusal(Func<PolicyFile> read) => Assert.Throws<BadInputException>(read).Message;

    public static string Refusal(string text, string rules = "vegas-s17") =>
        Assert.Throws<BadInputException>(() => Parse(text, rules)).Message;

    public static void AssertSame(Policy expected, PolicyFile actual) =>
        Assert.Equal(expected.Sha256(), actual.Policy.Sha256());
}
