using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>A run that a learner has in memory, as of this checkpoint.</summary>
internal sealed record HeldRun(RunSpec Spec, Checkpoint Checkpoint)
{
    public long Hands => Checkpoint.Record.Curve[^1].Generations;
}

/// <summary>
/// One simulator's learner process. It is kept from segment to segment, and from run to run of the same code, because
/// importing a library such as PyTorch takes seconds.
/// </summary>
internal sealed class LearnerSlot(string? gpu) : IDisposable
{
    public LearnerClient? Learner { get; private set; }

    public HeldRun? Held { get; set; }

    public LearnerClient LearnerFor(CommandSpec command, Func<byte[]> bundle)
    {
        if (Learner?.Command.Key == command.Key)
            return Learner;
        Dispose();
        Learner = new LearnerClient(command, bundle(), gpu);
        return Learner;
    }

    /// <summary>Ends the process. The slot can start another.</summary>
    public void Dispose()
    {
        Learner?.Dispose();
        Learner = null;
        Held = null;
    }
}
