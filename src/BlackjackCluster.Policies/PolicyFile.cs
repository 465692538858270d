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

    /// <summary>How many states play the move that the user gave for missing ones.</summary>
    public int MissingStates { get; init; }

    /// <summary>Every metric, with null for those that need cells which the file leaves out.</summary>
    public IReadOnlyList<(string Name, double? Value)> Metrics()
    {
        var score = Oracle.For(Policy.Cells.Rules).Score(Policy);
        return [.. Metric.All.Select(metric => (metric.Name, ValueOf(metric)))];

        double? ValueOf(Metric metric) => metric.NeedsAllCells && !CoversAllCells ? null : metric.Of(score);
    }
}
