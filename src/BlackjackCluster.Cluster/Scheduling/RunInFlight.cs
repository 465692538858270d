using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// A run between leaving the ledger's queue and reaching its target. Only these hold a checkpoint in memory.
/// </summary>
internal sealed class RunInFlight(ActiveSweep sweep, int number)
{
    /// <summary>A guess that serves until the run's first checkpoint brings a measurement.</summary>
    private const double UsualHandsPerSecond = 100e6;

    public ActiveSweep Sweep => sweep;

    public Config Config { get; } = sweep.Ledger.Sweep.ConfigOf(number);

    public long Seed { get; } = sweep.Ledger.Sweep.SeedOf(number);

    public long Target { get; } = sweep.Ledger.Runs.Target(number);

    public MethodPace Pace => sweep.Pace.Of(Config.Method.Name);

    /// <summary>Its checkpoint is the furthest up to here. One beyond may be tied to another budget.</summary>
    public long ReadLimit { get; } = sweep.Ledger.Runs.ReadLimit(number);

    public RunSpec Spec => field ??= RunSpec.Of(Config, Seed);

    public Checkpoint? Checkpoint { get; set; }

    public long Progress => Checkpoint?.Record.Curve.LastOrDefault()?.Progress ?? 0;

    /// <summary>Units per generation, or null until a segment has told.</summary>
    public int? Units { get; set; }

    /// <summary>What a worker must be able to do.</summary>
    public string Ability => field ??= Abilities.RequiredBy(Config);

    public Requirement Requirement => new(Ability, Config.Id);

    /// <summary>The tries that have thrown since it last made progress.</summary>
    public List<FailedTry> FailedTries { get; } = [];

    /// <summary>
    /// How often its command has been killed since it last made progress. If it resumes by replay, the leases that it
    /// has lost count too.
    /// </summary>
    public int CutOffs { get; set; }

    /// <summary>Whether each new process has to play the run again from the start to reach its stored point.</summary>
    public bool ResumesByReplay => Checkpoint?.Record.ResumesByReplay ?? false;

    /// <summary>How often a worker's machine has failed it since it last made progress.</summary>
    public int MachineFaults { get; set; }

    /// <summary>The worker whose learner has it in memory, as of its checkpoint.</summary>
    public Worker? HeldBy { get; set; }

    /// <summary>
    /// Whether the store may hold pieces of its large checkpoints, which a new row has to clear away.
    /// </summary>
    public bool HasPieces { get; set; }

    /// <summary>Set once its last row is on the way to the store.</summary>
    public bool IsOver { get; set; }

    /// <summary>Set once the store has refused one of its rows.</summary>
    public bool WasRefused { get; set; }

    public double SecondsPerGeneration =>
        Progress > 0 ? Checkpoint!.Record.ComputeSeconds / Progress : Config.HandsPerGeneration / UsualHandsPerSecond;

    /// <summary>
    /// Loading a command's checkpoint can run any code. So one that was made under a worker key goes only to the
    /// holders of that key, who gain nothing by it.
    /// </summary>
    public bool MayResumeOn(Worker worker) =>
        Checkpoint?.Record.WriterKey is not { Length: > 0 } writer || writer == worker.Key;
}
