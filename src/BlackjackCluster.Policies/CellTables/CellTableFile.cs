using System.Globalization;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.CellTables;

/// <summary>
/// Writes cell tables: a row per cell, in <see cref="CellTable.FileOrder"/>, with numbers that round-trip.
/// </summary>
internal static class CellTableFile
{
    /// <summary>The column for <see cref="Policy.IllegalProbability"/>.</summary>
    public const string IllegalColumn = "p_illegal";

    /// <summary>The greedy action and the probabilities of every cell, with a column for any illegal picks.</summary>
    public static void Write(Policy policy, TextWriter writer)
    {
        var header = MoveColumns("p_") + (policy.HasIllegalPicks ? $",{IllegalColumn}" : "");
        Write(policy, writer, header, (cell, column) =>
            column < Moves.Count ? policy.Probability(cell, (Move)column) : policy.IllegalProbability(cell)
        );
    }

    /// <summary>
    /// Best play and its values. It has no probabilities, so that users can put their own actions in its place.
    /// </summary>
    public static void Write(Oracle oracle, TextWriter writer) =>
        Write(oracle.Policy, writer, $"reachable,{MoveColumns("q_")},q_split_exact", (cell, column) => column switch
            {
                0 => cell < oracle.Cells.ReachableCount ? 1 : 0,
                <= Moves.Count => oracle.Q(cell, (Move)(column - 1)),
                _ => oracle.ExactSplitValue(cell) ?? double.NaN,
            });

    /// <summary>A cell as the first columns of its row.</summary>
    public static string Columns(Cell cell) => string.Join(',', cell.Columns());

    private static string MoveColumns(string prefix) =>
        string.Join(',', Moves.All.ToArray().Select(move => prefix + move.Name()));

    private static void Write(Policy policy, TextWriter writer, string header, Func<int, int, double> valueAt)
    {
        writer.Write($"{Cell.ColumnNames},action,{header}\n");
        var columns = header.Split(',').Length;
        Span<char> digits = stackalloc char[32];
        foreach (var cell in policy.Cells.FileOrder)
        {
            writer.Write(Columns(policy.Cells[cell]));
            writer.Write(',');
            writer.Write(policy.GreedyMove(cell).Name());
            for (var column = 0; column < columns; column++)
            {
                writer.Write(',');
                var value = valueAt(cell, column);
                if (
                    !double.IsNaN(value)
                    && value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture)
                )
                    writer.Write(digits[..length]);
            }

            writer.Write('\n');
        }
    }
}
