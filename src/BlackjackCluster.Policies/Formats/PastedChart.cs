using System.Text.RegularExpressions;

namespace BlackjackCluster.Policies.Formats;

/// <summary>Undoes what a chat window or a README adds to a policy's text.</summary>
internal static partial class PastedChart
{
    /// <summary>Empties the lines that open and close a Markdown code block, so that rows keep their numbers.</summary>
    public static string WithoutFences(string text) => Fence().Replace(text, "");

    [GeneratedRegex(@"^ {0,3}(?>`{3,}|~{3,})(?> *[A-Za-z0-9]*)[ \t\r]*$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
