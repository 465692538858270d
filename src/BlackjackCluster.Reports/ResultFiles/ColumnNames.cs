namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>
/// Keeps the headings of runs.csv and summary.csv distinct. A param always keeps its name. A column that bjc has gained
/// since a sweep could first use that name gives way to it, and a reported number gives way to both.
/// </summary>
internal static class ColumnNames
{
    public const string ReportedPrefix = "train_";
    private const string OwnPrefix = "bjc_";

    /// <summary>bjc's own columns, and then those of the params.</summary>
    public static List<Column<TRow>> Joined<TRow>(IEnumerable<Column<TRow>> own, IEnumerable<Column<TRow>> parameters)
    {
        var ofParams = parameters.ToList();
        var taken = ofParams.Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. own.Select(column => column with { Name = Free(column.Name, OwnPrefix, taken.Contains) }),
            .. ofParams,
        ];
    }

    /// <summary>A heading for each reported number that is free both by itself and with each of the suffixes.</summary>
    public static List<(string Name, string Heading)> OfReported(
        IEnumerable<string> names,
        IEnumerable<string> otherColumns,
        IReadOnlyList<string> suffixes
    )
    {
        var taken = otherColumns.ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<(string, string)> headings = [];
        foreach (var name in names)
        {
            var inert = ResultColumns.IsLikeFormula(name) ? ReportedPrefix + name : name;
            var heading = Free(inert, ReportedPrefix, heading => taken.Overlaps(WithSuffixes(heading)));
            taken.UnionWith(WithSuffixes(heading));
            headings.Add((name, heading));
        }

        return headings;

        IEnumerable<string> WithSuffixes(string heading) =>
            suffixes.Select(suffix => $"{heading}_{suffix}").Append(heading);
    }

    private static string Free(string name, string prefix, Func<string, bool> isTaken) =>
        isTaken(name) ? Free(prefix + name, prefix, isTaken) : name;
}
