using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>Where one run stands. <see cref="SweepResults"/> reads the rest from the store when asked.</summary>
/// <param name="Config">Its config.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Status">Whether it is over, and how.</param>
/// <param name="Target">The progress that it has reached or is on its way to.</param>
/// <param name="AtTarget">Whether it has reached that. Once some have, those runs speak for their config.</param>
/// <param name="Loss">What ranks it, of which less is better, or null if it has failed or not begun.</param>
internal sealed record RunResult(Config Config, long Seed, RunStatus Status, long Target, bool AtTarget, double? Loss)
{
    /// <summary>
    /// Whether its whole curve equals that of a lower seed. It is then the same sample again, and statistics leave it
    /// out.
    /// </summary>
    public bool IsRepeat { get; init; }

    /// <summary>How far the store is read for it. See <see cref="RunStates.ReadLimit"/>.</summary>
    public long ReadLimit { get; init; } = Target;

    /// <summary>The hands or steps that it has played.</summary>
    public long Hands { get; init; }

    /// <summary>Whether it is a winner's run on a fresh seed.</summary>
    public bool IsConfirming { get; init; }

    public string Stage => IsConfirming ? "confirm" : "search";

    /// <summary>Safe as a file name.</summary>
    public string Name => $"{Config.Id}-{Seed}";
}

/// <summary>A config with its runs, by ascending seed.</summary>
internal sealed record ConfigResult(Config Config, Standing Standing, IReadOnlyList<RunResult> Runs)
{
    /// <summary>The runs that have a score, without repeats.</summary>
    public IEnumerable<RunResult> Samples => Runs.Where(run => run is { Loss: not null, IsRepeat: false });
}
