using BlackjackCluster.Game;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>What has been gathered so far from a policy's files. The reader of every layout adds to it.</summary>
internal sealed class Reading(Rules rules, PolicyOptions options)
{
    private const int MostListed = 5;

    private readonly List<Statement> statements = [];
    private readonly List<string> notes = [];
    private readonly List<(Place Place, string Text)> skipped = [];

    public Rules Rules => rules;

    public PolicyOptions Options => options;

    public PolicyProblems Problems { get; } = new();

    public Vocabulary Vocabulary { get; } = new(options.Actions);

    public IReadOnlyList<Statement> Statements => statements;

    /// <summary>A part whose upcards come before its hands, as in a chart with a row per upcard.</summary>
    public Place? UpcardFirstPart { get; set; }

    /// <summary>A part with cards for hands as well as for upcards, which was read with its hands first.</summary>
    public Place? SymmetricPart { get; set; }

    /// <summary>What was assumed or left unread, for the user to check.</summary>
    public IReadOnlyList<string> Notes => [.. skipped.GroupBy(part => part.Place.Source).Select(Unread), .. notes];

    public void Add(Statement statement)
    {
        if (statements.Count == PolicyLimits.Values)
        {
            var problem = $"a policy has at most {PolicyLimits.Values:N0} entries. {PolicyLimits.Advice}";
            throw Problems.Fatal(statement.Place, problem);
        }

        statements.Add(statement);
    }

    public void Note(string note)
    {
        if (!notes.Contains(note))
            notes.Add(note);
    }

    /// <summary>Records text that is no part of the policy, such as a title.</summary>
    public void Skip(Place place, string text)
    {
        if (FormulaError.Starts(text))
            Problems.Add(place, $"{PolicyProblems.Quote(text)} is a failed formula. Correct it, or delete it.");
        else if (UnsavedFormulas.StartRow(text))
            Problems.Add(place, "its formulas have no saved value, so the row cannot be read.");
        else
            skipped.Add((place, text));
    }

    private static string Unread(IGrouping<string, (Place Place, string Text)> parts)
    {
        var listed = parts
            .Take(MostListed)
            .Select(part => $"{part.Place.Spot} {PolicyProblems.Quote(part.Text)}".Trim());
        var more = parts.Count() > MostListed ? $", and {parts.Count() - MostListed:N0} more" : "";
        return $"{parts.Key}: not read as moves: {string.Join(", ", listed)}{more}.";
    }
}
