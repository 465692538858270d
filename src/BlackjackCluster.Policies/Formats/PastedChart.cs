using System.Text.RegularExpressions;

namespace BlackjackCluster.Policies.Formats;

/// <summary>Undoes what a chat window, a README or an East Asian keyboard adds to a policy's text.</summary>
internal static partial class PastedChart
{
    private const int FullWidthOffset = '！' - '!';

    /// <summary>Empties the lines that open and close a Markdown code block, so that rows keep their numbers.</summary>
    public static string WithoutFences(string text) => Fence().Replace(text, "");

    /// <summary>Full-width letters, digits and marks, as the ASCII ones that they stand for.</summary>
    public static string Narrowed(string text) =>
        text.AsSpan().ContainsAnyInRange('！', '～') ? string.Concat(text.Select(Narrowed)) : text;

    private static char Narrowed(char letter) =>
        letter is >= '！' and <= '～' ? (char)(letter - FullWidthOffset) : letter;

    [GeneratedRegex(@"^ {0,3}(?>`{3,}|~{3,})(?> *[A-Za-z0-9]*)[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
