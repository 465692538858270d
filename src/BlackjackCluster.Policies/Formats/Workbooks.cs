using System.Globalization;
using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using ExcelDataReader;

namespace BlackjackCluster.Policies.Formats;

/// <summary>Reads the values of an Excel workbook's sheets. No formula or macro is run.</summary>
internal static class Workbooks
{
    // ExcelDataReader asks for code page 1252, which .NET has only once it is registered.
    static Workbooks() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<(string Name, Sheet Sheet)> Read(byte[] bytes, string path, Reading reading)
    {
        try
        {
            using var book = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            return Sheets(book, path, reading);
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library meets a damaged file with errors of many kinds.
            throw new BadInputException(
                $"{path}: this is no Excel workbook that can be read. "
                    + $"Save it as .xlsx with no password, or as CSV. {error.Message}"
            );
        }
    }

    private static List<(string Name, Sheet Sheet)> Sheets(IExcelDataReader book, string path, Reading reading)
    {
        var wanted = reading.Options.Sheets;
        List<(string Name, Sheet Sheet)> sheets = [];
        List<string> names = [];
        long cells = 0;
        for (var more = book.ResultsCount > 0; more; more = book.NextResult())
        {
            names.Add(book.Name);
            if (wanted.Count > 0 && !wanted.Contains(book.Name, StringComparer.OrdinalIgnoreCase))
                continue;
            if (wanted.Count == 0 && book.VisibleState is "hidden" or "veryhidden")
            {
                reading.Skip(new Place(path, "hidden sheet"), book.Name);
                continue;
            }

            var source = book.ResultsCount == 1 ? path : $"{path}, sheet {PolicyProblems.Quote(book.Name)}";
            cells += (long)book.RowCount * book.FieldCount;
            if (book.RowCount > PolicyLimits.Rows || cells > PolicyLimits.WorkbookCells)
            {
                throw new BadInputException(
                    $"{source}: it reaches row {book.RowCount:N0} and column {book.FieldCount:N0}, where a row counts "
                        + "even if it is only formatted. Delete the rows and columns beyond the policy, since "
                        + $"a workbook has at most {PolicyLimits.WorkbookCells:N0} cells, "
                        + $"and {PolicyLimits.Rows:N0} rows in a sheet."
                );
            }

            sheets.Add((book.Name, Sheet.Of(source, Sheet.NoSeparator, Rows(book, reading.Vocabulary))));
        }

        if (wanted.Except(names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
        {
            var present = string.Join(", ", names.Take(20).Select(PolicyProblems.Quote));
            throw new BadInputException($"{path}: it has no sheet {PolicyProblems.Quote(absent)}, only {present}.");
        }

        return sheets;
    }

    private static List<string[]> Rows(IExcelDataReader book, Vocabulary vocabulary)
    {
        List<string[]> rows = [];
        while (book.Read())
            rows.Add([.. Enumerable.Range(0, book.FieldCount).Select(column => Text(book, column))]);

        // Valid merged ranges do not overlap, so they cover no more cells than the sheet has.
        var room = (long)rows.Count * book.FieldCount;
        foreach (var merged in book.MergeCells ?? [])
        {
            room -= Spread(merged, rows, vocabulary);
            if (room < 0)
                throw new InvalidDataException("Its merged cells overlap.");
        }

        return rows;
    }

    /// <summary>A move in merged cells holds for each of them. Returns how many those are.</summary>
    private static int Spread(CellRange merged, List<string[]> rows, Vocabulary vocabulary)
    {
        var top = rows.ElementAtOrDefault(merged.FromRow) ?? [];
        var entry = top.ElementAtOrDefault(merged.FromColumn) ?? "";

        // With no hand to its left, "Split" is a heading.
        if (!vocabulary.IsCode(entry) || !top.Take(merged.FromColumn).Any(HandLabels.IsLabel))
            return 0;
        var width = Math.Clamp(merged.ToColumn + 1, merged.FromColumn, top.Length) - merged.FromColumn;
        var covered = rows.Take(merged.ToRow + 1).Skip(merged.FromRow).ToList();
        foreach (var row in covered)
            Array.Fill(row, entry, merged.FromColumn, width);
        return covered.Count * Math.Max(width, 1);
    }

    /// <summary>
    /// A date stays one, so that a 5-8 which became the 8th of May is refused. A failed formula has no value, and must
    /// not pass for a blank.
    /// </summary>
    private static string Text(IExcelDataReader book, int column) =>
        book.GetValue(column) switch
        {
            DateTime date => date.ToString("dd-MMM", CultureInfo.InvariantCulture),
            null when book.GetCellError(column) is { } error => $"#{error}!",
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
