namespace BlackjackCluster.Policies;

/// <summary>A row that is not blank, with its number as a spreadsheet shows it and its fields trimmed.</summary>
internal sealed record SheetRow(int Line, IReadOnlyList<string> Fields)
{
    /// <summary>The number of fields up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            var width = Fields.Count;
            while (width > 0 && Fields[width - 1].Length == 0)
                width--;
            return width;
        }
    }

    public IEnumerable<string> Filled => Fields.Where(typed => typed.Length > 0);

    public string Text => string.Join(' ', Filled);

    /// <summary>Spreadsheets leave out empty fields at the end of a row.</summary>
    public string this[int column] => column >= 0 && column < Fields.Count ? Fields[column] : "";

    /// <summary>The row with several fields made one again, after a separator within it has cut it.</summary>
    public SheetRow Joined(int column, int pieces, char separator)
    {
        var joined = string.Join(separator, Fields.Skip(column).Take(pieces));
        return this with { Fields = [.. Fields.Take(column), joined, .. Fields.Skip(column + pieces)] };
    }
}

/// <summary>Rows of fields, from text, a workbook or a list of records.</summary>
internal sealed record Sheet(string Source, char Separator, IReadOnlyList<SheetRow> Rows)
{
    /// <summary>Stands for any run of white space, as in a chart typed in an editor.</summary>
    public const char Spaces = ' ';

    /// <summary>The separator of a sheet whose fields were never joined as text.</summary>
    public const char NoSeparator = '\0';

    private string RowWord { get; init; } = "row";

    public static Sheet Of(string source, char separator, IEnumerable<IEnumerable<string>> rows)
    {
        var numbered = rows.Select((fields, index) => new SheetRow(index + 1, [.. fields.Select(Clean)]));
        return new Sheet(source, separator, [.. numbered.Where(row => row.Width > 0)]);
    }

    public Place PlaceOf(SheetRow row) => new(Source, $"{RowWord} {row.Line}");

    public Sheet Transposed()
    {
        var columns = Enumerable.Range(0, Rows.Max(row => row.Width));
        return Of(Source, NoSeparator, columns.Select(column => Rows.Select(row => row[column]))) with
        {
            RowWord = "column",
        };
    }

    /// <summary>The sheet between two columns, with its rows' numbers kept.</summary>
    public Sheet Columns(int first, int end)
    {
        var rows = Rows.Select(row => row with { Fields = [.. row.Fields.Take(end).Skip(first)] });
        return this with { Rows = [.. rows.Where(row => row.Width > 0)] };
    }

    /// <summary>
    /// Without the invisible marks that come with pasted text, Markdown's bold, or the apostrophe that makes a
    /// spreadsheet keep 5-8 as text.
    /// </summary>
    private static string Clean(string field)
    {
        var text = field.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F').Replace("**", "");

        // A formula such as ="5-8" keeps text too.
        return (text.StartsWith("=\"", StringComparison.Ordinal) ? text[1..] : text).Trim('"').Trim('\'').Trim();
    }
}
