using nietras.SeparatedValues;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Streams rows into a CSV file.</summary>
internal sealed class CsvFile<TRow> : IDisposable
{
    private readonly IReadOnlyList<Column<TRow>> columns;
    private readonly SepWriter csv;
    private readonly string path;
    private bool isWanted;

    public CsvFile(string path, IReadOnlyList<Column<TRow>> columns, bool keepsEmpty)
    {
        this.path = path;
        isWanted = keepsEmpty;
        this.columns = columns;
        csv = Sep.New(',')
            .Writer(options => options with { Escape = true })
            .To(ResultTables.CreateText(path), leaveOpen: false);
        csv.Header.Add(columns.Select(column => column.Name).ToArray());
        csv.Header.Write();
    }

    public void Add(TRow line)
    {
        isWanted = true;
        using var row = csv.NewRow();
        for (var i = 0; i < columns.Count; i++)
        {
            var value = columns[i].Of(line);
            if (value is ISpanFormattable number)
                row[i].Format(number);
            else
                row[i].Set((string?)value ?? "");
        }
    }

    public void Dispose()
    {
        csv.Dispose();
        if (!isWanted)
            File.Delete(path);
    }
}
