using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies;

/// <summary>A user's policy, read from a cell table, a strategy chart or a saved table.</summary>
/// <param name="Policy">It stands in any cell that cannot occur and that the file leaves out.</param>
/// <param name="CoversAllCells">False if the file leaves out cells that cannot occur.</param>
internal sealed record PolicyFile(Policy Policy, bool CoversAllCells)
{
    /// <summary>What was assumed or left unread, a sentence each. Show them to the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many states play <see cref="PolicyOptions.Missing"/>.</summary>
    public int MissingStates { get; init; }

    public static PolicyFile Load(string path, Rules rules) => Load([path], rules, PolicyOptions.None);

    /// <summary>Reads the files as one policy, or throws <see cref="BadInputException"/>.</summary>
    public static PolicyFile Load(IReadOnlyList<string> paths, Rules rules, PolicyOptions options)
    {
        if (paths.Count > PolicyLimits.Files)
            throw new BadInputException($"A policy has at most {PolicyLimits.Files} files.");
        var reader = new PolicyReader(rules, options, paths);
        foreach (var path in paths)
            reader.ReadFile(path);
        return reader.Finish();
    }

    /// <summary>Reads text as that of a file named <paramref name="source"/>.</summary>
    public static PolicyFile Parse(string text, string source, Rules rules, PolicyOptions? options = null)
    {
        var reader = new PolicyReader(rules, options ?? PolicyOptions.None, [source]);
        reader.ReadText(text, source);
        return reader.Finish();
    }

    /// <summary>Every metric, with null for those that need cells which the file leaves out.</summary>
    public IReadOnlyList<(string Name, double? Value)> Metrics()
    {
        var score = Oracle.For(Policy.Cells.Rules).Score(Policy);
        return [.. Metric.All.Select(metric => (metric.Name, ValueOf(metric)))];

        double? ValueOf(Metric metric) => metric.NeedsAllCells && !CoversAllCells ? null : metric.Of(score);
    }
}
