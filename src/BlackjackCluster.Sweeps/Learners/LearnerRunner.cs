using System.Diagnostics.CodeAnalysis;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>Runs segments of users' own learners, each in its run's process, and says why one has failed.</summary>
internal sealed class LearnerRunner(LearnerSlot slot, IRunFiles files, CancellationToken abandon) : ISegmentRunner
{
    private const int MostVerdicts = 1000;

    public SegmentResult Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit)
    {
        if (from is { Record.TiedBudget: > 0 } && from.Record.TiedBudget != spec.Command.Budget)
            from = null;
        if (from is not null && from.Record.HasReached(limit.Target))
            return new SegmentResult(from, UnitsPerGeneration: 1, UnitsDone: 0);

        LearnerSegment? segment = null;
        try
        {
            var isHeld = from is not null && ReferenceEquals(slot.Held?.Checkpoint, from);
            slot.Held = null;
            if (isHeld)
                segment = new LearnerSegment(slot.Learner!, spec, from, files, abandon);
            else
                Start(spec, from, limit.Target, ref segment);

            var result = segment.Train(limit);
            if (result.Checkpoint.Record.HasReached(limit.Target))
                slot.EndRun(abandon);
            else
                slot.Held = new HeldRun(spec, result.Checkpoint);
            return result;
        }
        catch (LearnerException failure)
        {
            var learner = slot.Learner;
            try
            {
                if (failure.IsOfFullDisk())
                    throw new MachineFaultException($"A learner ran out of room in {Path.GetTempPath()}.");
                if (failure.Kind == FailureKind.Learner)
                    failure.Record = segment?.RecordOfFailure();
            }
            finally
            {
                slot.Dispose();
            }

            // Once the process has ended, all that it printed is known.
            failure.Log = OutputTail.Join(from?.Record.Log ?? "", failure.Log + learner?.TakeOutput());
            throw;
        }
        catch
        {
            slot.Dispose();
            throw;
        }
    }

    /// <summary>Starts the run from its checkpoint if that is faithful and loads, or else from the top.</summary>
    private void Start(RunSpec spec, Checkpoint? from, long target, [NotNull] ref LearnerSegment? segment)
    {
        var replayCause = from is { Record.ResumesByReplay: false } ? FaultOfCheckpoints(spec, target) : null;
        if (from is { Record.ResumesByReplay: false } && replayCause is null)
        {
            segment = new LearnerSegment(NewRun(spec), spec, from, files, abandon);
            replayCause = segment.TryResume();
            if (replayCause is null)
                return;
            slot.Dispose();
        }

        segment = new LearnerSegment(NewRun(spec), spec, from: null, files, abandon);
        segment.StartFromTheTop(from?.Record, replayCause);
    }

    private string? FaultOfCheckpoints(RunSpec spec, long target)
    {
        // Params can decide what state a learner has, so one config's verdict does not hold for another.
        var config = (spec.Command.Key, spec.Command.ParamsJson, spec.Problem);
        if (slot.ResumeVerdicts.TryGetValue(config, out var fault))
            return fault;
        fault = new ResumeCheck(spec, () => NewRun(spec), abandon).Fault(target);

        // The trial may have ended in an error, which leaves its process of no use.
        if (fault is not null)
            slot.Dispose();
        if (slot.ResumeVerdicts.Count == MostVerdicts)
            slot.ResumeVerdicts.Clear();
        return slot.ResumeVerdicts[config] = fault;
    }

    private LearnerClient NewRun(RunSpec spec) =>
        slot.BeginRun(Placeholders.Filled(spec), () => files.Bundle(spec.Command.Digest), abandon);
}
