using System.Diagnostics;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>A <see cref="SegmentWork"/>, or a <see cref="UnitsWork"/> with its unit inputs.</summary>
internal sealed record Job(
    long Lease,
    IMessage Work,
    ByteString? UnitInputs,
    CancellationToken WrapUp,
    CancellationToken Abandon = default
);

/// <summary>Turns a job into its answer, on the calling thread. It holds nothing that matters.</summary>
internal sealed class JobRunner(ISegmentRunner runner, ILogger? log = null)
{
    private Evaluator? evaluator;

    public IMessage Answer(Job job)
    {
        try
        {
            var answer = job.Work is SegmentWork segment
                ? Advance(segment, job.WrapUp)
                : Evaluate((UnitsWork)job.Work, job.UnitInputs!, job.WrapUp);

            // Akka would drop it without a word, and the work would be leased again for ever.
            if (answer.CalculateSize() > NodeHocon.MostPayloadBytes)
                throw new InvalidOperationException(
                    $"The optimizer's state or tally is over the limit of {NodeHocon.MostPayloadBytes} bytes."
                );
            return answer;
        }
        catch (LearnerException failure)
        {
            var answer = WorkFailed.Of(job.Lease, failure);
            answer.Record = failure.Record;
            return answer;
        }
        catch (OperationCanceledException)
            when (job.Abandon.IsCancellationRequested || job.WrapUp.IsCancellationRequested)
        {
            return new WorkDeclined { Lease = job.Lease };
        }
        catch (Exception error)
        {
            evaluator = null;
            return WorkFailed.Of(job.Lease, error);
        }
    }

    private SegmentDone Advance(SegmentWork work, CancellationToken wrapUp)
    {
        ProblemWait.For(work.Run, log, wrapUp);
        var limit = new SegmentLimit(work.Target, TimeSpan.FromSeconds(work.Seconds), wrapUp);
        var result = runner.Advance(work.Run, work.From, limit);
        return new SegmentDone
        {
            Lease = work.Lease,
            Checkpoint = result.Checkpoint,
            UnitsPerGeneration = result.UnitsPerGeneration,
            UnitsDone = result.UnitsDone,
        };
    }

    private IMessage Evaluate(UnitsWork work, ByteString inputs, CancellationToken wrapUp)
    {
        if (evaluator is null || !evaluator.Spec.Equals(work.Run))
            evaluator = new Evaluator(work.Run);

        var start = Stopwatch.GetTimestamp();
        evaluator.Begin(inputs);
        try
        {
            for (var unit = work.First; unit < work.First + work.Count; unit++)
            {
                if (wrapUp.IsCancellationRequested)
                    return new WorkDeclined { Lease = work.Lease };
                evaluator.Optimizer.Evaluate(work.Generation, unit, evaluator.Tally);
            }
        }
        catch (DivergedException)
        {
            return new UnitsDone { Lease = work.Lease, Diverged = true };
        }

        return UnitsDone.Of(work.Lease, evaluator.Tally, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>An untrained optimizer that serves batch after batch of one run.</summary>
    private sealed class Evaluator
    {
        private ByteString? loaded;

        public Evaluator(RunSpec spec)
        {
            Spec = spec;
            Optimizer = spec.Untrained();
            Tally = new Tally(Optimizer.TallyLength);
        }

        public RunSpec Spec { get; }

        public ITrainable Optimizer { get; }

        public Tally Tally { get; }

        public void Begin(ByteString inputs)
        {
            if (!ReferenceEquals(loaded, inputs))
                Optimizer.UnitInputs.Load(inputs.Span);
            loaded = inputs;
            Tally.Clear();
        }
    }
}
