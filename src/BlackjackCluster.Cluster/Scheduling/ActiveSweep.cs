using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>An unfinished sweep in the leader's memory.</summary>
internal sealed class ActiveSweep(SweepLedger ledger)
{
    private const string Outdated =
        "Its commands' runs were played in environments that have since been corrected, so they cannot be continued. "
        + "'bjc report' shows them. For new runs, run its file again, with no 'environment-version' in it.";

    private static readonly TimeSpan CacheLife = TimeSpan.FromSeconds(1);

    private (TimeSpan Time, Config Config, Standing Standing)? best;
    private (TimeSpan Time, int RunsFailed, WorkCount Work)? counted;
    private string? machineFault;

    public SweepLedger Ledger => ledger;

    public string Name => ledger.Sweep.Name;

    public SweepState State { get; set; }

    public Placement Placement { get; set; }

    /// <summary>Runs whose next segment can start. They go first, which keeps few checkpoints in memory.</summary>
    public List<RunInFlight> Ready { get; } = [];

    public RunQueue Unstarted { get; } = new(ledger);

    public List<SpreadSegment> Spreading { get; } = [];

    public UnmetRequirements Unmet { get; } = new();

    public SweepNotices Notices { get; } = new();

    /// <summary>Runs whose checkpoint is being read.</summary>
    public int Loading { get; set; }

    /// <summary>Runs taken from the ledger that have not reached their target.</summary>
    public int InFlight { get; set; }

    public int Leases { get; set; }

    /// <summary>Rows on their way to the store.</summary>
    public int Unstored { get; set; }

    /// <summary>Simulator time used, which breaks ties between sweeps that hold as many leases.</summary>
    public TimeSpan Served { get; set; }

    public SweepPace Pace { get; } = new(ledger.PlannedHandsByMethod.Keys);

    public DateTimeOffset? LastCheckpoint { get; set; }

    /// <summary>Why it cannot go on to sound results, or null.</summary>
    public string? Failure =>
        machineFault
        ?? ledger.Failure
        ?? (State == SweepState.Running && ledger.LacksOnlyOutdatedRuns ? Outdated : null);

    public void Fail(string cause) => machineFault ??= cause;

    public RunInFlight Begin(int run)
    {
        InFlight++;
        return new RunInFlight(this, run);
    }

    public SweepProgress Progress(TimeSpan now)
    {
        // Ranking a large sweep takes milliseconds, and status may be asked many times a second.
        if (
            best is null
            || now - best.Value.Time > CacheLife
            || ledger.IsFinished
            || (best.Value.Standing.Unscored && ledger.Runs.HandsDone > 0)
        )
        {
            var first = ledger.IsFinished
                ? ledger.Runs.BestFirst(ledger.Runs.Headline()).First()
                : ledger.Runs.Headline().MinBy(config => ledger.Runs.StandingOf(config).OrderSoFar);
            best = (now, ledger.Sweep.ConfigAt(first), ledger.Runs.StandingOf(first));
        }

        var (_, config, standing) = best.Value;
        var state =
            Failure is not null ? SweepState.Failed
            : ledger.IsFinished ? SweepState.Finished
            : State;
        var work = CountWork(now);
        var progress = new SweepProgress
        {
            Name = Name,
            State = state,
            Placement = Placement,
            RunsTotal = ledger.PlannedRuns,
            RunsDone = ledger.Runs.Done,
            RunsFailed = ledger.Runs.Failed,
            RunsStored = work.RunsStored,
            HandsDone = ledger.Runs.HandsDone,
            HandsFailed = work.HandsFailed,
            HandsTotal = ledger.IsFinished
                ? ledger.Runs.HandsDone
                : Math.Max(ledger.PlannedHands, ledger.Runs.HandsDone),
            HandsPerSecond = state == SweepState.Running ? Pace.HandsPerSecond(now) : 0,
            BestConfig = standing.Unscored ? "" : config.Id,
            BestSettings = standing.Unscored ? "" : config.ToString(),
            BestObjective = ledger.Sweep.Objective.ValueOf(standing.Loss),
            Objective = ledger.Sweep.RanksByEvGap ? "" : ledger.Sweep.Objective.Title,
            Unit = ledger.Sweep.Problem.Unit,
            Failure = Failure ?? "",
            Notices = { Notices.All },
            LastCheckpoint = LastCheckpoint?.ToUnixTimeMilliseconds() ?? 0,
        };
        if (state == SweepState.Running && Pace.SecondsLeft(work, now) is { } seconds)
            progress.SecondsLeft = seconds;
        return progress;
    }

    /// <summary>A count is used again for a second, unless enough runs have failed to change the percentage.</summary>
    private WorkCount CountWork(TimeSpan now)
    {
        if (
            counted is not { } last
            || now - last.Time > CacheLife
            || ledger.IsFinished
            || 100L * (ledger.Runs.Failed - last.RunsFailed) >= ledger.PlannedRuns
        )
            counted = (now, ledger.Runs.Failed, WorkCount.Of(ledger));
        return counted.Value.Work;
    }
}
