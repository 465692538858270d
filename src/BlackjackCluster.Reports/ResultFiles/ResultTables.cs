using System.Text;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Writes the CSV files of a results folder.</summary>
internal static class ResultTables
{
    public const string Curves = "curves.csv";
    public const string Failures = "failures.csv";
    public const string Timings = "timings.csv";

    private const string Runs = "runs.csv";
    private const string Summary = "summary.csv";
    private const int BufferSize = 1 << 16;

    public static IReadOnlyList<string> Names { get; } =
    [Runs, Summary, Curves, Timings, Failures, VersionsFile.Name, .. ComparisonFiles.Names];

    public static StreamWriter CreateText(string path) =>
        new(path, append: false, new UTF8Encoding(false), BufferSize) { NewLine = "\n" };

    public static void Write<TRow>(string path, IReadOnlyList<Column<TRow>> columns, IEnumerable<TRow> rows)
    {
        using var file = new CsvFile<TRow>(path, columns, keepsEmpty: true);
        foreach (var row in rows)
            file.Add(row);
    }

    public static SweepSummary Write(SweepResults results, string directory, CancellationToken interrupt)
    {
        var numbers = new LearnerColumns(results);
        using var runs = Create(Runs, ResultColumns.Runs(results.Sweep, numbers.InSummary));
        using var timings = Create(Timings, ResultColumns.Timings);
        using var curves = Create<RunPoint>(
            Curves,
            [.. ResultColumns.Curves(results.Sweep.Problem), .. numbers.OfCommon()]
        );

        using var failures = Create(Failures, ResultColumns.Failures, keepsEmpty: false);
        using var rare = Create("more-numbers.csv", numbers.OfRare, keepsEmpty: false);
        var versions = new VersionsFile();
        var summary = SweepSummary.Of(results, AddRun) with { Reported = numbers.InSummary };
        using var configs = Create(Summary, ResultColumns.Summary(summary));
        foreach (var config in summary.Configs)
            configs.Add(config);
        versions.Write(directory);
        ComparisonFiles.Write(summary, directory, interrupt);
        return summary;

        CsvFile<TRow> Create<TRow>(string name, IReadOnlyList<Column<TRow>> columns, bool keepsEmpty = true) =>
            new(Path.Combine(directory, name), columns, keepsEmpty);

        void AddRun(RunResult run, RunDetails? details)
        {
            interrupt.ThrowIfCancellationRequested();
            var line = new DetailedRun(run, details);
            runs.Add(line);
            timings.Add(line);
            versions.Add(run, details);
            if (details?.Failure is not null)
                failures.Add(line);
            foreach (var point in details?.Curve ?? [])
            {
                var place = new RunPoint(run, point);
                curves.Add(place);
                foreach (var number in point.Metrics.Where(numbers.IsRare))
                    rare.Add(new RunNumber(place, number));
            }
        }
    }
}
