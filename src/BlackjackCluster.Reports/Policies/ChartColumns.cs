using BlackjackCluster.Game;

namespace BlackjackCluster.Reports;

/// <summary>A line of a chart: its label, its entry for each upcard from 2 on, the field right after the last of those, and all its other fields.</summary>
internal sealed record ChartLine(
    string Label,
    IReadOnlyList<string> Entries,
    string AfterEntries,
    IReadOnlyList<string> Others
);

/// <summary>Where the header of a strategy chart puts the hand and each upcard.</summary>
internal sealed class ChartColumns
{
    /// <summary>A row with this many upcards or entries was meant as part of the chart.</summary>
    public const int Most = 7;

    private readonly char separator;
    private readonly int[] upcardColumns;
    private readonly int labelColumn,
        width;

    public ChartColumns(SheetRow header, char separator, PolicyProblems problems)
    {
        this.separator = separator;
        var fields = header.Fields.Reverse().SkipWhile(field => field.Length == 0).Reverse().ToList();
        if (separator == Sheet.Spaces)
            fields.RemoveAll(field => ChartLabels.Card(field) is null);
        if (fields.TrueForAll(field => ChartLabels.Card(field) is not null))
            fields.Insert(0, "");
        var cards = fields.ConvertAll(ChartLabels.Card);
        upcardColumns = [.. Enumerable.Range(Cards.Lowest, Cards.Values).Select(card => cards.IndexOf(card))];
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            if (cards.Count(other => other == card) is not 1 and var count)
                problems.Add(
                    header,
                    $"the header has {count} columns for the upcard {Cards.Name(card)}. Give it one each for 2 to 10 and A."
                );
        }

        problems.ThrowIfAny();
        var others = Enumerable.Range(0, fields.Count).Where(column => cards[column] is null).ToList();
        var named = others.Where(column => NamesHands(fields[column])).ToList();
        labelColumn =
            named.Count == 1 ? named[0] : others.LastOrDefault(column => column < upcardColumns.Min(), others[0]);
        width = fields.Count;
    }

    public static bool IsHeader(SheetRow row) =>
        row.Fields.Select(ChartLabels.Card).OfType<int>().Distinct().Count() >= Most;

    public ChartLine Split(SheetRow row)
    {
        List<string> fields = [.. row.Fields];

        // The label's own spaces, or the comma of an 8,8 that was typed without quotes, have cut it into several fields.
        var pieces =
            separator == Sheet.Spaces ? LabelWords(fields)
            : separator == ','
            && fields.Count > width
            && ChartLabels.Card(row[labelColumn]) is not null
            && char.IsAsciiLetterOrDigit(row[labelColumn + 1].FirstOrDefault())
            && ChartCode.Parse(row[labelColumn + 1]) is null
            && ChartLabels.Rows($"{row[labelColumn]},{row[labelColumn + 1]}", HandGroup.Hard).Count > 0
                ? 2
            : 1;
        if (pieces > 1)
            fields =
            [
                .. fields[..labelColumn],
                string.Join(separator, fields.GetRange(labelColumn, pieces)),
                .. fields[(labelColumn + pieces)..],
            ];
        var whole = row with { Fields = fields };
        return new ChartLine(
            whole[labelColumn],
            [.. upcardColumns.Select(column => whole[column])],
            whole[upcardColumns.Max() + 1],
            [
                .. fields.Where(
                    (field, column) => field.Length > 0 && column != labelColumn && !upcardColumns.Contains(column)
                ),
            ]
        );
    }

    private static bool NamesHands(string field) =>
        ChartLabels.Section(field) is not null
        || Spelling.Fold(field) is "hand" or "player" or "total" or "player hand" or "your hand";

    private static int LabelWords(List<string> words)
    {
        var beforeEntries = words.FindIndex(1, word => ChartCode.Parse(word) is not null) is >= 0 and var first
            ? first
            : words.Count;

        // The longest start that names a hand, so that a row of unknown entries is not taken for a note.
        return Enumerable
            .Range(1, Math.Min(beforeEntries, 5))
            .LastOrDefault(
                count =>
                    ChartLabels.Rows(string.Join(' ', words[..count]), HandGroup.Hard).Count > 0
                    && words.Count - count >= Most,
                beforeEntries
            );
    }
}
