namespace BlackjackCluster.Reports.Pages;

/// <summary>What a page is made of. Templates/Report.cshtml has the markup of each kind.</summary>
internal abstract record PagePart
{
    internal sealed record Section(string Id, string Text) : PagePart;

    internal sealed record Heading(string Text) : PagePart;

    internal sealed record Paragraph(string Text) : PagePart;

    internal sealed record Warning(string Text) : PagePart;

    internal sealed record Listing(string Text) : PagePart;

    /// <summary>A phone shows <paramref name="NarrowSvg"/> if there is one, and else scrolls sideways.</summary>
    internal sealed record Figure(string FileName, string Svg, string Caption, string? NarrowSvg) : PagePart;

    /// <summary>A table whose first <paramref name="TextColumns"/> columns hold text, and the others numbers.</summary>
    internal sealed record Table(int TextColumns, IReadOnlyList<string> Header, IReadOnlyList<TableCell[]> Rows)
        : PagePart
    {
        public static Table Of(int textColumns, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
            new(textColumns, [.. header], [.. rows.Select(row => row.Select(text => new TableCell(text)).ToArray())]);
    }

    /// <summary>A table that shows once its summary is clicked.</summary>
    internal sealed record FoldedTable(string Summary, Table Content) : PagePart;
}

/// <summary>A cell of a table, with a note in small print under it. A label may wrap.</summary>
internal sealed record TableCell(string Text, string? Note = null, bool IsLabel = false)
{
    public static implicit operator TableCell(string text) => new(text);
}
