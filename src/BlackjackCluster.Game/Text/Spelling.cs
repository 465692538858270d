namespace BlackjackCluster.Game.Text;

/// <summary>Forgiving comparison of the names that users type.</summary>
internal static class Spelling
{
    /// <summary>The form in which names are compared: trimmed, in lower case, with hyphens for underscores.</summary>
    public static string Fold(string text) => text.Trim().ToLowerInvariant().Replace('_', '-');

    public static bool? Flag(string text) =>
        Fold(text) switch
        {
            "true" or "yes" or "on" or "1" => true,
            "false" or "no" or "off" or "0" => false,
            _ => null,
        };

    /// <summary>A sentence that offers the nearest known name, or all of them when none is near.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> known) =>
        Nearest(typed, known) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>The known name that was probably meant, or null when none is near.</summary>
    public static string? Nearest(string typed, IReadOnlyCollection<string> known)
    {
        var folded = Fold(typed);
        var nearest = folded.Length > 100 ? null : known.MinBy(name => Distance(folded, name));
        return nearest is not null && IsNear(folded, nearest) ? nearest : null;
    }

    private static bool IsNear(string typed, string name) =>
        Distance(typed, name) <= Math.Min(typed.Length, name.Length) / 3 + 1;

    /// <summary>Levenshtein's distance, a row at a time.</summary>
    private static int Distance(string left, string right)
    {
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        foreach (var letter in left)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= right.Length; j++)
            {
                var replaced = diagonal + (letter == right[j - 1] ? 0 : 1);
                var insertedOrDropped = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(replaced, insertedOrDropped);
            }
        }

        return row[^1];
    }
}
