using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>The columns that curves.csv gains for the numbers that commands' generations return.</summary>
internal static class LearnerColumns
{
    /// <summary>A learner that makes up a new name in every generation must not square the file's size.</summary>
    public const int Most = 256;

    private const string Prefix = "train_";

    /// <summary>A header comes first, so this reads the runs of commands once more.</summary>
    public static List<Column<RunPoint>> Of(SweepResults results)
    {
        List<string> names =
        [
            .. results
                .Runs.Where(run => run.Config.Command is not null)
                .SelectMany(run => results.Details(run)?.Curve ?? [])
                .SelectMany(point => point.Metrics)
                .CountBy(metric => metric.Name)
                .OrderByDescending(name => name.Value)
                .ThenBy(name => name.Key, StringComparer.Ordinal)
                .Take(Most)
                .Select(name => name.Key)
                .Order(StringComparer.Ordinal),
        ];
        var taken = ResultColumns.Curves.Select(column => column.Name).ToHashSet();
        return names.ConvertAll(name => new Column<RunPoint>(Heading(name), line => line.Point.ValueOf(name)));

        // A name that is a column already, or that a spreadsheet would take for a formula, gets a prefix.
        string Heading(string name)
        {
            var heading = ResultColumns.IsLikeFormula(name) ? Prefix + name : name;
            while ((heading != name && names.Contains(heading)) || !taken.Add(heading))
                heading = Prefix + heading;
            return heading;
        }
    }
}
