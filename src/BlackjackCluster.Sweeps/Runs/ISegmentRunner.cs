namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A segment runs at least one generation, and stops at the first of these.</summary>
/// <param name="Target">The progress that the run is to reach.</param>
/// <param name="Time">How long to work before a checkpoint.</param>
/// <param name="WrapUp">Asks for a checkpoint after the current generation.</param>
internal readonly record struct SegmentLimit(long Target, TimeSpan Time, CancellationToken WrapUp);

/// <summary>Where a segment has brought a run. The checkpoint's record has the curve so far.</summary>
internal sealed record SegmentResult(Checkpoint Checkpoint, int UnitsPerGeneration, long UnitsDone);

/// <summary>
/// Advances runs of one kind of learner. Only the runner knows what a checkpoint's state means: the scheduler and the
/// store pass it on as bytes.
/// </summary>
internal interface ISegmentRunner
{
    /// <summary>Goes on from a checkpoint, or from the beginning if there is none.</summary>
    SegmentResult Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit);
}
