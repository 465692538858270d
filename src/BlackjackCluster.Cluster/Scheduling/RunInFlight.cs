using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cluster;

/// <summary>A run between leaving the ledger's queue and reaching its target. Only these hold a checkpoint in memory.</summary>
internal sealed class RunInFlight(ActiveSweep sweep, int number)
{
    /// <summary>A guess that serves until the run's first checkpoint brings a measurement.</summary>
    private const double UsualHandsPerSecond = 100e6;

    public ActiveSweep Sweep => sweep;

    public Config Config { get; } = sweep.Ledger.Sweep.ConfigOf(number);

    public long Seed { get; } = sweep.Ledger.Sweep.SeedOf(number);

    public long Target { get; } = sweep.Ledger.Target(number);

    public RunSpec Spec => field ??= RunSpec.Of(Config, Seed);

    public Checkpoint? Checkpoint { get; set; }

    public long Generations => Checkpoint?.Record.Curve[^1].Generations ?? 0;

    /// <summary>Units per generation, or null until a segment has told.</summary>
    public int? Units { get; set; }

    /// <summary>The node of each try that has thrown since it last made progress.</summary>
    public List<string> FailedOn { get; } = [];

    public double SecondsPerGeneration =>
        Generations > 0
            ? Checkpoint!.Record.ComputeSeconds / Generations
            : Config.HandsPerGeneration / UsualHandsPerSecond;
}
