using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>One config across its seeds.</summary>
/// <param name="Result">Its runs.</param>
/// <param name="Label">The method, and what tells it from the sweep's other configs.</param>
/// <param name="Scores">
/// Of the runs that have reached their budget or rung, or until one has, of those under way. Repeats are left out.
/// </param>
/// <param name="Hands">The most hands that one of those runs has played.</param>
/// <param name="Failures">The failed runs, by seed.</param>
/// <param name="Merits">What ranks those runs, ascending, with each failed run as the worst possible.</param>
internal sealed record ConfigSummary(
    ConfigResult Result,
    string Label,
    IReadOnlyList<RunScore> Scores,
    long Hands,
    IReadOnlyList<(long Seed, string Cause)> Failures,
    double[] Merits
)
{
    public Config Config => Result.Config;

    /// <summary>1 for the best.</summary>
    public int Rank { get; init; }

    /// <summary>The number of the proposal that first gave it. Null if no search that learns did.</summary>
    public int? Sample { get; init; }

    /// <summary>The chance that a run of the best config beats a run of this one. Null for the best itself.</summary>
    public double? ProbabilityBestBeats { get; init; }

    /// <summary>The seeds whose whole curve equals that of a lower seed.</summary>
    public int Repeats => Result.Runs.Count(run => run.IsRepeat);

    /// <summary>Null while no run has a score.</summary>
    public Estimate? Objective => EstimateOf(score => score.Objective);

    /// <summary>One of the problem's metrics. Null while no run has a score, and for a name that is no such metric.</summary>
    public Estimate? this[string metric] => EstimateOf(score => score.Grade[metric]);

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
            else if (details?.Score is { } score && run is { Loss: { } loss, IsRepeat: false })
                (run.AtTarget ? reached : underWay).Add(new ScoredRun(score, details.Hands, loss));
        }

        var counted = reached.Count > 0 ? reached : underWay;
        return new ConfigSummary(
            result,
            label,
            counted.Select(run => run.Score).ToArray(),
            counted.Select(run => run.Hands).DefaultIfEmpty().Max(),
            failures.ToArray(),
            [.. failures.Select(_ => double.NegativeInfinity), .. counted.Select(run => -run.Loss).Order()]
        );
    }

    /// <summary>Over the runs for which there is a finite value, or null if there is no such run.</summary>
    public Estimate? EstimateOf(Func<RunScore, double?> valueOf) =>
        Scores.Select(valueOf).OfType<double>().Where(double.IsFinite).ToList() is [_, ..] values
            ? Estimate.Of(values)
            : null;

    public int Count(RunStatus status) => Result.Runs.Count(run => run.Status == status);

    private readonly record struct ScoredRun(RunScore Score, long Hands, double Loss);
}
