using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Tables;

/// <summary>
/// Reads a row per state where no header names the state's columns: keys first, then a move or values.
/// </summary>
internal static class UnnamedColumns
{
    private const int FewestRows = 10;

    /// <summary>False if the sheet is no such table.</summary>
    public static bool TryRead(Sheet sheet, Section section, Reading reading)
    {
        var all = sheet.Rows.Select(row => RecordReader.WithWholeLists(row, sheet.Separator)).ToList();
        var above = all.TakeWhile(row => !StartsWithState(row)).ToList();
        var rows = all.Skip(above.Count).ToList();
        if (
            rows.Count < FewestRows
            || above.Count > PolicyLimits.HeaderRows
            || 2 * rows.Count(StartsWithState) < rows.Count
        )
            return false;

        var width = rows.CountBy(row => row.Width).MaxBy(count => count.Value).Key;
        var typical = rows.FindAll(row => row.Width == width);
        var outcomeColumn = Enumerable
            .Range(1, width - 1)
            .FirstOrDefault(column => typical.Exists(row => IsValue(row[column])), width - 1);

        // pandas numbers its rows in a first column.
        var firstKey = typical.Select((row, index) => row[0] == $"{index}").All(isIndex => isIndex) ? 1 : 0;
        var header = above.LastOrDefault(row => row.Width == width);
        foreach (var row in above.Where(row => row != header))
            reading.Skip(sheet.PlaceOf(row), row.Text);

        var states = new KeyedStates(reading);
        foreach (var row in rows)
        {
            // A move's key may be longer by the second card of an 8,8 that has no quotes.
            var isOfValues = outcomeColumn < width - 1;
            var end = isOfValues ? outcomeColumn : Math.Max(row.Width, width) - 1;
            var outcome = isOfValues ? ValuesOf(row, header, outcomeColumn) : Outcome.OfField(row[end]);
            if (isOfValues && row.Width > width)
                reading.Problems.Add(
                    sheet.PlaceOf(row),
                    $"it has {row.Width} fields, and most rows {width}. Add a header that names the columns."
                );
            else
                states.Add(sheet.PlaceOf(row), section, [.. row.Fields.Take(end).Skip(firstKey)], outcome);
        }

        states.Finish();
        return true;
    }

    /// <summary>A header of unnamed columns starts with a blank, or counts from 0.</summary>
    private static bool StartsWithState(SheetRow row)
    {
        var isNumbering = row.Filled.Select((field, index) => field == $"{index}").All(isIndex => isIndex);
        return row.Width >= 2
            && !isNumbering
            && row[0].Length > 0
            && (StateKey.IsOfState(row[0]) || StateKey.IsOfState(row[1]));
    }

    private static bool IsValue(string field) =>
        TypedText.Number(field) is { } number
        && (number < 0 || !double.IsInteger(number))
        && !HandLabels.IsLabel(field);

    private static Outcome ValuesOf(SheetRow row, SheetRow? header, int first)
    {
        var names = header?.Fields.Take(header.Width).Skip(first).ToList();

        // A header that only numbers all the columns names no action, so the values go by their order.
        if (names is null || names[0] == $"{first}" || names[0] == $"{first - 1}")
            return Outcome.OfList(row.Fields.Take(row.Width).Skip(first));
        var values = names.Select(
            (name, place) => new ActionValue(ColumnNames.ActionOf(name) ?? name, row[first + place])
        );
        return new Outcome("", [.. values], names.TrueForAll(ColumnNames.IsProbability));
    }
}
