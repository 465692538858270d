using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>Runs the built-in methods, on the calling thread.</summary>
internal sealed class OptimizerRunner : ISegmentRunner
{
    /// <summary>
    /// A built-in method's state is its policy's logits or values. Stored once more as probabilities, the policy would
    /// take ten times the room of a short run's checkpoint.
    /// </summary>
    public static Policy PolicyOf(RunSpec spec, Checkpoint checkpoint) =>
        new Run(spec, checkpoint).Optimizer.CurrentPolicy();

    public SegmentResult Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit)
    {
        var run = new Run(spec, from);
        run.Advance(limit.Target, limit.Time, limit.WrapUp);
        return run.Finish(limit.Target);
    }
}
