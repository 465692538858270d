using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using BlackjackCluster.Game.Cells;

namespace BlackjackCluster.Game;

/// <summary>A way to play: for each cell, the probability of each move, and the greedy move.</summary>
public sealed class Policy
{
    private const double SumTolerance = 1e-9;

    private readonly double[] bySlot;
    private readonly Move[] greedy;

    /// <summary>Null for a policy that picks only legal moves.</summary>
    private double[]? illegalPicks;

    private Policy(CellTable cells)
    {
        Cells = cells;
        bySlot = new double[cells.Slots.Count];
        greedy = new Move[cells.Count];
    }

    /// <summary>The cells that this policy covers.</summary>
    public CellTable Cells { get; }

    /// <summary>Whether any cell has an <see cref="IllegalProbability"/>.</summary>
    internal bool HasIllegalPicks => illegalPicks is not null;

    /// <summary>The policy that always makes the chosen move.</summary>
    /// <exception cref="ArgumentException">A chosen move is illegal.</exception>
    public static Policy FromMoves(CellTable cells, Func<Cell, Move> choose)
    {
        var moves = new Move[cells.Count];
        for (var cell = 0; cell < moves.Length; cell++)
            moves[cell] = choose(cells[cell]);
        return FromMoves(cells, moves);
    }

    /// <summary>The policy with these probabilities, which is asked about legal moves only.</summary>
    /// <exception cref="ArgumentException">A cell's probabilities are negative or do not sum to 1.</exception>
    public static Policy FromProbabilities(CellTable cells, Func<Cell, Move, double> probability) =>
        FromNumberedProbabilities(cells, (cell, move) => probability(cells[cell], move));

    /// <summary>As <see cref="FromProbabilities"/>, for a function of the cell's number.</summary>
    internal static Policy FromNumberedProbabilities(CellTable cells, Func<int, Move, double> probability)
    {
        var policy = new Policy(cells);
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var slots = cells.Slots.Of(cell);
            var sum = 0.0;
            foreach (var move in Moves.All)
            {
                if (slots[(int)move] == SlotLayout.Illegal)
                    continue;
                var share = probability(cell, move);
                policy.bySlot[slots[(int)move]] = share;
                sum += share >= 0 ? share : double.NaN;
                if (share > policy.Probability(cell, policy.greedy[cell]))
                    policy.greedy[cell] = move;
            }

            if (!(Math.Abs(sum - 1) <= SumTolerance))
                throw new ArgumentException(
                    $"The probabilities of {cells[cell]} are negative or do not sum to 1.",
                    nameof(probability)
                );
        }

        return policy;
    }

    /// <summary>The probability of a move in the cell with this number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Probability(int cell, Move move)
    {
        var slot = Cells.Slots.Of(cell)[(int)move];
        return slot == SlotLayout.Illegal ? 0 : bySlot[slot];
    }

    /// <summary>The greedy move in the cell with this number: the likeliest, with ties to the first.</summary>
    public Move GreedyMove(int cell) => greedy[cell];

    /// <summary>The policy that always makes this one's greedy move.</summary>
    public Policy Greedy() => FromMoves(Cells, greedy);

    /// <summary>
    /// The chance that the agent picks an illegal move in this cell. Such a pick stands, so this is a part of the
    /// probability of standing.
    /// </summary>
    internal double IllegalProbability(int cell) => illegalPicks?[cell] ?? 0;

    /// <summary>This policy, with an <see cref="IllegalProbability"/> for each cell.</summary>
    internal Policy WithIllegalPicks(double[] byCell)
    {
        var policy = (Policy)MemberwiseClone();
        policy.illegalPicks = Array.Exists(byCell, chance => chance > 0) ? byCell : null;
        return policy;
    }

    /// <summary>The policy that makes <c>moves[cell]</c>.</summary>
    internal static Policy FromMoves(CellTable cells, ReadOnlySpan<Move> moves)
    {
        var policy = new Policy(cells);
        moves.CopyTo(policy.greedy);
        for (var cell = 0; cell < cells.Count; cell++)
            policy.bySlot[LegalSlot(cells, cell, moves[cell])] = 1;
        return policy;
    }

    /// <summary>The masked softmax of one logit per slot.</summary>
    internal static Policy FromLogits(CellTable cells, ReadOnlySpan<float> logits)
    {
        var policy = new Policy(cells);
        Softmax.OfAllCells(cells.Slots, logits, policy.bySlot, policy.greedy);
        return policy;
    }

    /// <summary>
    /// These probabilities with the greedy moves of <paramref name="choices"/>, for files that state both.
    /// </summary>
    internal Policy WithGreedyMovesOf(Policy choices)
    {
        var policy = new Policy(Cells) { illegalPicks = illegalPicks };
        bySlot.CopyTo(policy.bySlot, 0);
        choices.greedy.CopyTo(policy.greedy, 0);
        return policy;
    }

    /// <summary>SHA-256 of the binary form: a little-endian double per slot, then a byte per greedy move.</summary>
    internal byte[] Sha256()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(bySlot.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(greedy.AsSpan()));
        return hash.GetHashAndReset();
    }

    private static int LegalSlot(CellTable cells, int cell, Move move) =>
        (uint)move < Moves.Count && cells.Slots.Of(cell)[(int)move] is not SlotLayout.Illegal and var slot
            ? slot
            : throw new ArgumentException($"{move} is illegal in {cells[cell]}.");
}
