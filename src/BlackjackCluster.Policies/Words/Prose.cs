using System.Text.RegularExpressions;

namespace BlackjackCluster.Policies.Words;

/// <summary>
/// Tells titles, notes and legends from rows that were meant to be played. Skipping one of those could change the
/// policy unseen.
/// </summary>
internal static partial class Prose
{
    /// <summary>A row with this many upcards or entries was meant as part of a chart.</summary>
    public const int FewestEntries = 7;

    /// <summary>Whether an entry is followed by its meaning, as in <c>P split</c>.</summary>
    public static bool IsLegend(SheetRow row) => Words(row.Text).Any(word => word.Explains);

    /// <summary>Whether a row is only a line, as under the header of a Markdown table.</summary>
    public static bool IsRule(SheetRow row) => !row.Text.Any(char.IsLetterOrDigit) && row.Text.All(char.IsAscii);

    /// <summary>Whether enough of the fields are known moves, or are short enough to be unknown ones.</summary>
    public static bool CouldBeEntries(IEnumerable<string> fields, Vocabulary vocabulary) =>
        fields.Count(field => field.Length is 1 or 2 || vocabulary.IsCode(field)) >= FewestEntries;

    /// <summary>Whether a row has a row's worth of entries, or a hand and a move.</summary>
    public static bool CouldHoldMoves(SheetRow row, Vocabulary vocabulary) =>
        CouldBeEntries(row.Fields, vocabulary)
        || (row.Fields.Any(HandLabels.IsLabel) && row.Fields.Any(vocabulary.IsCode) && !IsLegend(row));

    /// <summary>
    /// Whether one field holds a row of entries, as after another separator or a quote that is not closed.
    /// </summary>
    public static bool HidesEntries(string field)
    {
        var inARow = 0;
        foreach (var (isEntry, explains) in field.Length < 2 * FewestEntries ? [] : Words(field))
        {
            inARow = isEntry && !explains ? inARow + 1 : 0;
            if (inARow >= FewestEntries)
                return true;
        }

        return DigitsInARow().IsMatch(field);
    }

    private static IEnumerable<(bool IsEntry, bool Explains)> Words(string text)
    {
        var before = "";
        foreach (var word in Word().Matches(text).Select(match => match.Value))
        {
            var move =
                word.Length > 3 || word.Equals("hit", StringComparison.OrdinalIgnoreCase) ? MoveWords.Move(word) : null;
            var explains =
                move is not null
                && before.Length <= 2
                && MoveWords.Code(before)?.Order is [var first, ..]
                && first == move;
            yield return (MoveWords.Code(word) is not null, explains);
            before = word;
        }
    }

    [GeneratedRegex("[A-Za-z/]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?:[,;\t| ][0-9](?![0-9])){10}")]
    private static partial Regex DigitsInARow();
}
