using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Tables;

/// <summary>Finds the parts of JSON and YAML that are really rows and columns, or an array.</summary>
internal static class TreeTables
{
    /// <summary>
    /// The rows of a list of records, of a list of rows, or of a map of columns. Null for anything else.
    /// </summary>
    public static IEnumerable<IEnumerable<string>>? Rows(Tree tree) =>
        tree switch
        {
            Tree.List { Items: [Tree.Map, ..] } list => OfRecords(list),
            Tree.List list when list.Items.All(item => item is Tree.List) => list.Items.Select(Texts),
            Tree.Map map => OfLabelledRows(map) ?? OfColumns(map),
            _ => null,
        };

    /// <summary>Lists of numbers, nested evenly three or more deep.</summary>
    public static NumberArray? Array(Tree tree)
    {
        List<int> shape = [];
        List<Tree> level = [tree];
        while (level[0] is Tree.List { Items.Count: > 0 } first)
        {
            if (!level.TrueForAll(node => node is Tree.List list && list.Items.Count == first.Items.Count))
                return null;
            shape.Add(first.Items.Count);
            level = [.. level.SelectMany(Items)];
        }

        if (shape.Count < 3)
            return null;
        var numbers = level.ConvertAll(node =>
            TypedText.IsBlank(node.AsText()) ? double.NaN : TypedText.Value(node.AsText())
        );
        return numbers.Contains(null) ? null : new NumberArray([.. shape], [.. numbers.OfType<double>()]);
    }

    /// <summary>The items of a list, or the values of a map.</summary>
    private static IEnumerable<Tree> Items(Tree tree) =>
        tree switch
        {
            Tree.List list => list.Items,
            Tree.Map map => map.Fields.Select(field => field.Value),
            _ => [],
        };

    private static IEnumerable<string> Texts(Tree tree) => Items(tree).Select(item => item.AsText());

    private static List<IEnumerable<string>>? OfRecords(Tree.List list)
    {
        if (!list.Items.All(item => item is Tree.Map))
            return null;
        var records = list
            .Items.Select(item => Flattened((Tree.Map)item).ToLookup(field => field.Key, field => field.Text))
            .ToList();
        var header = new SheetRow(0, [.. records.SelectMany(record => record.Select(field => field.Key)).Distinct()]);
        var isTable =
            header.Fields.Count < 100 && records.TrueForAll(record => record.All(field => field.Count() == 1));
        if (!isTable || !header.Fields.Any(name => ColumnNames.RoleOf(name) is ColumnRole.Hand or ColumnRole.State))
            return null;
        return
        [
            header.Fields,
            .. records.Select(record => header.Fields.Select(name => record[name].FirstOrDefault(""))),
        ];
    }

    private static IEnumerable<(string Key, string Text)> Flattened(Tree.Map map) =>
        map.Fields.SelectMany(field =>
            field.Value is Tree.Map inner ? Flattened(inner) : [(field.Key, field.Value.AsText())]
        );

    /// <summary>A list of rows with the labels of its rows and columns beside it, as in pandas' split form.</summary>
    private static IEnumerable<IEnumerable<string>>? OfLabelledRows(Tree.Map map)
    {
        var labels = Find(map, "index", ColumnRole.Hand);
        var names = Find(map, "columns", ColumnRole.Upcard);
        var data = Find(map, "data", ColumnRole.Action);
        if (
            map.Fields.Count != 3
            || labels is null
            || names is null
            || data?.Items is not [Tree.List, ..]
            || labels.Items.Count != data.Items.Count
        )
            return null;
        var rows = Texts(labels).Zip(data.Items, (label, row) => Texts(row).Prepend(label));
        return rows.Prepend(Texts(names).Prepend(""));
    }

    private static Tree.List? Find(Tree.Map map, string key, ColumnRole role) =>
        map.Fields.FirstOrDefault(field => field.Key == key || ColumnNames.RoleOf(field.Key) == role).Value
        as Tree.List;

    /// <summary>A column under each name, as a list or keyed by the rows' numbers.</summary>
    private static IEnumerable<IEnumerable<string>>? OfColumns(Tree.Map map)
    {
        if (map.Fields.Count > 100)
            return null;
        var header = new SheetRow(0, [.. map.Fields.Select(field => field.Key)]);
        var hasHands = header.Fields.Any(name => ColumnNames.RoleOf(name) == ColumnRole.Hand);
        if (!RecordReader.IsHeader(header) && !(hasHands && Grids.GridHeader.Is(header)))
            return null;
        var columns = map.Fields.Select(field => Texts(field.Value).ToList()).ToList();
        var rowKeys = map.Fields.Select(field =>
            field.Value is Tree.Map inner ? string.Join('\n', inner.Fields.Select(row => row.Key)) : ""
        );
        if (
            columns.Exists(column => column.Count == 0 || column.Count != columns[0].Count)
            || rowKeys.Distinct().Count() > 1
        )
            return null;
        return Enumerable
            .Range(0, columns[0].Count)
            .Select(row => columns.Select(column => column[row]))
            .Prepend(header.Fields);
    }
}
