using BlackjackCluster.Cluster.Operations.Replies;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>How a sweep is doing. Its stored state alone would show a stuck or a ruined sweep as healthy.</summary>
/// <param name="Badge">One word, which is also the name of its colour in the style sheet.</param>
/// <param name="Reason">What the user should know, if anything.</param>
internal sealed record SweepStateView(string Badge, string? Reason)
{
    public static SweepStateView Of(SweepStatus sweep)
    {
        if ((sweep.Failure ?? sweep.Unreadable) is { } cause)
            return new("failed", cause);
        if (HasOnlyFailures(sweep))
            return new("failed", "Every run has failed. Submitting the sweep again retries those that crashed.");
        if (sweep.Held)
            return new(sweep.State, "It is paused until its own 'bjc run' or a coordinator starts.");
        if (sweep.Waiting is null || !OverviewView.IsRunning(sweep))
            return new(sweep.State, null);
        return sweep.HandsPerSecond > 0
            ? new(sweep.State, $"Some runs are waiting for {sweep.Waiting}.")
            : new("waiting", $"It is waiting for {sweep.Waiting}.");
    }

    /// <summary>The share that is done, which would mislead where nothing came of it.</summary>
    public static string Progress(SweepStatus sweep) =>
        HasOnlyFailures(sweep) ? "no result" : $"{sweep.Percent()} done";

    private static bool HasOnlyFailures(SweepStatus sweep) => sweep.IsFinished && sweep.RunsFailed == sweep.RunsTotal;
}
