using System.Diagnostics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Problems;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A built-in method's run in memory. It scores itself on the curve's grid, and makes checkpoints.</summary>
internal sealed class Run
{
    private readonly Problem problem;
    private readonly byte[] untrained;
    private readonly long handsPerGeneration;
    private readonly RunRecord record;
    private readonly long firstGeneration;
    private long nextPoint;
    private Grade? grade;

    /// <summary>Starts from a checkpoint, or from the beginning if there is none.</summary>
    public Run(RunSpec spec, Checkpoint? from)
    {
        problem = spec.ReadProblem();
        var settings = spec.Settings(problem);
        Optimizer = problem.Untrained(settings, spec.Seed);
        Tally = new Tally(Optimizer.TallyLength);
        handsPerGeneration = settings.HandsPerGeneration;
        untrained = Optimizer.State.Save();
        record = RunRecord.Continuing(from, problem);
        if (from is null)
        {
            AddPointOrDiverge();
        }
        else if (!Diverged)
        {
            Optimizer.State.Load(StateDelta.Unpack(untrained, from.State.Span));
            Generation = record.Curve[^1].Progress;
            if (!problem.GradedPoints.Contains(Generation, handsPerGeneration))
                record.Curve.RemoveAt(record.Curve.Count - 1);
        }

        firstGeneration = Generation;
        nextPoint = problem.GradedPoints.After(Generation, handsPerGeneration);
    }

    public ITrainable Optimizer { get; }

    /// <summary>The current generation's tally.</summary>
    public Tally Tally { get; }

    /// <summary>The number of generations done, which is also the number of the next one.</summary>
    public long Generation { get; private set; }

    public bool Diverged => record.HasFailed;

    /// <summary>Runs at least one generation, and stops at the target, when the time is up, or when told to.</summary>
    public void Advance(long target, TimeSpan time, CancellationToken wrapUp)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            while (Generation < target && !Diverged)
            {
                var before = Stopwatch.GetTimestamp();
                Optimizer.Advance(Generation, Tally);
                var after = Stopwatch.GetTimestamp();
                Completed((after - before) / (double)Stopwatch.Frequency);
                if (wrapUp.IsCancellationRequested || Stopwatch.GetElapsedTime(start, after) >= time)
                    return;
            }
        }
        catch (DivergedException)
        {
            Diverge();
        }
    }

    /// <summary>Notes that a generation has been folded.</summary>
    public void Completed(double computeSeconds)
    {
        record.ComputeSeconds += computeSeconds;
        grade = null;
        Generation++;
        if (Generation < nextPoint)
            return;
        AddPointOrDiverge();
        nextPoint = problem.GradedPoints.After(Generation, handsPerGeneration);
    }

    public void Diverge() => record.Failure = DivergedException.Cause;

    /// <summary>Ends this object's work, on the way to <paramref name="target"/> or at it.</summary>
    public SegmentResult Finish(long target)
    {
        // A policy can overflow for a while and recover. Where a checkpoint happens to fall must not decide the
        // run's fate, so it trains on to a generation that can be scored or that settles the matter.
        while (!Diverged && record.Curve[^1].Progress != Generation && !TryAddPoint())
        {
            if (Generation >= target || !Optimizer.State.IsFinite)
                Diverge();
            else
                Advance(Generation + 1, TimeSpan.MaxValue, CancellationToken.None);
        }

        var checkpoint = new Checkpoint { Record = record };
        record.PolicySha256 = ByteString.Empty;
        if (!Diverged)
        {
            record.NotePolicy(grade ?? problem.Grade(Optimizer));
            checkpoint.State = UnsafeByteOperations.UnsafeWrap(StateDelta.Pack(untrained, Optimizer.State.Save()));
        }

        return new SegmentResult(checkpoint, Optimizer.Units, (Generation - firstGeneration) * Optimizer.Units);
    }

    /// <summary>Ends this object's work where it stands.</summary>
    public Checkpoint ToCheckpoint() => Finish(Generation).Checkpoint;

    private void AddPointOrDiverge()
    {
        if (!TryAddPoint())
            Diverge();
    }

    private bool TryAddPoint()
    {
        if (!Optimizer.State.IsFinite)
            return false;
        try
        {
            grade = problem.Grade(Optimizer);
        }
        catch (DivergedException)
        {
            return false;
        }

        var point = new ScorePoint { Progress = Generation, Grade = { grade.Values } };
        if (point.IsFinite)
            record.Curve.Add(point);
        return point.IsFinite;
    }
}
