using BlackjackCluster.Game;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>An action and its number, both as typed.</summary>
internal sealed record ActionValue(string Action, string Number);

/// <summary>What a file gives for one state, as typed: an entry, or else a number for each action.</summary>
internal sealed record Outcome(string Entry, IReadOnlyList<ActionValue>? Values = null, bool AreProbabilities = false)
{
    /// <summary>A list of numbers, in which the first is for action 0, the second for action 1, and so on.</summary>
    public static Outcome OfList(IEnumerable<string> numbers, bool areProbabilities = false) =>
        new("", [.. numbers.Select((number, place) => new ActionValue($"{place}", number))], areProbabilities);

    /// <summary>A field that holds an entry, or a printed list of numbers or of moves to prefer.</summary>
    public static Outcome OfField(string typed, bool areProbabilities = false)
    {
        if (TypedText.Items(typed) is not { Length: > 0 } items)
            return new Outcome(typed, AreProbabilities: areProbabilities);
        var isOfNumbers = items.Length > 1 && items.Any(item => MoveWords.Move(item) is null);
        return isOfNumbers ? OfList(items, areProbabilities) : new Outcome(string.Join('/', items));
    }
}

/// <summary>
/// What a file says about one hand against one upcard. Every layout but the cell table comes down to these.
/// </summary>
internal sealed record Statement(Place Place, Section Section, string Hand, int Upcard, Outcome Outcome)
{
    /// <summary>The upcard of a table's unused slots, such as column 0 of one that is indexed by the card.</summary>
    public const int NoUpcard = 0;

    /// <summary>Whether the state is keyed as an agent sees it, with a flag for the usable ace.</summary>
    public bool IsObservation { get; init; }

    /// <summary>
    /// Whether a program saved it. People leave obvious rows out of a chart, but a state that a saved table lacks is
    /// really missing.
    /// </summary>
    public bool IsSaved => IsObservation || Outcome.Values is not null;

    public string State => $"{PolicyProblems.Quote(Hand)} against {Cards.Name(Upcard)}";
}
