using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Grids;

/// <summary>Cuts a sheet whose blocks stand side by side into one sheet for each.</summary>
internal static class GridPanes
{
    public static IEnumerable<Sheet> Of(Sheet sheet)
    {
        // Blocks that probability a column stand above each other.
        List<int> ends = [];
        foreach (var (first, end) in sheet.Rows.SelectMany(RunsOfUpcards).Order())
        {
            if (ends.Count > 0 && first < ends[^1])
                ends[^1] = Math.Max(ends[^1], end);
            else
                ends.Add(end);
        }

        if (ends.Count < 2 || sheet.Separator == Sheet.Spaces)
            return [sheet];
        ends[^1] = int.MaxValue;
        return ends.Prepend(0).Zip(ends, sheet.Columns);
    }

    private static IEnumerable<(int First, int End)> RunsOfUpcards(SheetRow row)
    {
        HashSet<int> cards = [];
        var first = 0;
        for (var column = 0; column <= row.Fields.Count; column++)
        {
            if (CardWords.Upcard(row[column]) is { } card)
            {
                cards.Add(card);
                continue;
            }

            if (cards.Count >= Prose.FewestEntries)
                yield return (first, column);
            cards.Clear();
            first = column + 1;
        }
    }
}
