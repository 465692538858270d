using System.Diagnostics;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// Takes a user's learner from one checkpoint to the next. Its generations have no fixed size, so targets and curve
/// points count hands, and each is met by the first generation that reaches it.
/// </summary>
internal sealed class LearnerSegment(
    LearnerClient learner,
    RunSpec spec,
    Checkpoint? from,
    IRunFiles files,
    CancellationToken abandon
)
{
    /// <summary>A larger agent travels beside the checkpoint, in pieces.</summary>
    private const int MostInlineBytes = 256 << 10;

    /// <summary>Sweeps that share a simulator take turns at checkpoints, and must not only replay in theirs.</summary>
    private const double LeastTimePerReplay = 1.5;

    private const int MostNotices = 4;

    /// <summary>The Python package prints this for a script that catches the exception which stops it.</summary>
    private const string CaughtStop = "went on after it was stopped at its budget";

    private readonly RunRecord record = RunRecord.Continuing(from, spec.ReadProblem());
    private readonly LearnerState before = from is null ? new() : LearnerState.Parser.ParseFrom(from.State);
    private readonly ReportedNumbers numbers = new();
    private readonly Stopwatch sinceStart = Stopwatch.StartNew();
    private double resumingSeconds;

    /// <summary>The stored record that a replay is compared with, and has to pass before its next checkpoint.</summary>
    private RunRecord? replayed;

    private long StoredHands => (replayed ?? from?.Record)?.Curve[^1].Progress ?? 0;

    /// <summary>Starts a new run, or the replay of one that has this record.</summary>
    public void StartFromTheTop(RunRecord? stored, string? replayCause)
    {
        replayed = stored;
        record.Notices.AddRange(stored?.Notices ?? []);
        if (replayCause is not null)
            Notify($"resumes by replay, since {replayCause}");
        learner.Start(spec, 0, 0, abandon);
        if (!learner.IsScript)
            AddPoint(Grade(), isOnGrid: true);
    }

    /// <summary>Loads the checkpoint into a process that does not hold it. Returns why it cannot, or null.</summary>
    public string? TryResume()
    {
        try
        {
            if (record.Attachment is null)
                File.WriteAllBytes(learner.ArchivePath, before.Agent.Span);
            else
                Download(record.Attachment, learner.ArchivePath);
            if (record.OutputFiles is not null)
                Download(record.OutputFiles, learner.OutputPath);
            learner.Start(spec, before.Generations, StoredHands, abandon);
        }
        catch (LearnerException failure) when (failure.Kind == FailureKind.Learner && !failure.IsOfFullDisk())
        {
            return $"a checkpoint did not load. {OutputTail.LastLines(failure.Message, 1)}";
        }

        learner.OutsideFiles.AddTo(record);
        resumingSeconds = sinceStart.Elapsed.TotalSeconds;
        return null;
    }

    /// <exception cref="OperationCanceledException">It was told to wrap up before a replay had caught up.</exception>
    public SegmentResult Train(SegmentLimit limit)
    {
        numbers.Add(record.DropSegmentEnd()?.Metrics ?? []);

        var seconds = CheckpointInterval.Seconds(limit.Time, before, resumingSeconds);
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var nextPoint = learner.Problem.Points.After(learner.Hands);
            var nextGraded = learner.Problem.GradedPoints.After(learner.Hands);
            var pause = new PauseAt(Math.Min(nextPoint, limit.Target), Seconds: Math.Min(PauseAt.Soon, seconds));
            var began = clock.Elapsed;
            numbers.Add(learner.Train(pause, abandon));
            foreach (var values in learner.Recent)
                record.AddRecent(values);
            var ended = clock.Elapsed;
            record.ComputeSeconds += (ended - began).TotalSeconds;

            var isLast = learner.HasEnded || learner.Hands >= limit.Target;
            var isAhead = learner.Hands > StoredHands;
            if (replayed is not null && !isAhead && !isLast)
            {
                limit.WrapUp.ThrowIfCancellationRequested();
                seconds = Math.Max(seconds, LeastTimePerReplay * ended.TotalSeconds);
            }

            var isDue = isAhead && (limit.WrapUp.IsCancellationRequested || ended.TotalSeconds >= seconds);
            var (isOnGrid, isGradedPoint) = (learner.Hands >= nextPoint, learner.Hands >= nextGraded);
            var grade =
                isGradedPoint || isLast ? Grade()
                : isDue ? TryGrade()
                : null;
            if (isOnGrid || grade is not null)
                AddPoint(grade, isOnGrid, hasExtraGrade: isOnGrid && !isGradedPoint && grade is not null);
            if (grade is not null && (isDue || isLast))
                return Save(grade, isLast, () => (clock.Elapsed - ended).TotalSeconds);
        }
    }

    /// <summary>The curve and the files of a run that has just failed, whenever its checkpoints were made.</summary>
    public RunRecord RecordOfFailure()
    {
        record.DropSegmentEnd();
        record.Attachment = null;
        record.PolicySha256 = ByteString.Empty;
        record.UnreadParams.Clear();

        // A replay that fails early loses nothing that was stored.
        if (replayed is not null && learner.Hands <= StoredHands)
            return new RunRecord
            {
                GradeNames = { replayed.GradeNames },
                Curve = { replayed.Curve },
                OutputFiles = replayed.OutputFiles,
            };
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
    private Grade? TryGrade()
    {
        try
        {
            return Grade();
        }
        catch (LearnerException failure) when (failure.LearnerIsAlive && !failure.IsOfFullDisk())
        {
            return null;
        }
    }

    private Grade Grade()
    {
        // A script that is resumed at its very end reports no more, and so has no policy to be asked for.
        if (from is null || learner.Generation > before.Generations)
            return learner.Grade(abandon);
        return new Grade([.. from.Record.Curve[^1].Grade], from.Record.PolicySha256.ToByteArray)
        {
            Answers = before.Policy.ToByteArray(),
        };
    }

    private void AddPoint(Grade? grade, bool isOnGrid, bool hasExtraGrade = false)
    {
        // A script that ends without another hand has one point there, and not two.
        if (record.Curve.LastOrDefault() is { } last && last.Progress == learner.Hands)
        {
            var later = numbers.SoFar().ToList();
            numbers.Clear();
            numbers.Add([.. last.Metrics, .. later]);
            record.Curve.RemoveAt(record.Curve.Count - 1);
        }

        var point = new ScorePoint
        {
            Progress = learner.Hands,
            Grade = { grade?.Values ?? [] },
            Metrics = { numbers.SoFar() },
            IsOffGrid = !isOnGrid,
            HasExtraGrade = hasExtraGrade,
        };
        numbers.Clear();
        if (isOnGrid && replayed?.Curve.ElementAtOrDefault(record.Curve.Count) is { IsOffGrid: false } stored)
        {
            if (!stored.AgreesWith(point))
                Notify("is not deterministic: a replay went another way, and its curve replaces the stored one.");
        }

        record.Curve.Add(point);
    }

    private SegmentResult Save(Grade grade, bool isLast, Func<double> savingSeconds)
    {
        if (learner.Save(abandon) is { } problem)
            Notify($"resumes by replay, since it cannot be saved. {problem}");
        learner.OutsideFiles.AddTo(record);
        var unread = from is null ? learner.UnreadParams : learner.UnreadParams.Intersect([.. record.UnreadParams]);
        record.UnreadParams.Clear();
        record.UnreadParams.AddRange(unread.Order(StringComparer.Ordinal));
        record.NotePolicy(grade);
        foreach (var (name, version) in learner.Versions.OrderBy(known => known.Key, StringComparer.Ordinal))
            record.Versions[name] = version;
        record.HasEnded = learner.HasEnded;
        if (learner.HasReadBudget)
            record.TiedBudget = spec.Command.Budget;
        if (isLast && learner.IsScript)
            learner.StopScript(abandon);

        var after = new LearnerState { Generations = learner.Generation, Policy = ByteString.CopyFrom(grade.Answers) };
        var agent = new FileInfo(learner.ArchivePath);
        record.ResumesByReplay = !agent.Exists;
        record.Attachment = agent is { Exists: true, Length: > MostInlineBytes } ? Upload(agent.FullName, null) : null;
        if (agent.Exists && record.Attachment is null)
            after.Agent = UnsafeByteOperations.UnsafeWrap(File.ReadAllBytes(agent.FullName));
        UploadOutput();

        record.Log = OutputTail.Join(record.Log, learner.TakeOutput());
        if (record.Log.Contains(CaughtStop, StringComparison.Ordinal))
            Notify($"{CaughtStop}, so it was ended there. Write 'except Exception:' in place of 'except:'.");
        after.EarlierSavingSeconds = before.SavingSeconds;
        after.SavingSeconds = savingSeconds();
        var checkpoint = new Checkpoint { Record = record, State = after.ToByteString() };
        return new SegmentResult(checkpoint, UnitsPerGeneration: 1, after.Generations - before.Generations);
    }

    private void Notify(string predicate)
    {
        var notice = $"The learner {spec.Method} {predicate}";
        if (!record.Notices.Contains(notice) && record.Notices.Count < MostNotices)
            record.Notices.Add(notice);
    }

    private void UploadOutput() =>
        record.OutputFiles = File.Exists(learner.OutputPath) ? Upload(learner.OutputPath, record.OutputFiles) : null;

    /// <summary>What is stored already is not sent again.</summary>
    private Attachment Upload(string path, Attachment? stored)
    {
        var attachment = Attachment.Of(path, learner.Hands);
        if (attachment.Digest == stored?.Digest)
            return stored;
        files.Upload(attachment, path);
        return attachment;
    }

    private void Download(Attachment attachment, string path)
    {
        files.Download(attachment, path);
        if (!Attachment.Of(path, attachment.Progress).Equals(attachment))
            throw LearnerException.OfRun("It is damaged in the store.");
    }
}
