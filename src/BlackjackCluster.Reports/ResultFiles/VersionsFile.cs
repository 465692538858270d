using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Counts the runs of each method by the versions that their learners reported.</summary>
internal sealed class VersionsFile
{
    public const string Name = "versions.csv";

    private static readonly Column<Row>[] Columns =
    [
        new("method", row => row.Method),
        new("name", row => ResultColumns.InertText(row.Name)),
        new("version", row => ResultColumns.InertText(row.Version)),
        new("runs", row => row.Runs),
    ];

    private readonly Dictionary<(string Method, string Name, string Version), int> runs = [];

    /// <summary>The version of this bjc, such as 2.0.0.</summary>
    public static string Release { get; } = typeof(VersionsFile).Assembly.GetName().Version!.ToString(3);

    public void Add(RunResult run, RunDetails? details)
    {
        foreach (var (name, version) in details?.Versions ?? [])
        {
            var key = (run.Config.Method.Name, name, version);
            runs[key] = runs.GetValueOrDefault(key) + 1;
        }
    }

    /// <summary>The first row is of the bjc that writes the file.</summary>
    public void Write(string folder)
    {
        var reported = runs.Select(count => new Row(count.Key.Method, count.Key.Name, count.Key.Version, count.Value))
            .OrderBy(row => $"{row.Method}\n{row.Name}\n{row.Version}", StringComparer.Ordinal);
        ResultTables.Write(Path.Combine(folder, Name), Columns, reported.Prepend(new Row(null, "bjc", Release, null)));
    }

    private sealed record Row(string? Method, string Name, string Version, int? Runs);
}
