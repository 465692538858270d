using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Results;

/// <param name="Hands">The hands or steps so far.</param>
/// <param name="Grade">The problem's metrics, of which there are none if the policy was not graded here.</param>
/// <param name="Metrics">What a user's learner has reported since the point before, sorted by name.</param>
internal readonly record struct CurvePoint(long Hands, MetricValues Grade, IReadOnlyList<NamedNumber> Metrics)
{
    public NamedNumber? Number(string name) => Metrics.FirstOrDefault(metric => metric.Name == name);
}

/// <summary>Where a run stands that has a value of the objective.</summary>
/// <param name="Grade">The problem's metrics.</param>
/// <param name="Reported">The last value of each number that a user's learner has reported.</param>
/// <param name="Objective">The value of the sweep's objective.</param>
internal sealed record RunScore(MetricValues Grade, MetricValues Reported, double Objective)
{
    /// <summary>One of the problem's metrics.</summary>
    public double this[string metric] => Grade[metric] ?? double.NaN;
}

/// <summary>A run's stored figures.</summary>
/// <param name="Problem">What it works on.</param>
/// <param name="Curve">
/// It starts with the untrained policy, or with a script's first report. A failed run's ends at its last sound point,
/// and may be empty.
/// </param>
/// <param name="Score">Null for a failed run, and for one that has yet to report the objective.</param>
/// <param name="PolicySha256">In hex, or empty for a failed run.</param>
/// <param name="ComputeSeconds">Simulation and updates, summed over threads.</param>
/// <param name="Failure">The cause, or null.</param>
/// <param name="Log">The end of what a user's learner printed, or the trace of a crash.</param>
internal sealed record RunDetails(
    Problem Problem,
    IReadOnlyList<CurvePoint> Curve,
    RunScore? Score,
    string PolicySha256,
    double ComputeSeconds,
    string? Failure,
    string Log
)
{
    /// <summary>The versions of a learner's interpreter and libraries, by name.</summary>
    public IEnumerable<KeyValuePair<string, string>> Versions { get; init; } = [];

    public long Hands => Curve.Count == 0 ? 0 : Curve[^1].Hands;

    public static RunDetails Of(Sweep sweep, RunResult run, RunRecord record)
    {
        var problem = run.Config.Problem;
        var curve = CurveOf(run.Config, record);
        var objective = problem.ValueOf(sweep.Objective.Metric, sweep.Measure.Of(record));
        var isScored = !record.HasFailed && double.IsFinite(objective);
        var failure =
            record.HasFailed ? record.Failure
            : run.AtTarget && !isScored ? sweep.Measure.WhyNotFinite(record)
            : null;
        return new RunDetails(
            problem,
            curve,
            isScored ? new RunScore(curve[^1].Grade, LastReported(record), objective) : null,
            Convert.ToHexStringLower(record.PolicySha256.Span),
            record.ComputeSeconds,
            failure,
            record.Log
        )
        {
            Versions = record.Versions,
        };
    }

    private static MetricValues LastReported(RunRecord record)
    {
        var last = record
            .Curve.SelectMany(point => point.Metrics)
            .Reverse()
            .DistinctBy(number => number.Name)
            .ToArray();
        return last.Length == 0
            ? MetricValues.None
            : new(Array.ConvertAll(last, number => number.Name), Array.ConvertAll(last, number => number.Value));
    }

    private static CurvePoint[] CurveOf(Config config, RunRecord record)
    {
        var problem = config.Problem;
        var metrics = problem.Metrics;
        int[] sources = [.. metrics.Select(metric => record.GradeNames.IndexOf(problem.SourceOf(metric)))];
        return
        [
            .. record.Curve.Select(point => new CurvePoint(
                point.Progress * config.HandsPerGeneration,
                point.IsGraded ? GradeOf(point) : MetricValues.None,
                point.Metrics
            )),
        ];

        MetricValues GradeOf(ScorePoint point)
        {
            var values = new double[sources.Length];
            for (var place = 0; place < values.Length; place++)
            {
                var isStored = sources[place] >= 0 && sources[place] < point.Grade.Count;
                values[place] = isStored ? problem.ValueOf(metrics[place], point.Grade[sources[place]]) : double.NaN;
            }

            return new MetricValues(metrics, values);
        }
    }
}
