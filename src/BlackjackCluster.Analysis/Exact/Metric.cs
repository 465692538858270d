namespace BlackjackCluster.Analysis.Exact;

/// <summary>A figure of a <see cref="PolicyScore"/> under its name in files and JSON.</summary>
/// <param name="Name">The column or field.</param>
/// <param name="Of">Reads the figure from a score.</param>
/// <param name="NeedsAllCells">Whether it covers unreachable cells too.</param>
internal sealed record Metric(string Name, Func<PolicyScore, double> Of, bool NeedsAllCells = false)
{
    public static Metric Ev { get; } = new("ev", score => score.Ev);

    public static Metric EvGreedy { get; } = new("ev_greedy", score => score.EvGreedy);

    public static Metric EvOracle { get; } = new("ev_oracle", score => score.EvOracle);

    public static Metric EvGap { get; } = new("ev_gap", score => score.EvGap);

    public static Metric EvGapGreedy { get; } = new("ev_gap_greedy", score => score.EvGapGreedy);

    public static Metric IllegalShare { get; } = new("illegal_share", score => score.IllegalShare);

    public static Metric Amr { get; } = new("amr", score => score.AllCells.MatchRate, NeedsAllCells: true);

    public static Metric AmrReachable { get; } = new("amr_reachable", score => score.ReachableCells.MatchRate);

    public static Metric RegretMean { get; } =
        new("regret_mean", score => score.AllCells.MeanRegret, NeedsAllCells: true);

    public static Metric RegretMax { get; } = new("regret_max", score => score.AllCells.MaxRegret, NeedsAllCells: true);

    public static Metric RegretMeanReachable { get; } =
        new("regret_mean_reachable", score => score.ReachableCells.MeanRegret);

    public static Metric RegretMaxReachable { get; } =
        new("regret_max_reachable", score => score.ReachableCells.MaxRegret);

    /// <summary>Every metric, in the order of the columns in files.</summary>
    public static IReadOnlyList<Metric> All { get; } =
    [
        Ev,
        EvGreedy,
        EvOracle,
        EvGap,
        EvGapGreedy,
        IllegalShare,
        Amr,
        AmrReachable,
        RegretMean,
        RegretMax,
        RegretMeanReachable,
        RegretMaxReachable,
    ];
}
