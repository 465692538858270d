using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Reports.ResultFiles;

internal sealed record RunNumber(RunPoint Place, NamedNumber Number);

/// <summary>The columns for the numbers that commands' generations return.</summary>
internal sealed class LearnerColumns
{
    /// <summary>A learner that makes up a new name in every generation must not square the size of curves.csv.</summary>
    public const int Most = 256;

    private const string Prefix = ColumnNames.ReportedPrefix;

    /// <summary>The names that are reported most often, which have columns of their own.</summary>
    private readonly SortedSet<string> common;
    private readonly Problem problem;

    /// <summary>A header comes first, so this reads the runs of commands once more.</summary>
    public LearnerColumns(SweepResults results)
    {
        problem = results.Sweep.Problem;
        Dictionary<string, int> counts = [];
        var hasScript = false;
        foreach (var run in results.Runs.Where(run => run.Config.Command is not null))
        {
            var curve = results.Details(run)?.Curve ?? [];

            // Only a script has no point before it has trained.
            hasScript |= curve is [{ Hands: > 0 }, ..];
            foreach (var number in curve.SelectMany(point => point.Metrics))
                counts[number.Name] = counts.GetValueOrDefault(number.Name) + 1;
        }

        var mostReported = counts
            .OrderByDescending(name => name.Value)
            .ThenBy(name => name.Key, StringComparer.Ordinal)
            .Take(Most);
        common = new(mostReported.Select(name => name.Key), StringComparer.Ordinal);
        InSummary = hasScript || results.Sweep.Objective.RankBy is null ? [.. common] : [];
    }

    /// <summary>The names that are columns of runs.csv and summary.csv too, in a sweep with an objective or a script.</summary>
    public IReadOnlyList<string> InSummary { get; }

    /// <summary>The table that has a row for each value of the other names.</summary>
    public IReadOnlyList<Column<RunNumber>> OfRare =>
        [
            new("config", line => line.Place.Run.Config.Id),
            new("seed", line => line.Place.Run.Seed),
            new(problem.Unit, line => line.Place.Point.Hands),
            new("name", line => ResultColumns.InertText(line.Number.Name)),
            new("value", line => line.Number.Value),
            new("min", line => Least(line.Number)),
            new("max", line => Greatest(line.Number)),
        ];

    public bool IsRare(NamedNumber number) => !common.Contains(number.Name);

    /// <summary>What curves.csv gains.</summary>
    public List<Column<RunPoint>> OfCommon()
    {
        var taken = ResultColumns.Curves(problem).Select(column => column.Name).ToHashSet();
        return
        [
            .. common.Select(name => Column(name, "", number => number.Value)),
            .. common.SelectMany(name => new[] { Column(name, "_min", Least), Column(name, "_max", Greatest) }),
        ];

        // A heading that is a column already, or that a spreadsheet would take for a formula, gets a prefix.
        Column<RunPoint> Column(string name, string suffix, Func<NamedNumber, double?> valueOf)
        {
            var heading = (ResultColumns.IsLikeFormula(name) ? Prefix : "") + name + suffix;
            while ((heading != name && common.Contains(heading)) || !taken.Add(heading))
                heading = Prefix + heading;
            return new(heading, line => line.Point.Number(name) is { } number ? valueOf(number) : null);
        }
    }

    private static double? Least(NamedNumber number) => number.HasLeast ? number.Least : null;

    private static double? Greatest(NamedNumber number) => number.HasGreatest ? number.Greatest : null;
}
