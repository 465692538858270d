using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>A run that a learner has in memory, as of this checkpoint.</summary>
internal sealed record HeldRun(RunSpec Spec, Checkpoint Checkpoint)
{
    public long Hands => Checkpoint.Record.Curve[^1].Progress;
}

/// <summary>
/// One simulator's learner. Each run has a process of its own, which is kept from segment to segment. Importing a
/// library such as PyTorch takes seconds, so a learner that forks its runs is kept for the next run of the same code.
/// </summary>
internal sealed class LearnerSlot(string? gpu) : IDisposable
{
    private readonly FileDigests digests = new();
    private bool isInRun;

    public LearnerClient? Learner { get; private set; }

    public HeldRun? Held { get; set; }

    /// <summary>For each config whose checkpoints were checked here: why they are unfaithful, or null.</summary>
    public Dictionary<(string CommandKey, string Params, string Problem), string?> ResumeVerdicts { get; } = [];

    /// <summary>A learner that is ready to start a run, and holds nothing of any other.</summary>
    public LearnerClient BeginRun(CommandSpec command, Func<FileBundle> bundle, CancellationToken abandon)
    {
        EndRun(abandon);
        if (Learner is null || Learner.Command.Key != command.Key || Learner.OutsideFiles.AreStale)
        {
            Dispose();
            Learner = new LearnerClient(command, bundle(), gpu, digests);
        }

        isInRun = true;
        return Learner;
    }

    /// <summary>Ends the run's process, which frees its memory and its GPU.</summary>
    public void EndRun(CancellationToken abandon)
    {
        if (isInRun && !Learner!.TryEndRun(abandon))
            Dispose();
        isInRun = false;
        Held = null;
    }

    /// <summary>Ends every process. The slot can start another.</summary>
    public void Dispose()
    {
        Learner?.Dispose();
        Learner = null;
        Held = null;
        isInRun = false;
    }
}
