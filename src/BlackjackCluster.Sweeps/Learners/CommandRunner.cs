using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>Runs segments of users' own learners, each in its run's process, and says why one has failed.</summary>
internal sealed class CommandRunner(LearnerSlot slot, IRunFiles files, CancellationToken abandon) : ISegmentRunner
{
    public static Policy PolicyOf(Rules rules, Checkpoint checkpoint) =>
        LearnerPolicy.Read(CellTable.For(rules), CommandState.Parser.ParseFrom(checkpoint.State).Policy.Span);

    public SegmentResult Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit)
    {
        // The generation that reached a smaller budget may have gone past this one too.
        if (from is not null && from.Record.Curve[^1].Generations >= limit.Target)
            return new SegmentResult(from, UnitsPerGeneration: 1, UnitsDone: 0);

        CommandSegment? segment = null;
        try
        {
            var isHeld = from is not null && ReferenceEquals(slot.Held?.Checkpoint, from);
            var learner = isHeld
                ? slot.Learner!
                : slot.BeginRun(spec.Command, () => files.Bundle(spec.Command.Digest), abandon);
            slot.Held = null;
            segment = new CommandSegment(learner, spec, from, files, abandon);
            if (!isHeld)
                segment.Start();

            // An agent that cannot be saved should hear of it now, and not after hours.
            var result = segment.Train(limit, savesAtOnce: from is null && slot.LastSaved != spec.Command.Key);
            slot.LastSaved = spec.Command.Key;
            if (result.Checkpoint.Record.Curve[^1].Generations < limit.Target)
                slot.Held = new HeldRun(spec, result.Checkpoint);
            else
                slot.EndRun(abandon);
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
}
