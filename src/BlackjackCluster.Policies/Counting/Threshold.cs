using System.Text.RegularExpressions;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Counting;

/// <summary>
/// A count at which something changes, as people write it: <c>3</c>, <c>3+</c>, <c>&lt;= -1</c>, <c>below 0</c>.
/// </summary>
/// <param name="Count">The number.</param>
/// <param name="IsAbove">
/// Whether the change comes just above the number, so that the number is on the lower side.
/// </param>
/// <param name="Upward">Whether the text means the higher counts or the lower ones, or null if it does not say.</param>
internal readonly partial record struct Threshold(double Count, bool IsAbove, bool? Upward)
{
    /// <summary>The lowest count of the upper side.</summary>
    public double Index => IsAbove ? Math.BitIncrement(Count) : Count;

    /// <summary>The threshold that has this <see cref="Index"/> and the shortest number.</summary>
    public static Threshold Of(double index)
    {
        var below = Math.BitDecrement(index) + 0.0;
        var isAbove = double.IsFinite(index) && $"{below}".Length < $"{index}".Length;
        return new Threshold(isAbove ? below : index, isAbove, Upward: true);
    }

    /// <summary>Lower case, with one kind of minus sign and plain signs of comparison.</summary>
    public static string Normalized(string typed) =>
        Minus().Replace(typed.ToLowerInvariant(), "-").Replace("≥", ">=").Replace("≤", "<=").Replace('_', ' ');

    public static double? Number(string typed) => TypedText.Number(Normalized(typed));

    /// <summary>Text that is one threshold and nothing else.</summary>
    public static Threshold? Parse(string typed) =>
        Find(Normalized(typed), out var otherText) is { } found && string.IsNullOrWhiteSpace(otherText) ? found : null;

    /// <summary>
    /// The only threshold in normalized text, or null if there is none, several, or one that points both ways.
    /// </summary>
    public static Threshold? Find(string text, out string otherText)
    {
        otherText = Pattern().Replace(text, " ");
        if (
            Pattern().Matches(text) is not [{ Groups: var parts }]
            || TypedText.Number(parts["count"].Value) is not { } count
        )
            return null;
        string[] kinds = ["from", "above", "below", "upto"];
        return Array.FindAll(kinds, kind => parts[kind].Success) switch
        {
            [] => new Threshold(count + 0.0, IsAbove: false, Upward: null),
            [var kind] => new Threshold(
                count + 0.0,
                IsAbove: kind is "above" or "upto",
                Upward: kind is "from" or "above"
            ),
            _ => null,
        };
    }

    /// <summary>An index moved by some counts. One that lay just above a number still does.</summary>
    public static double Shifted(double index, double by) => (Of(index) with { Count = Of(index).Count + by }).Index;

    public override string ToString() => IsAbove ? $"above {Count}" : $"at {Count} or more";

    [GeneratedRegex("[\u2010-\u2015\u2212\uFE63\uFF0D]")]
    private static partial Regex Minus();

    /// <summary>
    /// A sign must touch its number. The dash in "stand - 1" is then left over, and the line is refused.
    /// </summary>
    [GeneratedRegex(
        @"(?:(?:(?<from>>=|=>|\b(?:from|at least|at or above))|(?<upto><=|=<|\b(?:up to|at most|at or below))"
            + @"|(?<above>>|\b(?:above|over))|(?<below><|\b(?:below|under)))\s*)?"
            + @"(?<count>[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+))"
            + @"(?:(?<from>\+|\s*(?:or|and) (?:more|higher|greater|above|over|up)\b)"
            + @"|(?<upto>-|\s*(?:or|and) (?:less|lower|below|under|down)\b))?"
    )]
    private static partial Regex Pattern();
}
