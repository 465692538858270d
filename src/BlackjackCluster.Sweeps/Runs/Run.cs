using System.Diagnostics;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps;

/// <summary>A run in memory. It advances by generations, scores itself on the curve's grid, and makes checkpoints.</summary>
internal sealed class Run
{
    private readonly byte[] untrained;
    private readonly long handsPerGeneration;
    private readonly RunRecord record;
    private long nextPoint;
    private Policy? scored;

    /// <summary>Starts from a checkpoint, or from the beginning if there is none.</summary>
    public Run(RunSpec spec, Checkpoint? from)
    {
        Optimizer = spec.Untrained();
        Tally = new Tally(Optimizer.TallyLength);
        handsPerGeneration = spec.Settings().HandsPerGeneration;
        untrained = Optimizer.State.Save();
        record = from?.Record.Clone() ?? new RunRecord { StreamsVersion = RandomStream.Version };
        if (record.StreamsVersion != RandomStream.Version)
            throw new NotSupportedException(
                $"The checkpoint has random streams of version {record.StreamsVersion}, and this program version {RandomStream.Version}."
            );
        if (from is null)
        {
            AddPoint();
        }
        else
        {
            Optimizer.State.Load(StateDelta.Unpack(untrained, from.State.Span));
            Generation = record.Curve[^1].Generations;
            if (!CurveGrid.Contains(Generation, handsPerGeneration))
                record.Curve.RemoveAt(record.Curve.Count - 1);
        }

        nextPoint = CurveGrid.After(Generation, handsPerGeneration);
    }

    public IOptimizer Optimizer { get; }

    /// <summary>The current generation's tally.</summary>
    public Tally Tally { get; }

    /// <summary>The number of generations done, which is also the number of the next one.</summary>
    public long Generation { get; private set; }

    public bool Diverged => record.Failure.Length > 0;

    /// <summary>Runs at least one generation here, and stops at the target, when the time is up, or when told to.</summary>
    public void Advance(long target, TimeSpan time, CancellationToken wrapUp)
    {
        var start = Stopwatch.GetTimestamp();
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

    /// <summary>Notes that a generation has been folded.</summary>
    public void Completed(double computeSeconds)
    {
        record.ComputeSeconds += computeSeconds;
        scored = null;
        if (++Generation < nextPoint)
            return;
        AddPoint();
        nextPoint = CurveGrid.After(Generation, handsPerGeneration);
    }

    /// <summary>Ends this object's work.</summary>
    public Checkpoint ToCheckpoint()
    {
        if (!Diverged && record.Curve[^1].Generations != Generation)
            AddPoint();
        record.PolicySha256 = Diverged
            ? ByteString.Empty
            : ByteString.CopyFrom((scored ?? Optimizer.CurrentPolicy()).Sha256());
        return new Checkpoint
        {
            Record = record,
            State = Diverged
                ? ByteString.Empty
                : UnsafeByteOperations.UnsafeWrap(StateDelta.Pack(untrained, Optimizer.State.Save())),
        };
    }

    private void AddPoint()
    {
        // The failure says nothing of when it was noticed, which depends on where checkpoints fell.
        if (!Optimizer.State.IsFinite)
        {
            record.Failure = "The run diverged: its parameters overflowed or became NaN.";
            return;
        }

        scored = Optimizer.CurrentPolicy();
        record.Curve.Add(ScorePoint.Of(Generation, Oracle.For(scored.Cells.Rules).Score(scored)));
    }
}
