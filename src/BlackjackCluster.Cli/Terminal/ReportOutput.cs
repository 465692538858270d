using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Reports.Pages;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>Shows on a terminal the text and tables that reports have, with signs that scripts can read.</summary>
internal static class ReportOutput
{
    public static void Lines(params IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Console.WriteLine(line.Replace('−', '-').Replace(Numbers.None, "-"));
    }

    /// <summary>The first <paramref name="textColumns"/> columns hold text, and the others numbers.</summary>
    public static void Table(int textColumns, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows) =>
        Lines(PlainText.Table([header, .. rows], textColumns).Split('\n'));

    public static void Write(Page page, string folder)
    {
        ResultsFolder.Write(page, folder, Output.Note);
        Output.Note($"Wrote {Path.Combine(folder, Page.FileName)}");
    }
}
