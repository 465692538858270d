using System.CommandLine;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.Counting;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The flags that say what a policy file does not.</summary>
internal sealed class PolicyFlags
{
    private readonly Option<IReadOnlyList<int>> upcards = CommonOptions.Parsed(
        "--upcards",
        "2-A|A-10",
        "The order of the upcards, where the file does not name them.",
        PolicyOptions.ParseUpcards
    );

    private readonly Option<IReadOnlyDictionary<string, ChartCode>> actions = CommonOptions.Parsed(
        "--actions",
        "0=S,1=H,...",
        "What the file's own numbers or codes mean.",
        PolicyOptions.ParseActions
    );

    private readonly Option<Move?> missing = CommonOptions.Parsed<Move?>(
        "--missing",
        "stand|hit",
        "The move to assume in states that the file lacks.",
        text => PolicyOptions.ParseMissing(text)
    );

    private readonly Option<string> illegal = new Option<string>("--illegal")
    {
        Description = "Whether an illegal move in a cell table stands, as in the environments, or is an error.",
        DefaultValueFactory = _ => "raise",
    }.AcceptOnlyFromAmong("stand", "raise");

    private readonly Option<string[]> sheets = new("--sheet")
    {
        Description = "Read only this sheet of a workbook. It may be repeated.",
        HelpName = "NAME",
    };

    public PolicyFlags(Command command)
    {
        upcards.CompletionSources.Add("2-A", "A-10");
        missing.CompletionSources.Clear();
        missing.CompletionSources.Add("stand", "hit");
        foreach (var option in (Option[])[upcards, actions, missing, illegal, sheets])
            command.Options.Add(option);
    }

    /// <summary>Reads the files, and tells the user what was assumed or left unread.</summary>
    public PolicyFile Load(ParseResult parsed, IReadOnlyList<string> paths, Option<GameRules> rules)
    {
        if (paths is [var name] && CountingFile.IsName(name) && !Path.Exists(name))
            throw new BadInputException($"'{name}' is a player of a finite shoe. Add --rules six-deck.");
        var options = Read(parsed) with { RulesAreAssumed = parsed.GetResult(rules) is null or { Implicit: true } };
        var file = PolicyReader.Load(paths, parsed.GetRequiredValue(rules).Table, options);
        Show(file.Notes);
        return file;
    }

    /// <summary>The same for a finite shoe, whose player may be a counting system.</summary>
    public CountingFile Load(ParseResult parsed, IReadOnlyList<string> paths, ShoeRules rules)
    {
        var file = CountingFile.Load(paths, rules, Read(parsed));
        Show(file.Notes);
        return file;
    }

    private static void Show(IEnumerable<string> notes)
    {
        foreach (var note in notes)
            Output.Note($"note: {note}");
    }

    private PolicyOptions Read(ParseResult parsed) =>
        new()
        {
            Upcards = parsed.GetResult(upcards) is null ? null : parsed.GetValue(upcards),
            Actions = parsed.GetResult(actions) is null ? null : parsed.GetValue(actions),
            Missing = parsed.GetValue(missing),
            IllegalStands = PolicyOptions.ParseIllegalStands(parsed.GetRequiredValue(illegal)),
            Sheets = parsed.GetValue(sheets) ?? [],
        };
}
