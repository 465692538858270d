using BlackjackCluster.Analysis.Statistics;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Writes the tables of a results folder that have the contenders as their rows.</summary>
internal static class ComparisonFiles
{
    public const string Cells = "cells.csv";

    private const string Contenders = "comparison.csv";
    private const string Pairs = "pairs.csv";
    private const string Profiles = "profiles.csv";
    private const string Latex = "summary.tex";

    /// <summary>The columns of summary.csv that compare a config with the other configs.</summary>
    private static readonly string[] OfConfigsOnly = ["label", "p_best_beats", "sample"];

    public static IReadOnlyList<string> Names { get; } = [Contenders, Pairs, Profiles, Cells, Latex];

    public static IReadOnlyList<Column<ContenderPair>> PairColumns { get; } =
    [
        Key<ContenderPair>(pair => pair.First),
        new("other", pair => ResultColumns.InertText(pair.Other.Name)),
        .. WithInterval("mean_difference", pair => (pair.OfMeans.Value, pair.OfMeans.Interval)),
        .. WithInterval("iqm_difference", pair =>
            (pair.OfInterquartileMeans.Value, pair.OfInterquartileMeans.Interval)
        ),
        .. WithInterval("p_improvement", pair => (pair.Probability, pair.ProbabilityInterval)),
    ];

    private static Column<ProfilePoint>[] ProfileColumns =>
        [
            Key<ProfilePoint>(point => point.Contender),
            new("threshold", point => point.Threshold),
            new("share", point => point.Share),
        ];

    /// <summary>The column by which these tables are joined.</summary>
    public static Column<TRow> Key<TRow>(Func<TRow, ContenderSummary> of) =>
        new("contender", row => ResultColumns.InertText(of(row).Name));

    public static IReadOnlyList<Column<ContenderSummary>> Columns(SweepSummary summary) =>
        ColumnNames.Joined(
            [
                Key<ContenderSummary>(row => row),
                new("stage", row => row.Contender.Winner.Runs[0].Stage),
                new("trials", row => row.Contender.Trials),
                new($"tuning_{summary.Sweep.Problem.Unit}", row => row.Contender.TuningHands),
            ],
            from column in ResultColumns.Summary(summary)
            where !OfConfigsOnly.Contains(column.Name)
            select new Column<ContenderSummary>(column.Name, row => column.Of(row.Winner))
        );

    public static void Write(SweepSummary summary, string folder, CancellationToken interrupt)
    {
        var (comparison, sweep) = (summary.Comparison, summary.Sweep);
        var profiles =
            from contender in comparison.Scored
            from point in contender.Profile(sweep.Objective.Maximizes)
            select new ProfilePoint(contender, point.Threshold, point.Share);
        ResultTables.Write(Path.Combine(folder, Contenders), Columns(summary), comparison.Contenders);
        ResultTables.Write(Path.Combine(folder, Pairs), PairColumns, comparison.Pairs());
        ResultTables.Write(Path.Combine(folder, Profiles), ProfileColumns, profiles);
        File.WriteAllText(Path.Combine(folder, Latex), LatexTable.Of(comparison));
        ProblemFiles.Of(sweep.Problem).WriteComparison(comparison, folder, interrupt);
    }

    private static Column<ContenderPair>[] WithInterval(
        string name,
        Func<ContenderPair, (double Value, Interval? Interval)> of
    ) =>
        [
            new(name, pair => of(pair).Value),
            new($"{name}_low", pair => of(pair).Interval?.Low),
            new($"{name}_high", pair => of(pair).Interval?.High),
        ];

    private sealed record ProfilePoint(ContenderSummary Contender, double Threshold, double Share);
}
