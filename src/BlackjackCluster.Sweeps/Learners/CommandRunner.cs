using System.Diagnostics;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// Runs a segment of a user's own learner. Its generations have no fixed size, so targets and curve points count hands,
/// and each is met by the first generation that reaches it.
/// </summary>
internal sealed class CommandRunner(LearnerSlot slot, IRunFiles files, CancellationToken abandon) : ISegmentRunner
{
    /// <summary>A larger agent travels beside the checkpoint, in pieces.</summary>
    private const int MostInlineBytes = 256 << 10;

    /// <summary>Seconds of training for each second of saving, which keeps saving at 1% as an agent grows.</summary>
    private const double TrainingPerSaving = 100;

    /// <summary>
    /// Likewise for taking a run over, so that sweeps which share a simulator do not only take turns.
    /// </summary>
    private const double TrainingPerResuming = 10;

    public static Policy PolicyOf(Rules rules, Checkpoint checkpoint) =>
        LearnerPolicy.Read(CellTable.For(rules), CommandState.Parser.ParseFrom(checkpoint.State).Policy.Span);

    public SegmentResult Advance(RunSpec spec, Checkpoint? from, SegmentLimit limit)
    {
        var record = RunRecord.Continuing(from);

        // The generation that reached a smaller budget may have gone past this one too.
        if (from is not null && record.Curve[^1].Generations >= limit.Target)
            return new SegmentResult(from, UnitsPerGeneration: 1, UnitsDone: 0);

        try
        {
            var isHeld = from is not null && ReferenceEquals(slot.Held?.Checkpoint, from);
            slot.Held = null;
            var learner = slot.LearnerFor(spec.Command, () => files.Bundle(spec.Command.Digest));
            var result = Advance(learner, spec, from, record, isHeld, limit);
            if (record.Curve[^1].Generations < limit.Target)
                slot.Held = new HeldRun(spec, result.Checkpoint);
            return result;
        }
        catch (Exception error)
        {
            // Once the process has ended, all that it printed is known.
            var learner = slot.Learner;
            slot.Dispose();
            if (error is LearnerException failure)
                failure.Log = OutputTail.Join(record.Log, failure.Log + learner?.TakeOutput());
            throw;
        }
    }

    private SegmentResult Advance(
        LearnerClient learner,
        RunSpec spec,
        Checkpoint? from,
        RunRecord record,
        bool isHeld,
        SegmentLimit limit
    )
    {
        var oracle = Oracle.For(Rules.Parse(spec.Rules));
        var before = from is null ? new CommandState() : CommandState.Parser.ParseFrom(from.State);
        var hands = record.Curve.LastOrDefault()?.Generations ?? 0;
        var seconds = Math.Max(limit.Time.TotalSeconds, TrainingPerSaving * before.SavingSeconds);
        var clock = Stopwatch.StartNew();
        byte[] policy = [];
        if (from is null)
        {
            learner.Start(spec, 0, 0, abandon);
            AddPoint([], isOnGrid: true);
        }
        else if (!isHeld)
        {
            Fetch(record.Attachment, before, learner.ArchivePath);
            learner.Start(spec, before.Generations, hands, abandon);
            seconds = Math.Max(seconds, TrainingPerResuming * clock.Elapsed.TotalSeconds);
        }

        if (record.Curve[^1].IsOffGrid)
            record.Curve.RemoveAt(record.Curve.Count - 1);

        // An agent that cannot be saved should hear of it now, and not after hours.
        if (from is null && !learner.HasSaved)
            seconds = 0;

        clock.Restart();
        for (var isLast = false; !isLast; )
        {
            var nextPoint = CurveGrid.After(hands, handsPerGeneration: 1);
            var began = clock.Elapsed;
            var trained = learner.Train(abandon);
            record.ComputeSeconds += (clock.Elapsed - began).TotalSeconds;
            hands = trained.Hands;
            isLast =
                hands >= limit.Target || limit.WrapUp.IsCancellationRequested || clock.Elapsed.TotalSeconds >= seconds;
            if (isLast)
                clock.Restart();
            if (isLast || hands >= nextPoint)
                AddPoint(trained.Metrics, isOnGrid: hands >= nextPoint);
        }

        var after = new CommandState { Generations = learner.Generation, Policy = ByteString.CopyFrom(policy) };
        learner.Save(abandon);
        record.Attachment = Send(learner.ArchivePath, hands, after);
        record.Log = OutputTail.Join(record.Log, learner.TakeOutput());
        after.SavingSeconds = clock.Elapsed.TotalSeconds;
        var checkpoint = new Checkpoint { Record = record, State = after.ToByteString() };
        return new SegmentResult(checkpoint, UnitsPerGeneration: 1, after.Generations - before.Generations);

        void AddPoint(IReadOnlyList<NamedNumber> metrics, bool isOnGrid)
        {
            policy = learner.Policy(abandon);
            var read = LearnerPolicy.Read(oracle.Cells, policy);
            var point = ScorePoint.Of(hands, oracle.Score(read));
            point.Metrics.AddRange(metrics);
            point.IsOffGrid = !isOnGrid;
            record.Curve.Add(point);
            record.PolicySha256 = ByteString.CopyFrom(read.Sha256());
        }
    }

    private void Fetch(Attachment? attachment, CommandState state, string path)
    {
        if (attachment is null)
        {
            File.WriteAllBytes(path, state.Agent.Span);
            return;
        }

        files.Download(attachment, path);
        if (!Attachment.Of(path, attachment.Generations).Equals(attachment))
            throw LearnerException.OfRun("The stored agent is damaged. Delete the sweep and run it again.");
    }

    /// <summary>Null for an agent that fits in the state.</summary>
    private Attachment? Send(string path, long hands, CommandState state)
    {
        if (new FileInfo(path).Length <= MostInlineBytes)
        {
            state.Agent = UnsafeByteOperations.UnsafeWrap(File.ReadAllBytes(path));
            return null;
        }

        var attachment = Attachment.Of(path, hands);
        files.Upload(attachment, path);
        return attachment;
    }
}
