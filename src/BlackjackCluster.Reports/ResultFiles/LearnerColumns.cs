using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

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
        var reported = names.ToHashSet();
        return
        [
            .. names.Select(name => Column(name, "", number => number.Value)),
            .. names.SelectMany(name =>
                new[]
                {
                    Column(name, "_min", number => number.HasLeast ? number.Least : null),
                    Column(name, "_max", number => number.HasGreatest ? number.Greatest : null),
                }
            ),
        ];

        // A heading that is a column already, or that a spreadsheet would take for a formula, gets a prefix.
        Column<RunPoint> Column(string name, string suffix, Func<NamedNumber, double?> valueOf)
        {
            var heading = (ResultColumns.IsLikeFormula(name) ? Prefix : "") + name + suffix;
            while ((heading != name && reported.Contains(heading)) || !taken.Add(heading))
                heading = Prefix + heading;
            return new(heading, line => line.Point.Number(name) is { } number ? valueOf(number) : null);
        }
    }
}
