using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Grids;
using BlackjackCluster.Policies.Tables;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Readers;

/// <summary>Tells a sheet's layout, and hands it to the reader of that layout.</summary>
internal sealed class SheetReader(Reading reading)
{
    /// <summary>The cell table's rows so far, if there are any.</summary>
    public CellTableReader? CellTable { get; private set; }

    /// <summary>Reads one of several ways to cut the same text into fields. False if none has a known layout.</summary>
    public bool TryRead(IEnumerable<Sheet> candidates, Section section)
    {
        // The separator is the one under which a header appears, so a title's commas or decimal commas cannot mislead.
        List<Sheet> headless = [];
        foreach (var candidate in candidates)
        {
            var sheet = Upright(candidate with { Rows = [.. candidate.Rows.Select(Uncommented).OfType<SheetRow>()] });
            if (TryReadByHeader(sheet, section))
                return true;
            headless.Add(sheet);
        }

        if (headless.Find(GridReader.IsHeadless) is { } grid)
        {
            GridReader.ReadHeadless(grid, section, reading);
            return true;
        }

        // Commas and spaces also occur within keys and numbers, so they come last.
        return headless
            .OrderBy(sheet => sheet.Separator is ',' or Sheet.Spaces)
            .Any(sheet => UnnamedColumns.TryRead(sheet, section, reading));
    }

    /// <summary>
    /// Transposes a sheet with a column for each state, which is how pandas writes a dictionary of states.
    /// </summary>
    private static Sheet Upright(Sheet sheet) =>
        sheet.Rows.Count is > 1 and <= 8 && sheet.Rows.All(row => row.Fields.Count > 100) ? sheet.Transposed() : sheet;

    /// <summary>
    /// Returns null for a comment. A row that starts with # is kept if it is a header, as NumPy writes them, or a
    /// heading, as in Markdown.
    /// </summary>
    private static SheetRow? Uncommented(SheetRow row)
    {
        if (!row[0].StartsWith('#') || FormulaError.Starts(row[0]))
            return row;
        var bare = row with { Fields = [row[0].TrimStart('#', ' '), .. row.Fields.Skip(1)] };
        var isHeader = CellTableHeader.Is(bare) || GridHeader.Is(bare) || RecordReader.IsHeader(bare);
        return isHeader || Section.OfHeading(bare.Text) is not null ? bare : null;
    }

    /// <summary>
    /// Commas also cut a row such as <c>2,2;3,3;4,4</c>, and leave its real separators within the fields.
    /// </summary>
    private static bool IsCutWrongly(SheetRow row) => row.Fields.Count(field => field.AsSpan().ContainsAny(";|\t")) > 2;

    private bool TryReadByHeader(Sheet sheet, Section section)
    {
        foreach (var row in sheet.Rows.Take(PolicyLimits.HeaderRows).Where(row => !IsCutWrongly(row)))
        {
            if (CellTableHeader.Is(row))
                (CellTable ??= new CellTableReader(reading)).Read(sheet, row);
            else if (GridHeader.Is(row))
                GridReader.Read(sheet, section, reading);
            else if (RecordReader.IsHeader(row))
                new RecordReader(sheet, row, reading).Read(section);
            else
                continue;
            return true;
        }

        return false;
    }
}
