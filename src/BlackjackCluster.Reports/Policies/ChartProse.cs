using System.Text.RegularExpressions;

namespace BlackjackCluster.Reports;

/// <summary>Tells a chart's titles, notes and legends from rows that were meant to be played. Skipping one of those could change the policy unseen.</summary>
internal static partial class ChartProse
{
    /// <summary>Whether an entry is followed by its meaning, as in <c>P = split</c>.</summary>
    public static bool IsLegend(SheetRow row) => Words(string.Join(' ', row.Fields)).Any(word => word.Explains);

    public static bool HasEntries(SheetRow row) =>
        row.Fields.Count(field => ChartCode.Parse(field) is not null) >= ChartColumns.Most;

    /// <summary>Entries of any kind, known or not, are short.</summary>
    public static bool CouldBeEntries(IEnumerable<string> fields) =>
        fields.Count(field => field.Length is 1 or 2 || ChartCode.Parse(field) is not null) >= ChartColumns.Most;

    /// <summary>Whether one field holds a row of entries, as after another separator or a quote that is not closed.</summary>
    public static bool HidesEntries(string field)
    {
        var inARow = 0;
        return Words(field)
            .Any(word => (inARow = word.IsEntry && !word.Explains ? inARow + 1 : 0) >= ChartColumns.Most);
    }

    private static IEnumerable<(bool IsEntry, bool Explains)> Words(string text)
    {
        ChartCode? letters = null;
        foreach (var word in Word().Matches(text).Select(match => match.Value))
        {
            var (code, isShort) = (ChartCode.Parse(word), word.Length <= 2);
            yield return (
                code is not null,
                !isShort && letters is not null && letters.First == ChartCode.MoveNamed(word)
            );
            letters = isShort ? code : null;
        }
    }

    [GeneratedRegex("[A-Za-z/]+")]
    private static partial Regex Word();
}
