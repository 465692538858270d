using BlackjackCluster.Game;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>Cells and moves as players speak of them.</summary>
internal static class CellNames
{
    public static char Letter(this Move move) => "SHDPR"[(int)move];

    /// <summary>Such as <c>hard 16 v 10</c>.</summary>
    public static string Hand(Cell cell)
    {
        var hand = cell.Pair == 0 ? ChartRow.TotalOf(cell) : new ChartRow(HandGroup.Pair, cell.Pair);
        return new ChartState(hand, cell.Upcard).ToString();
    }

    /// <summary>What tells apart the cells of one hand: the legal moves, and the split depth.</summary>
    public static string Situation(Cell cell) =>
        string.Join('/', Moves.All.ToArray().Where(cell.Allows).Select(Letter))
        + (cell.FromSplit ? $", split depth {cell.Depth}" : "");
}
