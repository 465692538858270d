using System.Diagnostics;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// Takes a user's learner from one checkpoint to the next. Its generations have no fixed size, so targets and curve
/// points count hands, and each is met by the first generation that reaches it.
/// </summary>
internal sealed class CommandSegment(
    LearnerClient learner,
    RunSpec spec,
    Checkpoint? from,
    IRunFiles files,
    CancellationToken abandon
)
{
    /// <summary>A larger agent travels beside the checkpoint, in pieces.</summary>
    private const int MostInlineBytes = 256 << 10;

    private readonly Oracle oracle = Oracle.For(Rules.Parse(spec.Rules));
    private readonly RunRecord record = RunRecord.Continuing(from);
    private readonly CommandState before = from is null ? new() : CommandState.Parser.ParseFrom(from.State);
    private readonly ReportedNumbers numbers = new();
    private long hands = from?.Record.Curve[^1].Generations ?? 0;
    private double resumingSeconds;
    private byte[] policy = [];

    /// <summary>Starts the run in a process that does not hold it yet.</summary>
    public void Start()
    {
        if (from is null)
        {
            learner.Start(spec, 0, 0, abandon);
            AddPoint(isOnGrid: true);
            return;
        }

        var clock = Stopwatch.StartNew();
        if (record.Attachment is null)
            File.WriteAllBytes(learner.ArchivePath, before.Agent.Span);
        else
            Download(record.Attachment, learner.ArchivePath);
        if (record.OutputFiles is not null)
            Download(record.OutputFiles, learner.OutputPath);
        learner.Start(spec, before.Generations, hands, abandon);
        learner.OutsideFiles.AddTo(record);
        resumingSeconds = clock.Elapsed.TotalSeconds;
    }

    public SegmentResult Train(SegmentLimit limit, bool savesAtOnce)
    {
        if (record.Curve[^1].IsOffGrid)
        {
            numbers.Add(record.Curve[^1].Metrics);
            record.Curve.RemoveAt(record.Curve.Count - 1);
        }

        var seconds = savesAtOnce ? 0 : CheckpointInterval.Seconds(limit.Time, before, resumingSeconds);
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var nextPoint = CurveGrid.After(hands, handsPerGeneration: 1);
            var began = clock.Elapsed;
            var trained = learner.Train(abandon);
            var ended = clock.Elapsed;
            record.ComputeSeconds += (ended - began).TotalSeconds;
            hands = trained.Hands;
            numbers.Add(trained.Metrics);

            var isDue = limit.WrapUp.IsCancellationRequested || ended.TotalSeconds >= seconds;
            if (hands >= nextPoint || hands >= limit.Target)
                AddPoint(isOnGrid: hands >= nextPoint);
            else if (!isDue || !TryAddPointOffGrid())
                continue;
            if (isDue || hands >= limit.Target)
                return Save(savingBegan: ended, clock);
        }
    }

    /// <summary>The curve and the files of a run that has just failed, whenever its checkpoints were made.</summary>
    public RunRecord RecordOfFailure()
    {
        if (record.Curve.LastOrDefault() is { IsOffGrid: true })
            record.Curve.RemoveAt(record.Curve.Count - 1);
        record.Attachment = null;
        record.PolicySha256 = ByteString.Empty;
        record.UnreadParams.Clear();
        try
        {
            learner.RunFolder.Pack(learner.OutputPath);
            UploadOutput();
        }
        catch (Exception error) when (error is LearnerException or IOException or UnauthorizedAccessException)
        {
            // The files of the last checkpoint stay, and the run's own failure is what the user has to hear.
        }

        return record;
    }

    /// <summary>
    /// A policy can be unsound for a while and recover. Where a checkpoint happens to fall must not decide the run's
    /// fate, so the checkpoint waits for a later generation.
    /// </summary>
    private bool TryAddPointOffGrid()
    {
        try
        {
            AddPoint(isOnGrid: false);
            return true;
        }
        catch (LearnerException failure) when (failure.LearnerIsAlive && !failure.IsOfFullDisk())
        {
            return false;
        }
    }

    private void AddPoint(bool isOnGrid)
    {
        policy = learner.Policy(abandon);
        var read = LearnerPolicy.Read(oracle.Cells, policy);
        var point = ScorePoint.Of(hands, oracle.Score(read));
        point.Metrics.AddRange(numbers.SoFar());
        point.IsOffGrid = !isOnGrid;
        numbers.Clear();
        record.Curve.Add(point);
        record.PolicySha256 = ByteString.CopyFrom(read.Sha256());
    }

    private SegmentResult Save(TimeSpan savingBegan, Stopwatch clock)
    {
        learner.Save(abandon);
        learner.OutsideFiles.AddTo(record);
        var unread = from is null ? learner.UnreadParams : learner.UnreadParams.Intersect([.. record.UnreadParams]);
        record.UnreadParams.Clear();
        record.UnreadParams.AddRange(unread.Order(StringComparer.Ordinal));

        var after = new CommandState { Generations = learner.Generation, Policy = ByteString.CopyFrom(policy) };
        record.Attachment = null;
        if (new FileInfo(learner.ArchivePath).Length <= MostInlineBytes)
            after.Agent = UnsafeByteOperations.UnsafeWrap(File.ReadAllBytes(learner.ArchivePath));
        else
            record.Attachment = Upload(learner.ArchivePath, stored: null);
        UploadOutput();

        record.Log = OutputTail.Join(record.Log, learner.TakeOutput());
        after.EarlierSavingSeconds = before.SavingSeconds;
        after.SavingSeconds = (clock.Elapsed - savingBegan).TotalSeconds;
        var checkpoint = new Checkpoint { Record = record, State = after.ToByteString() };
        return new SegmentResult(checkpoint, UnitsPerGeneration: 1, after.Generations - before.Generations);
    }

    private void UploadOutput() =>
        record.OutputFiles = File.Exists(learner.OutputPath) ? Upload(learner.OutputPath, record.OutputFiles) : null;

    /// <summary>What is stored already is not sent again.</summary>
    private Attachment Upload(string path, Attachment? stored)
    {
        var attachment = Attachment.Of(path, hands);
        if (attachment.Digest == stored?.Digest)
            return stored;
        files.Upload(attachment, path);
        return attachment;
    }

    private void Download(Attachment attachment, string path)
    {
        files.Download(attachment, path);
        if (!Attachment.Of(path, attachment.Generations).Equals(attachment))
            throw LearnerException.OfRun("The stored agent is damaged. Delete the sweep and run it again.");
    }
}
