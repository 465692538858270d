using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Cluster.Operations.Replies;

/// <summary>Text that reads alike on a terminal, in a log and in pbm.</summary>
internal static class PlainText
{
    /// <summary>Users' text without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        DirectionMarks.Escaped(
            string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '?' : letter))
        );

    /// <summary>
    /// The first <paramref name="textColumns"/> columns are aligned to the left, and the others to the right.
    /// </summary>
    public static string Table(IReadOnlyList<IReadOnlyList<string>> rows, int textColumns = int.MaxValue)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        return string.Join('\n', rows.Select(row => string.Join("  ", row.Select(Padded)).TrimEnd()));

        string Padded(string text, int column) =>
            column < textColumns ? text.PadRight(widths[column]) : text.PadLeft(widths[column]);
    }

    /// <summary>Protobuf has empty text where JSON has null.</summary>
    public static string? OrNull(string text) => text.Length == 0 ? null : text;

    public static string Count(double count) =>
        count switch
        {
            >= 1e12 => $"{count / 1e12:0.##}T",
            >= 1e9 => $"{count / 1e9:0.##}B",
            >= 1e6 => $"{count / 1e6:0.#}M",
            >= 1e4 => $"{count / 1e3:0.#}k",
            _ => $"{count:0}",
        };

    public static string Time(double? seconds) =>
        seconds switch
        {
            null => "-",
            >= 2 * 86400 => $"{seconds / 86400:0.#} days",
            >= 2 * 3600 => $"{seconds / 3600:0.#} h",
            >= 120 => $"{seconds / 60:0} min",
            _ => $"{seconds:0} s",
        };
}
