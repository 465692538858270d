using BlackjackCluster.Analysis;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>Where one run stands. <see cref="SweepResults"/> reads the rest from the store when asked.</summary>
/// <param name="Config">Its config.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Status">Whether it is over, and how.</param>
/// <param name="Target">The generations that it has reached or is on its way to.</param>
/// <param name="AtTarget">Whether it has reached them. Once some have, those runs speak for their config.</param>
/// <param name="Gap">The score that ranks it, or null if it has failed or not begun.</param>
internal sealed record RunResult(Config Config, long Seed, RunStatus Status, long Target, bool AtTarget, double? Gap)
{
    /// <summary>
    /// Whether its whole curve equals that of a lower seed. It is then the same sample again, and statistics leave it
    /// out.
    /// </summary>
    public bool IsRepeat { get; init; }

    /// <summary>Safe as a file name.</summary>
    public string Name => $"{Config.Id}-{Seed}";
}

/// <summary>A config with its runs, by ascending seed.</summary>
internal sealed record ConfigResult(Config Config, Standing Standing, IReadOnlyList<RunResult> Runs)
{
    /// <summary>The runs that have a score, without repeats.</summary>
    public IEnumerable<RunResult> Samples => Runs.Where(run => run is { Gap: not null, IsRepeat: false });
}

internal readonly record struct CurvePoint(long Hands, PolicyScore Score)
{
    /// <summary>What a command has reported since the point before, sorted by name.</summary>
    public IReadOnlyList<NamedNumber> Metrics
    {
        get => field ?? [];
        init;
    }

    public NamedNumber? Number(string name) => Metrics.FirstOrDefault(metric => metric.Name == name);
}

/// <summary>A run's stored figures.</summary>
/// <param name="Curve">
/// From the untrained policy on. A failed run's ends at its last sound point, and may be empty.
/// </param>
/// <param name="PolicySha256">In hex, or empty for a failed run.</param>
/// <param name="ComputeSeconds">Simulation and updates, summed over threads.</param>
/// <param name="Failure">The cause, or null.</param>
/// <param name="UniformGap">The EV gap of picking every legal move equally often, under the run's rules.</param>
internal sealed record RunDetails(
    IReadOnlyList<CurvePoint> Curve,
    string PolicySha256,
    double ComputeSeconds,
    string? Failure,
    double UniformGap
)
{
    /// <summary>The end of what a command printed, or the trace of a crash.</summary>
    public string Log { get; init; } = "";

    public long Hands => Curve.Count == 0 ? 0 : Curve[^1].Hands;

    /// <summary>Null for a failed run.</summary>
    public PolicyScore? Score => Failure is null ? Curve[^1].Score : null;

    /// <summary>
    /// The hands at the first point where <c>ev</c> has closed this share of uniform play's gap, or null if none
    /// has. The threshold is the same for every method, wherever its own policy starts.
    /// </summary>
    public long? HandsTo(double share) =>
        Curve
            .Where(point => point.Score.EvGap <= (1 - share) * UniformGap)
            .Select(point => (long?)point.Hands)
            .FirstOrDefault();
}
