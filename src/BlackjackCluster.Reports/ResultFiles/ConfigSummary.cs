using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>One config across its seeds.</summary>
/// <param name="Result">Its runs.</param>
/// <param name="Label">The method, and what tells it from the sweep's other configs.</param>
/// <param name="Scores">Of the runs that have reached their budget or rung. Until one has, of those under way.</param>
/// <param name="Hands">The most hands that one of those runs has played.</param>
/// <param name="Failures">The failed runs, by seed.</param>
/// <param name="Merits">What ranks those runs, ascending, with each failed run as the worst possible.</param>
internal sealed record ConfigSummary(
    ConfigResult Result,
    string Label,
    IReadOnlyList<PolicyScore> Scores,
    long Hands,
    IReadOnlyList<(long Seed, string Cause)> Failures,
    double[] Merits
)
{
    private Estimate[]? estimates;

    public Config Config => Result.Config;

    /// <summary>1 for the best.</summary>
    public int Rank { get; init; }

    /// <summary>The number of the proposal that first gave it. Null if no search that learns did.</summary>
    public int? Sample { get; init; }

    /// <summary>The chance that a run of the best config beats a run of this one. Null for the best itself.</summary>
    public double? ProbabilityBestBeats { get; init; }

    /// <summary>Null while no run has a score. Takes any of <see cref="Metric.All"/>.</summary>
    public Estimate? this[Metric metric]
    {
        get
        {
            // A sweep may have a quarter of a million configs of one seed, so theirs are not kept.
            if (Scores.Count <= 1)
                return Scores.Count == 0 ? null : Estimate.OfEach([ValuesOf(metric)])[0];
            estimates ??= Estimate.OfEach([.. Metric.All.Select(ValuesOf)]);
            return estimates[Metric.All.TakeWhile(each => each.Name != metric.Name).Count()];
        }
    }

    public static ConfigSummary Of(ConfigResult result, string label, Func<RunResult, RunDetails?> read)
    {
        List<ScoredRun> reached = [];
        List<ScoredRun> underWay = [];
        List<(long, string)> failures = [];
        foreach (var run in result.Runs)
        {
            var details = read(run);
            if (details?.Failure is { } cause)
                failures.Add((run.Seed, cause));
            else if (details?.Score is { } score && run.Gap is { } gap)
                (run.AtTarget ? reached : underWay).Add(new ScoredRun(score, details.Hands, gap));
        }

        var counted = reached.Count > 0 ? reached : underWay;
        return new ConfigSummary(
            result,
            label,
            counted.Select(run => run.Score).ToArray(),
            counted.Select(run => run.Hands).DefaultIfEmpty().Max(),
            failures.ToArray(),
            [.. failures.Select(_ => double.NegativeInfinity), .. counted.Select(run => -run.Gap).Order()]
        );
    }

    public int Count(RunStatus status) => Result.Runs.Count(run => run.Status == status);

    private double[] ValuesOf(Metric metric) => [.. Scores.Select(metric.Of)];

    private readonly record struct ScoredRun(PolicyScore Score, long Hands, double Gap);
}
