using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Grids;

/// <summary>
/// Finds columns beside a chart whose names look like upcards or hands. They spoil its header, and an error about the
/// header alone would not lead the user to them.
/// </summary>
internal static class SideColumns
{
    /// <summary>Refuses a sheet that has a second set of upcards, with numbers under it beside the moves.</summary>
    public static void RefuseValues(Sheet sheet, Reading reading)
    {
        if (!sheet.Rows.Any(row => row.Fields.Count(IsUpcard) >= 2 * Prose.FewestEntries && GridHeader.Is(row)))
            return;
        foreach (var row in sheet.Rows)
        {
            if (row.Fields.Count(IsMove) < Prose.FewestEntries || row.Fields.Count(IsValue) < Prose.FewestEntries)
                continue;
            throw reading.Problems.Fatal(
                sheet.PlaceOf(row),
                $"a block of values, such as {PolicyProblems.Quote(row.Fields.Last(IsValue))}, stands beside the "
                    + "moves. Delete it, or copy the moves to a sheet of their own."
            );
        }

        static bool IsUpcard(string field) => CardWords.Upcard(field) is not null;

        bool IsMove(string field) => reading.Vocabulary.IsCode(field);

        // A single digit may be a move that a legend further down explains.
        bool IsValue(string field) =>
            TypedText.Number(field) is not null && TypedText.SmallInteger(field) is not < 10 && !IsMove(field);
    }

    /// <summary>The problem with a header that numbers columns which hold nothing, or null if it has none.</summary>
    public static string? BlankProblem(SheetRow header, Sheet sheet)
    {
        var used = sheet
            .Rows.Where(row => row.Line > header.Line && !GridHeader.Is(row))
            .SelectMany(row => Enumerable.Range(0, row.Width).Where(column => row[column].Length > 0))
            .ToHashSet();
        var blank = header
            .Fields.Where((name, column) => TypedText.SmallInteger(name) is not null && !used.Contains(column))
            .ToList();
        if (blank.Count == 0 || sheet.Separator == Sheet.Spaces)
            return null;
        return $"the header numbers columns that hold nothing: {string.Join(", ", blank.Take(30))}. "
            + "Delete those that are no part of the chart, and name the others 2 to 10 and A.";
    }
}
