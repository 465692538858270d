using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Grids;

/// <summary>Where a header of a chart puts the rows' labels and their entries.</summary>
/// <param name="LabelColumn">The column of the rows' labels.</param>
/// <param name="Columns">Each column of entries, with its name as typed.</param>
/// <param name="NamesHands">Whether the columns are hands, so that the rows are upcards.</param>
/// <param name="Width">The number of the header's fields.</param>
internal sealed record GridHeader(
    int LabelColumn,
    IReadOnlyList<(int Column, string Name)> Columns,
    bool NamesHands,
    int Width
)
{
    public const string UpcardsFlag = "Give --upcards 2-A if the ace comes last, or --upcards A-10 if it comes first.";

    /// <summary>The header as it was typed, unless it is assumed.</summary>
    public SheetRow? Row { get; private init; }

    public static bool Is(SheetRow row) =>
        row.Fields.Count >= Prose.FewestEntries
        && (
            HasHands(row) || row.Fields.Select(CardWords.Upcard).OfType<int>().Distinct().Count() >= Prose.FewestEntries
        );

    /// <summary>The header of a chart that has none: a label, and then the upcards in the user's order.</summary>
    public static GridHeader Assumed(int labelColumn, IReadOnlyList<int> upcards) =>
        new(
            labelColumn,
            [.. upcards.Select((card, place) => (labelColumn + 1 + place, Cards.Name(card)))],
            NamesHands: false,
            labelColumn + 1 + upcards.Count
        );

    public static GridHeader Of(SheetRow row, Sheet sheet, Reading reading)
    {
        var place = sheet.PlaceOf(row);
        var namesHands = HasHands(row);
        Func<string, bool> isName = namesHands ? HandLabels.IsLabel : field => CardWords.Upcard(field) is not null;
        var fields = row.Fields.Take(row.Width).ToList();
        if (!namesHands && fields.Contains("0"))
            fields = WithUpcardsForIndices(fields, row, sheet, reading);
        if (sheet.Separator == Sheet.Spaces)
            fields.RemoveAll(field => !isName(field));
        if (fields.TrueForAll(field => isName(field)))
            fields.Insert(0, "");

        List<(int Column, string Name)> columns = [.. fields.Index().Where(field => isName(field.Item))];
        if (!namesHands)
            CheckUpcards([.. columns.Select(column => column.Name)], row, sheet, reading.Problems);
        var others = Enumerable.Range(0, fields.Count).Where(column => !isName(fields[column])).ToList();
        var named = others.FindAll(column => ColumnNames.RoleOf(fields[column]) == ColumnRole.Hand);
        var nearest = others.LastOrDefault(column => column < columns[0].Column, others[0]);
        if (namesHands)
        {
            // A hand that is not understood keeps its column, and is refused with its entries.
            columns = [.. fields.Index().Skip(nearest + 1).Where(field => field.Item.Length > 0)];
            return new GridHeader(nearest, columns, namesHands, fields.Count) { Row = row };
        }

        return new GridHeader(named.Count == 1 ? named[0] : nearest, columns, namesHands, fields.Count);
    }

    /// <summary>Whether the row is of labels, and enough of them are no upcards.</summary>
    private static bool HasHands(SheetRow row)
    {
        var labels = row.Fields.Where(HandLabels.IsLabel).ToList();
        return labels.Count >= row.Filled.Count() - 2
            && labels.Distinct().Count(label => CardWords.Upcard(label) is null) >= Prose.FewestEntries;
    }

    /// <summary>Columns that are numbered from 0 do not say which is the ace.</summary>
    private static List<string> WithUpcardsForIndices(List<string> fields, SheetRow row, Sheet sheet, Reading reading)
    {
        var place = sheet.PlaceOf(row);
        var indices = fields.Skip(fields.IndexOf("0")).ToList();
        if (
            indices.Count is not (10 or 11)
            || !indices.Select((name, index) => name == $"{index}").All(isIndex => isIndex)
        )
            throw reading.Problems.Fatal(
                place,
                SideColumns.BlankProblem(row, sheet) ?? "the header has a column 0. Name the upcards 2 to 10 and A."
            );
        var upcards = reading.Options.Upcards
            ?? throw reading.Problems.Fatal(place, $"the columns are numbered from 0. {UpcardsFlag}");
        var labels = fields.SkipLast(upcards.Count).Select(field => field == "0" ? "" : field);
        return [.. labels, .. upcards.Select(Cards.Name)];
    }

    private static void CheckUpcards(List<string> names, SheetRow row, Sheet sheet, PolicyProblems problems)
    {
        var place = sheet.PlaceOf(row);
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            // A ten and the faces may each have a column.
            var own = names.FindAll(name => CardWords.Upcard(name) == card);
            if (own.Count == 1 || (card == 10 && own.Count > 1 && own.Distinct().Count() == own.Count))
                continue;
            if (own.Count > 1 && SideColumns.BlankProblem(row, sheet) is { } blank)
                throw problems.Fatal(place, blank);
            problems.Add(
                place,
                $"the header has {own.Count} columns for the upcard {Cards.Name(card)}. "
                    + "Give it one each for 2 to 10 and A."
            );
        }

        problems.ThrowIfAny();
    }
}
