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

/// <summary>What planning needs to know of a run that is stored at some number of generations.</summary>
internal readonly record struct RunRow(
    string Config,
    long Seed,
    long Generations,
    RowKind Kind,
    double Ev,
    double EvGreedy
)
{
    public bool Failed => Kind is RowKind.Diverged or RowKind.Crashed;

    /// <summary>PostgreSQL stores of format 1 can hold a NaN, where a run diverged unnoticed.</summary>
    public RunRow WithoutNaN() =>
        double.IsFinite(Ev + EvGreedy) ? this : new RunRow(Config, Seed, Generations, RowKind.Diverged, 0, 0);

    /// <summary>The row for what a segment returned on its way to <paramref name="target"/> generations.</summary>
    public static RunRow Of(string config, long seed, long target, RunRecord record)
    {
        if (record.Failure.Length > 0)
            return new RunRow(config, seed, target, RowKind.Diverged, 0, 0);
        var last = record.Curve[^1];

        // A command's last generation can go past its budget.
        return last.Generations >= target
            ? new RunRow(config, seed, target, RowKind.Result, last.Ev, last.EvGreedy)
            : new RunRow(config, seed, last.Generations, RowKind.Checkpoint, last.Ev, last.EvGreedy);
    }
}
