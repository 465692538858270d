using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Writes the CSV files of a results folder.</summary>
internal static class ResultTables
{
    public const string Failures = "failures.csv";

    private const string Summary = "summary.csv";

    public static SweepSummary Write(SweepResults results, string directory)
    {
        using var runs = Create("runs.csv", ResultColumns.Runs(results.Sweep));
        using var timings = Create("timings.csv", ResultColumns.Timings);
        using var curves = Create<RunPoint>("curves.csv", [.. ResultColumns.Curves, .. LearnerColumns.Of(results)]);
        using var configs = Create(Summary, ResultColumns.Summary(results.Sweep));
        using var failures = Create(Failures, ResultColumns.Failures);
        var summary = SweepSummary.Of(results, AddRun);
        foreach (var config in summary.Configs)
            configs.Add(config);

        timings.Commit();
        curves.Commit();
        configs.Commit();
        if (summary.Configs.Any(config => config.Failures.Count > 0))
            failures.Commit();
        else
            RemoveFailures(directory);
        runs.Commit();
        return summary;

        CsvFile<TRow> Create<TRow>(string name, IReadOnlyList<Column<TRow>> columns) =>
            new(Path.Combine(directory, name), columns);

        void AddRun(RunResult run, RunDetails? details)
        {
            var line = new DetailedRun(run, details);
            runs.Add(line);
            timings.Add(line);
            if (details?.Failure is not null)
                failures.Add(line);
            foreach (var point in details?.Curve ?? [])
                curves.Add(new RunPoint(run, point));
        }
    }

    /// <summary>Removes an earlier export's failures. A file of that name with another header is the user's.</summary>
    public static void RemoveFailures(string directory)
    {
        var path = Path.Combine(directory, Failures);
        var header = string.Join(',', ResultColumns.Failures.Select(column => column.Name));
        if (File.Exists(path) && File.ReadLines(path).FirstOrDefault() == header)
            File.Delete(path);
    }

    /// <summary>The ids of the configs that the last export to this folder had.</summary>
    public static HashSet<string> ExportedConfigs(string directory)
    {
        var path = Path.Combine(directory, Summary);
        return File.Exists(path) ? [.. File.ReadLines(path).Skip(1).Select(row => row.Split(',', 2)[0])] : [];
    }
}
