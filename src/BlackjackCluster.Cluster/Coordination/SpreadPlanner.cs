using System.Diagnostics;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Simulators;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>Plans and folds the generations of one spread segment, on the leader.</summary>
internal sealed class SpreadPlanner(SegmentWork work, ILogger? log = null)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private Run? run;
    private double planSeconds;

    /// <summary>Returns null for an order that comes after the segment has ended.</summary>
    public SpreadNews? Answer(SpreadOrder order)
    {
        try
        {
            if (order is StartSpread)
            {
                ProblemWait.For(work.Run, log, CancellationToken.None);
                run = new Run(work.Run, work.From);
            }

            return run is null ? null : Step(run, order);
        }
        catch (Exception error)
        {
            run = null;
            return new SpreadFailed(work.Lease, WorkFailed.Of(work.Lease, error));
        }
    }

    private SpreadNews Step(Run current, SpreadOrder order)
    {
        try
        {
            if (order is FoldGeneration fold)
                Fold(current, fold.Tallies);
            var timeIsUp = order is FoldGeneration && Stopwatch.GetElapsedTime(started).TotalSeconds >= work.Seconds;
            if (order is not EndSpread && !timeIsUp && !current.Diverged && current.Generation < work.Target)
                return Plan(current);
        }
        catch (DivergedException)
        {
            current.Diverge();
        }

        run = null;
        return new SpreadFinished(work.Lease, current.Finish(work.Target));
    }

    private GenerationPlanned Plan(Run current)
    {
        var start = Stopwatch.GetTimestamp();
        current.Optimizer.Plan(current.Generation);
        planSeconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var inputs = UnsafeByteOperations.UnsafeWrap(current.Optimizer.UnitInputs.Save());
        return new GenerationPlanned(work.Lease, current.Generation, inputs, current.Optimizer.Units);
    }

    private void Fold(Run current, IReadOnlyList<UnitsDone> tallies)
    {
        if (tallies.Any(tally => tally.Diverged))
            throw new DivergedException();
        var start = Stopwatch.GetTimestamp();
        current.Tally.Clear();
        foreach (var tally in tallies)
            tally.AddTo(current.Tally);
        current.Optimizer.Fold(current.Generation, current.Tally);
        var foldSeconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        current.Completed(planSeconds + tallies.Sum(tally => tally.Seconds) + foldSeconds);
    }
}
