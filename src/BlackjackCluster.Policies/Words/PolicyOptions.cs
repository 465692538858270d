using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Words;

/// <summary>The flags with which the user says what a file leaves open. Each parser takes a flag's value.</summary>
internal sealed record PolicyOptions
{
    public static PolicyOptions None { get; } = new();

    /// <summary>Whether the user named no rules, so that the default ones are only a guess.</summary>
    public bool RulesAreAssumed { get; init; }

    /// <summary>The upcard of each column, where none is named.</summary>
    public IReadOnlyList<int>? Upcards { get; init; }

    /// <summary>The meanings of a file's own numbers or codes.</summary>
    public IReadOnlyDictionary<string, ChartCode>? Actions { get; init; }

    /// <summary>The move in the states that the file lacks.</summary>
    public Move? Missing { get; init; }

    /// <summary>
    /// Whether an illegal move in a cell table stands, as in the environments. If not, it is refused.
    /// </summary>
    public bool IllegalStands { get; init; }

    /// <summary>The sheets of a workbook to read. None means all.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    public static IReadOnlyList<int> ParseUpcards(string text)
    {
        int[] aceLast = [.. Enumerable.Range(Cards.Lowest, Cards.Values)];
        int[] aceFirst = [Cards.Ace, .. aceLast[..^1]];
        return text.Split('-').Select(CardWords.Upcard).ToArray() switch
        {
            [2, Cards.Ace] => aceLast,
            [Cards.Ace, 10] => aceFirst,
            [Cards.Ace, 2] => [.. Enumerable.Reverse(aceLast)],
            [10, Cards.Ace] => [.. Enumerable.Reverse(aceFirst)],
            _ => throw new BadInputException("Use 2-A if the ace comes last, or A-10 if it comes first."),
        };
    }

    public static IReadOnlyDictionary<string, ChartCode> ParseActions(string text)
    {
        Dictionary<string, ChartCode> actions = [];
        foreach (var pair in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } typed, var meaning])
                throw new BadInputException("Give each entry and its meaning, as in 0=S,1=H.");
            var code = MoveWords.Code(meaning)
                ?? throw new BadInputException($"{PolicyProblems.Quote(meaning)} is no move. Use {MoveWords.Known}.");
            if (!actions.TryAdd(Vocabulary.KeyOf(typed), code))
                throw new BadInputException($"{PolicyProblems.Quote(typed)} is given twice. Keep one.");
        }

        return actions.Count > 0 ? actions : throw new BadInputException("Give at least one meaning, as in 0=S,1=H.");
    }

    public static bool ParseIllegalStands(string text) =>
        text switch
        {
            "stand" => true,
            "raise" => false,
            _ => throw new BadInputException("Use stand or raise."),
        };

    public static Move ParseMissing(string text) =>
        MoveWords.Move(text) switch
        {
            Move.Stand => Move.Stand,
            Move.Hit => Move.Hit,
            _ => throw new BadInputException("Use stand or hit."),
        };
}
