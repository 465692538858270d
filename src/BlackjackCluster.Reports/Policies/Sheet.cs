using nietras.SeparatedValues;

namespace BlackjackCluster.Reports;

/// <summary>A row that is not blank, with its number as a spreadsheet shows it and its fields trimmed.</summary>
internal sealed record SheetRow(int Line, IReadOnlyList<string> Fields)
{
    /// <summary>Spreadsheets leave out empty fields at the end of a row.</summary>
    public string this[int column] => column >= 0 && column < Fields.Count ? Fields[column] : "";
}

/// <summary>Text as rows of fields.</summary>
internal static class Sheet
{
    /// <summary>Stands for any run of white space, as in a chart typed in an editor.</summary>
    public const char Spaces = ' ';

    public const string Separators = ",;\t| ";

    public static IEnumerable<SheetRow> Rows(string text, char separator) =>
        (separator == Spaces ? Typed(text) : Separated(text, separator)).Where(row =>
            row.Fields.Any(field => field.Length > 0)
        );

    /// <summary>Without the invisible marks that come with pasted text, or the apostrophe that makes a spreadsheet keep 5-8 as text.</summary>
    private static string Clean(string field) =>
        field.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F').Trim('"').TrimStart('\'').Trim();

    private static IEnumerable<SheetRow> Typed(string text)
    {
        using var lines = new StringReader(text);
        for (var number = 1; lines.ReadLine() is { } line; number++)
            yield return new SheetRow(
                number,
                [.. line.Replace('|', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Clean)]
            );
    }

    private static IEnumerable<SheetRow> Separated(string text, char separator)
    {
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true })
            .FromText(text);
        for (var number = 1; reader.MoveNext(); number++)
            yield return new SheetRow(number, Fields(reader.Current));
    }

    private static string[] Fields(SepReader.Row row)
    {
        var fields = new string[row.ColCount];
        for (var column = 0; column < fields.Length; column++)
            fields[column] = Clean(row[column].ToString());
        return fields;
    }
}
