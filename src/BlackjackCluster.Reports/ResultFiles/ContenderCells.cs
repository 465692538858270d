using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Where a contender's winner errs on an infinite shoe, over all the runs that count for it.</summary>
internal sealed record ContenderCells(ContenderSummary Contender, CellRegrets Regrets)
{
    /// <summary>Each takes about 200 KB while it waits to be added up.</summary>
    private const int PoliciesAtOnce = 32;

    private static Column<Row>[] Columns =>
        [
            ComparisonFiles.Key<Row>(row => row.Of.Contender),
            new("hand", row => CellNames.Hand(row.Cell.Cell)),
            .. Cell
                .ColumnNames.Split(',')
                .Select((name, place) => new Column<Row>(name, row => row.Cell.Cell.Columns()[place])),
            new("best", row => row.Cell.Best.Name()),
            new("chosen", row => row.Cell.Chosen.Name()),
            new("visits", row => row.Cell.Visits),
            new("regret", row => row.Cell.Regret),
            new("cost", row => row.Cell.Cost),
            new("share_wrong", row => row.Cell.Wrong / (double)row.Of.Regrets.Policies),
        ];

    /// <summary>Reads and evaluates the policy of each of the contender's runs.</summary>
    public static ContenderCells Of(SweepResults results, ContenderSummary contender)
    {
        var runs = contender.Runs.ToList();

        // The sums take the plays in the runs' order, so the number of cores changes no digit.
        var plays = runs.Chunk(PoliciesAtOnce)
            .SelectMany(batch => Task.WhenAll(batch.Select(PlayAsync)).GetAwaiter().GetResult())
            .OfType<GreedyPlay>();
        var oracle = contender.Winner.Config.Shoe().Oracle;
        return new ContenderCells(contender, new CellRegrets(oracle, runs.Count, plays));

        Task<GreedyPlay?> PlayAsync(RunResult run) =>
            Task.Run(() => results.Policy(run) is { } policy ? new GreedyPlay(policy) : null);
    }

    /// <summary>Cells that cannot occur cost nothing, and have no row.</summary>
    public static void Write(Comparison comparison, string folder, CancellationToken interrupt)
    {
        var rows = comparison
            .Cells(Comparison.MostDetailed)
            .SelectMany(contender =>
            {
                interrupt.ThrowIfCancellationRequested();
                return contender.Regrets.Reachable.Select(cell => new Row(contender, cell));
            });
        ResultTables.Write(Path.Combine(folder, ComparisonFiles.Cells), Columns, rows);
    }

    private sealed record Row(ContenderCells Of, CellRegret Cell);
}
