using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps;
using Google.Protobuf;

namespace BlackjackCluster.Cluster;

/// <summary>A <see cref="SegmentWork"/>, or a <see cref="UnitsWork"/> with its brief, and the signal to answer early.</summary>
internal sealed record Job(long Lease, IMessage Work, ByteString? Brief, CancellationToken WrapUp);

internal sealed record JobDone(long Lease, IMessage Answer) : IDeadLetterSuppression;

/// <summary>Computes on a thread of its own, so that heartbeats never wait for it. It holds nothing that matters.</summary>
internal sealed class SimulatorActor : ReceiveActor
{
    private const int LongestCause = 2000;

    private (RunSpec Spec, IOptimizer Optimizer, Tally Tally)? evaluator;
    private ByteString? loadedBrief;

    public SimulatorActor() => Receive<Job>(job => Context.Parent.Tell(new JobDone(job.Lease, Answer(job))));

    public static SegmentDone Finished(SegmentWork work, Run run) =>
        new()
        {
            Lease = work.Lease,
            Checkpoint = run.ToCheckpoint(),
            UnitsPerGeneration = run.Optimizer.Units,
        };

    public static WorkFailed Failure(long lease, Exception error)
    {
        var cause = $"{error.GetType().Name}: {error.Message}";
        return new WorkFailed { Lease = lease, Cause = cause[..Math.Min(cause.Length, LongestCause)] };
    }

    private IMessage Answer(Job job)
    {
        try
        {
            var answer = job.Work is SegmentWork segment
                ? Advance(segment, job.WrapUp)
                : Evaluate((UnitsWork)job.Work, job.Brief!, job.WrapUp);

            // Akka would drop it without a word, and the work would be leased again for ever.
            return answer.CalculateSize() <= NodeHocon.MostPayloadBytes
                ? answer
                : throw new InvalidOperationException(
                    $"The optimizer's state or tally is over the limit of {NodeHocon.MostPayloadBytes} bytes."
                );
        }
        catch (Exception error)
        {
            evaluator = null;
            return Failure(job.Lease, error);
        }
    }

    private static SegmentDone Advance(SegmentWork work, CancellationToken wrapUp)
    {
        var run = new Run(work.Run, work.From);
        run.Advance(work.Target, TimeSpan.FromSeconds(work.Seconds), wrapUp);
        return Finished(work, run);
    }

    private IMessage Evaluate(UnitsWork work, ByteString brief, CancellationToken wrapUp)
    {
        if (evaluator?.Spec.Equals(work.Run) != true)
        {
            var fresh = work.Run.Untrained();
            (evaluator, loadedBrief) = ((work.Run, fresh, new Tally(fresh.TallyLength)), null);
        }

        var start = Stopwatch.GetTimestamp();
        var (_, optimizer, tally) = evaluator.Value;
        if (!ReferenceEquals(loadedBrief, brief))
            optimizer.Brief.Load((loadedBrief = brief).Span);
        tally.Clear();
        for (var unit = work.First; unit < work.First + work.Count; unit++)
        {
            if (wrapUp.IsCancellationRequested)
                return new WorkDeclined { Lease = work.Lease };
            optimizer.Evaluate(work.Generation, unit, tally);
        }

        return UnitsDone.Of(work.Lease, tally, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
