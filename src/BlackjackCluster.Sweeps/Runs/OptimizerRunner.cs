namespace BlackjackCluster.Sweeps.Runs;

/// <summary>Runs the built-in methods, on the calling thread.</summary>
internal sealed class OptimizerRunner : ISegmentRunner
{
    public SegmentResult Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit)
    {
        var run = new Run(spec, from);
        run.Advance(limit.Target, limit.Time, limit.WrapUp);
        return run.Finish(limit.Target);
    }
}
