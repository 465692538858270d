using nietras.SeparatedValues;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Streams rows into a CSV file, which appears when it is committed.</summary>
internal sealed class CsvFile<TRow> : IDisposable
{
    private readonly IReadOnlyList<Column<TRow>> columns;
    private readonly PendingFile file;
    private readonly SepWriter csv;

    public CsvFile(string path, IReadOnlyList<Column<TRow>> columns)
    {
        this.columns = columns;
        file = new PendingFile(path);
        csv = Sep.New(',').Writer(options => options with { Escape = true }).To(file.Writer, leaveOpen: true);
        csv.Header.Add(columns.Select(column => column.Name).ToArray());
        csv.Header.Write();
    }

    public void Add(TRow line)
    {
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

    public void Commit() => file.Commit();

    public void Dispose()
    {
        csv.Dispose();
        file.Dispose();
    }
}
