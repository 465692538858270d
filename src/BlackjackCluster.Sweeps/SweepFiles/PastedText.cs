using System.Text.RegularExpressions;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Undoes what word processors and web pages do to pasted text.</summary>
internal static partial class PastedText
{
    /// <summary>Cleans a whole file but for what is in straight quotes, and drops blanks at line ends.</summary>
    public static string CleanFile(string text)
    {
        var lines = text.TrimStart('\uFEFF').Split('\n').Select(line => CleanOutsideQuotes(line).TrimEnd());
        return string.Join('\n', lines);
    }

    public static string Clean(string text) =>
        text.Replace("\u200B", "")
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ')
            .Replace('\u2212', '-')
            .Replace('\u2013', '-')
            .Replace("\u2026", "..")
            .Replace('\u201C', '"')
            .Replace('\u201D', '"')
            .Replace('\u2018', '\'')
            .Replace('\u2019', '\'');

    /// <summary>Splitting keeps the quoted parts, at the odd places.</summary>
    private static string CleanOutsideQuotes(string line) =>
        string.Concat(QuotedText().Split(line).Select((part, place) => place % 2 == 0 ? Clean(part) : part));

    [GeneratedRegex("""(?<=^|[\s\[{,:])("(?>[^"\\]+|\\.)*"|'(?>[^']+|'')*')""")]
    private static partial Regex QuotedText();
}
