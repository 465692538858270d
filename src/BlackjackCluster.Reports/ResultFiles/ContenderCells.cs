using System.Runtime.CompilerServices;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>Where a contender's winner errs on an infinite shoe, over all the runs that count for it.</summary>
internal sealed record ContenderCells(ContenderSummary Contender, CellRegrets Regrets)
{
    /// <summary>The file and the figure both need them, and they take a millisecond for each run.</summary>
    private static readonly ConditionalWeakTable<ContenderSummary, ContenderCells> Known = [];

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

    /// <summary>Of the best contenders, best first. It reads and evaluates each run's policy.</summary>
    public static IEnumerable<ContenderCells> Of(Comparison comparison, int most) =>
        comparison.Scored.Take(most).Select(contender => Known.GetValue(contender, _ => Of(comparison, contender)));

    /// <summary>Cells that cannot occur cost nothing, and have no row.</summary>
    public static void Write(Comparison comparison, string folder, CancellationToken interrupt)
    {
        var rows = Of(comparison, Comparison.MostDetailed)
            .SelectMany(contender =>
            {
                interrupt.ThrowIfCancellationRequested();
                return contender.Regrets.Reachable.Select(cell => new Row(contender, cell));
            });
        ResultTables.Write(Path.Combine(folder, ComparisonFiles.Cells), Columns, rows);
    }

    private static ContenderCells Of(Comparison comparison, ContenderSummary contender)
    {
        var runs = contender.Runs.ToList();
        var policies = runs.Select(comparison.Results.Policy).OfType<Policy>();
        var oracle = contender.Winner.Config.Shoe().Oracle;
        return new ContenderCells(contender, new CellRegrets(oracle, runs.Count, policies));
    }

    private sealed record Row(ContenderCells Of, CellRegret Cell);
}
