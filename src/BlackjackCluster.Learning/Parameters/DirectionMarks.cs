namespace BlackjackCluster.Learning.Parameters;

/// <summary>Characters such as U+202E, which make a terminal or a browser show what follows in another order.</summary>
internal static class DirectionMarks
{
    public static bool Contains(char letter) =>
        letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public static string Escaped(string text) =>
        text.Any(Contains)
            ? string.Concat(text.Select(letter => Contains(letter) ? $"\\u{(int)letter:x4}" : $"{letter}"))
            : text;
}
