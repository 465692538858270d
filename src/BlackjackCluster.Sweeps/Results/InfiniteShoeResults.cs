using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>What can be read from the results of an <see cref="InfiniteShoe"/> alone.</summary>
internal static class InfiniteShoeResults
{
    public static InfiniteShoe Shoe(this Config config) => (InfiniteShoe)config.Problem;

    /// <summary>Reads the store. Null for a run that has failed or not begun.</summary>
    public static Policy? Policy(this SweepResults results, RunResult run)
    {
        if (results.Checkpoint(run) is not { } checkpoint)
            return null;
        if (run.Config.Command is not null)
            return run.Config.Shoe().PolicyOf(LearnerState.Parser.ParseFrom(checkpoint.State).Policy.Span);

        // A built-in method's state is its policy's logits or values. Stored once more as probabilities, the policy
        // would take ten times the room of a short run's checkpoint.
        return ((IOptimizer)new Run(RunSpec.Of(run.Config, run.Seed), checkpoint).Optimizer).CurrentPolicy();
    }

    /// <summary>
    /// The hands at the first point where <c>ev</c> has closed this share of uniform play's gap, or null if none has.
    /// The threshold is the same for every method, wherever its own policy starts.
    /// </summary>
    public static long? HandsTo(this RunDetails run, double share)
    {
        var threshold = (1 - share) * ((InfiniteShoe)run.Problem).UniformGap;
        return run
            .Curve.Where(point => point.Grade[Metric.EvGap.Name] <= threshold)
            .Select(point => (long?)point.Hands)
            .FirstOrDefault();
    }
}
