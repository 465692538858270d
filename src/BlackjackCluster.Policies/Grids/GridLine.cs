using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Grids;

/// <summary>A row of a chart, cut up as its header says.</summary>
/// <param name="Label">Its hand, or its upcard where the columns are hands.</param>
/// <param name="Entries">One for each of the header's columns.</param>
/// <param name="AfterEntries">The field right after the last entry, unless the header has a name for it.</param>
/// <param name="Others">Its other fields, such as a legend beside the chart.</param>
internal sealed record GridLine(
    string Label,
    IReadOnlyList<string> Entries,
    string AfterEntries,
    IReadOnlyList<string> Others
)
{
    private const int MostLabelWords = 5;

    public static GridLine Of(SheetRow row, GridHeader header, char separator, Vocabulary vocabulary)
    {
        // The label's own spaces, or the comma of an 8,8 that was typed without quotes, have cut it into several
        // fields.
        var pieces = separator switch
        {
            Sheet.Spaces => LabelWords(row, header, vocabulary),
            ',' => LabelPieces(row, header, vocabulary),
            _ => 1,
        };
        var whole = pieces > 1 ? row.Joined(header.LabelColumn, pieces, separator) : row;
        var columns = header.Columns.Select(column => column.Column).ToList();
        var others = whole.Fields.Where(
            (field, column) => field.Length > 0 && column != header.LabelColumn && !columns.Contains(column)
        );
        var after = whole[columns[^1] + 1];
        var isNamed = columns[^1] + 1 < header.Width && !vocabulary.IsCode(after);
        return new GridLine(
            whole[header.LabelColumn],
            [.. columns.Select(column => whole[column])],
            isNamed || columns[^1] + 1 == header.LabelColumn ? "" : after,
            [.. others]
        );
    }

    private static int LabelPieces(SheetRow row, GridHeader header, Vocabulary vocabulary)
    {
        // Where entries are numbers, only the row's length tells one from a label's second card.
        var second = row[header.LabelColumn + 1];
        var hasNumbers = TypedText.Number(row[row.Width - 1]) is not null;
        var mostPieces = hasNumbers || vocabulary.IsCode(second) ? 1 + row.Width - header.Width : 3;
        for (var pieces = Math.Min(mostPieces, 3); pieces > 1; pieces--)
        {
            var parts = row.Fields.Skip(header.LabelColumn).Take(pieces).ToList();
            var hands = HandLabels.Rows(string.Join(',', parts), HandGroup.Hard);
            if (parts.TrueForAll(part => part.Length > 0) && hands is [{ Group: not HandGroup.Hard }, ..])
                return pieces;
        }

        return 1;
    }

    /// <summary>
    /// The start of the row that names a hand and leaves a row's worth of entries. Failing that, all before the first
    /// known entry.
    /// </summary>
    private static int LabelWords(SheetRow row, GridHeader header, Vocabulary vocabulary)
    {
        var words = row.Fields;
        var spare = words.Count - header.Columns.Count;
        var beforeEntries = 1 + words.Skip(1).TakeWhile(word => !vocabulary.IsCode(word)).Count();

        // The S of "17 S" is an entry, and not the mark of a soft hand.
        var mostWords = TypedText.Number(words[^1]) is null ? beforeEntries : Math.Max(spare, 1);
        var unknownLabel = Prose.CouldBeEntries(words, vocabulary)
            ? Math.Clamp(spare, 1, beforeEntries)
            : beforeEntries;
        var counts = Enumerable.Range(1, Math.Min(mostWords, MostLabelWords));
        return counts.LastOrDefault(
            count =>
                words.Count - count >= Prose.FewestEntries && HandLabels.IsLabel(string.Join(' ', words.Take(count))),
            unknownLabel
        );
    }
}
