using System.Net;
using BlackjackCluster.Reports.Pages;
using CsCheck;

namespace BlackjackCluster.Tests.Reports;

public sealed class TemplateTests
{
    [Fact]
    public void Text_stays_text_in_every_part_of_a_page() =>
        Gen.OneOf("<b>", "&amp;", "\"", "'", "é", "−", "+", "\n", "试", "🂡", "@x", new string('a', 3000))
            .Array[1, 8]
            .Select(pieces => string.Concat(pieces))
            .Seeded()
            .Sample(
                text => Assert.Equal(PageOf("TEXT").Replace("TEXT", WebUtility.HtmlEncode(text)), PageOf(text)),
                iter: 100,
                threads: 1
            );

    private static string PageOf(string text)
    {
        var page = new Page(text);
        for (var section = 0; section < 3; section++)
            page.Section(text);
        page.Heading(text);
        page.Text(text);
        page.Figure("figure", "<svg/>", text);
        page.Add(new PagePart.Warning(text));
        page.Add(new PagePart.Listing(text));
        TableCell[] row = [text, new(text, text, IsLabel: true), new(text, text)];
        page.Add(new PagePart.FoldedTable(text, new PagePart.Table(2, [text, text, text], [row])));
        return page.ToString();
    }
}
