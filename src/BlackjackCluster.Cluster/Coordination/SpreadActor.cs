using System.Diagnostics;
using Akka.Actor;
using BlackjackCluster.Sweeps;
using Google.Protobuf;

namespace BlackjackCluster.Cluster;

/// <summary>Plans and folds the generations of one spread segment, off the dispatcher's thread. It answers as a simulator would.</summary>
internal sealed class SpreadActor : ReceiveActor
{
    private readonly long started = Stopwatch.GetTimestamp();
    private SegmentWork work = null!;
    private Run? run;
    private double planSeconds;

    public SpreadActor()
    {
        Receive<StartSpread>(start =>
            Answer(() =>
            {
                work = start.Work;
                run = new Run(work.Run, work.From);
                return run.Generation < work.Target ? Plan(run) : Finish(run);
            })
        );
        Receive<FoldGeneration>(fold => Answer(() => run is null ? null : Fold(run, fold.Tallies)));
        Receive<EndSpread>(_ => Answer(() => run is null ? null : Finish(run)));
    }

    private void Answer(Func<object?> step)
    {
        try
        {
            if (step() is { } answer)
                Context.Parent.Tell(answer);
        }
        catch (Exception error)
        {
            run = null;
            Context.Parent.Tell(SimulatorActor.Failure(work.Lease, error));
        }
    }

    private GenerationPlanned Plan(Run current)
    {
        var start = Stopwatch.GetTimestamp();
        current.Optimizer.Plan(current.Generation);
        planSeconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return new GenerationPlanned(
            work.Lease,
            current.Generation,
            UnsafeByteOperations.UnsafeWrap(current.Optimizer.Brief.Save()),
            current.Optimizer.Units
        );
    }

    private object Fold(Run current, IReadOnlyList<UnitsDone> tallies)
    {
        var start = Stopwatch.GetTimestamp();
        current.Tally.Clear();
        foreach (var tally in tallies)
            tally.AddTo(current.Tally);
        current.Optimizer.Fold(current.Generation, current.Tally);
        current.Completed(
            planSeconds + tallies.Sum(tally => tally.Seconds) + Stopwatch.GetElapsedTime(start).TotalSeconds
        );
        var over =
            current.Generation == work.Target
            || current.Diverged
            || Stopwatch.GetElapsedTime(started).TotalSeconds >= work.Seconds;
        return over ? Finish(current) : Plan(current);
    }

    private SegmentDone Finish(Run current)
    {
        run = null;
        return SimulatorActor.Finished(work, current);
    }
}
