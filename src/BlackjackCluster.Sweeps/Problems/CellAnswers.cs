using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>A policy as a learner writes it: a byte for each cell, or five doubles.</summary>
internal static class CellAnswers
{
    /// <summary>Loose enough for a softmax in single precision.</summary>
    private const double SumTolerance = 1e-5;

    /// <summary>Within this, probabilities are kept to the bit.</summary>
    private const double Rounding = 1e-12;

    /// <exception cref="WrongAnswerException">
    /// It is not a policy. The message names the first cell that is wrong.
    /// </exception>
    public static Policy Read(CellTable cells, ReadOnlySpan<byte> bytes)
    {
        new Question(cells.Count, Moves.Count).CheckSize(bytes.Length);
        return bytes.Length == cells.Count
            ? OfMoves(cells, MemoryMarshal.Cast<byte, Move>(bytes))
            : OfProbabilities(cells, MemoryMarshal.Cast<byte, double>(bytes).ToArray());
    }

    /// <summary>The cells in the policy's order, for learners that are written without the Python package.</summary>
    public static string CellsAsCsv(CellTable cells)
    {
        var csv = new StringBuilder($"{Cell.ColumnNames},legal\n");
        for (var number = 0; number < cells.Count; number++)
        {
            var cell = cells[number];
            csv.AppendJoin(',', cell.Columns()).Append(',');
            foreach (var move in Moves.All)
                csv.Append(cell.Allows(move) ? '1' : '0');
            csv.Append('\n');
        }

        return csv.ToString();
    }

    private static Policy OfMoves(CellTable cells, ReadOnlySpan<Move> moves)
    {
        for (var cell = 0; cell < cells.Count; cell++)
        {
            if ((int)moves[cell] >= Moves.Count)
                throw Wrong(cells, cell, $"picks {(int)moves[cell]}, which is no action,");
        }

        return UnmaskedPolicy.AsPlayed(cells, moves);
    }

    private static Policy OfProbabilities(CellTable cells, double[] probabilities)
    {
        for (var cell = 0; cell < cells.Count; cell++)
            Normalise(cells, cell, probabilities.AsSpan(cell * Moves.Count, Moves.Count));
        return UnmaskedPolicy.AsPlayed(cells, probabilities);
    }

    private static void Normalise(CellTable cells, int cell, Span<double> shares)
    {
        var sum = 0.0;
        foreach (var move in Moves.All)
        {
            var share = shares[(int)move];
            if (!double.IsFinite(share) || share < 0)
                throw Wrong(cells, cell, $"has the probability {share.ToString(CultureInfo.InvariantCulture)}");
            sum += share;
        }

        if (Math.Abs(sum - 1) > SumTolerance)
            throw Wrong(cells, cell, "has probabilities that do not sum to 1");
        if (Math.Abs(sum - 1) <= Rounding)
            return;
        foreach (ref var share in shares)
            share /= sum;
    }

    private static WrongAnswerException Wrong(CellTable cells, int cell, string fault) =>
        new(
            $"The learner's policy {fault} in cell {cell}, "
                + $"whose observation is ({string.Join(", ", cells[cell].Columns())})."
        );
}
