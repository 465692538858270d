using System.Net;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>Keeps users' text as text in HTML and SVG.</summary>
internal static class Markup
{
    /// <summary>XML forbids most of these, and a terminal that is shown the file would obey them.</summary>
    public static bool IsUnprintable(char letter) =>
        (char.IsControl(letter) && letter is not ('\n' or '\r' or '\t'))
        || letter >= '\uFFFE'
        || DirectionMarks.Contains(letter);

    public static string Escape(string text)
    {
        var printable = text.Any(IsUnprintable)
            ? string.Concat(text.Select(letter => IsUnprintable(letter) ? '\uFFFD' : letter))
            : text;
        return WebUtility.HtmlEncode(printable);
    }
}
