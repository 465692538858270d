namespace BlackjackCluster.Sweeps.Runs;

/// <summary>The numbers are part of the store format.</summary>
internal enum RowKind
{
    /// <summary>On the way to a budget. The run's next row replaces it.</summary>
    Checkpoint = 0,

    /// <summary>At a budget that was asked for. It is kept.</summary>
    Result = 1,

    /// <summary>The run diverged before this budget, as it would again.</summary>
    Diverged = 2,

    /// <summary>Its code kept throwing before this budget. Submitting the sweep again gives it another try.</summary>
    Crashed = 3,
}

/// <summary>What planning needs to know of a run that is stored at some point of its progress.</summary>
internal readonly record struct RunRow(string Config, long Seed, long Progress, RowKind Kind, double Score = double.NaN)
{
    /// <summary>What the <see cref="Score"/> is of. A failed run has neither.</summary>
    public Measure? Measure { get; init; }

    /// <summary>
    /// Where the run's curve ends. That is past <see cref="Progress"/> if a learner's last generation went past
    /// its budget, and short of it if the run failed.
    /// </summary>
    public long Reached { get; init; } = Progress;

    /// <summary>The budget that a user's learner has read, or 0. The row counts under that budget alone.</summary>
    public long TiedBudget { get; init; }

    /// <summary>Whether a script has ended by itself, so that no budget would take it further.</summary>
    public bool HasEnded { get; init; }

    /// <summary>The params that a user's learner has not looked at, sorted.</summary>
    public IReadOnlyList<string> UnreadParams
    {
        get => field ?? [];
        init => field = value.Count > 0 ? value : null;
    }

    /// <summary>The files that a user's learner read though the sweep did not ship them, sorted by name.</summary>
    public IReadOnlyList<OutsideFile> OutsideFiles
    {
        get => field ?? [];
        init => field = value.Count > 0 ? value : null;
    }

    public bool Failed => Kind is RowKind.Diverged or RowKind.Crashed;

    /// <summary>False also if the objective was never reported, or is NaN. Such a row is sound for another objective.</summary>
    public bool IsScored => !Failed && double.IsFinite(Score);

    /// <summary>The row for what a segment returned on its way to <paramref name="target"/>.</summary>
    public static RunRow Of(string config, long seed, long target, RunRecord record, Measure measure)
    {
        if (record.Failure.Length > 0)
            return new RunRow(config, seed, target, RowKind.Diverged).With(record);
        var last = record.Curve[^1];
        var (progress, kind) = record.HasReached(target)
            ? (target, RowKind.Result)
            : (last.Progress, RowKind.Checkpoint);
        return new RunRow(config, seed, progress, kind, measure.Of(record)) { Measure = measure }.With(record);
    }

    /// <summary>This row, with what the run's record says of its progress, its params and its files.</summary>
    public RunRow With(RunRecord record) =>
        this with
        {
            Reached = record.Curve.Count > 0 ? record.Curve[^1].Progress : 0,
            TiedBudget = record.TiedBudget,
            HasEnded = record.HasEnded,
            UnreadParams = record.UnreadParams,
            OutsideFiles = record.OutsideFiles,
        };
}
