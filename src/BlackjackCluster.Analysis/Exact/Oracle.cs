using System.Runtime.CompilerServices;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>The exact solution of one set of rules: equations 1 to 4 of K. Song, arXiv:2603.18642.</summary>
public sealed class Oracle
{
    private static readonly ConditionalWeakTable<CellTable, Oracle> Solved = [];

    private readonly double[] q;
    private readonly Move?[] best;

    private Oracle(CellTable cells)
    {
        Cells = cells;
        Dealer = new DealerOdds(cells.Rules);
        q = new double[Cells.Count * Moves.Count];
        best = new Move?[Cells.Count];
        var moves = new Move[Cells.Count];
        for (var cell = 0; cell < moves.Length; cell++)
            moves[cell] = Solve(cell);
        Policy = Policy.FromMoves(Cells, moves);
        Evaluator = new ExactEvaluator(this);
        Ev = Evaluator.Ev(Policy);
    }

    /// <summary>The cells that were solved.</summary>
    public CellTable Cells { get; }

    /// <summary>Best play.</summary>
    public Policy Policy { get; }

    /// <summary>The expected winnings per round under best play.</summary>
    public double Ev { get; }

    internal DealerOdds Dealer { get; }

    internal ExactEvaluator Evaluator { get; }

    /// <summary>The match rate of random legal moves, over all cells.</summary>
    internal double ChanceOfAll => PolicyScore.ChanceMatchRate(Cells, Cells.Count);

    /// <summary>The same over the cells that can occur in play.</summary>
    internal double ChanceOfReachable => PolicyScore.ChanceMatchRate(Cells, Cells.ReachableCount);

    /// <summary>The oracle for these rules.</summary>
    public static Oracle For(Rules rules) => Solved.GetValue(CellTable.For(rules), cells => new Oracle(cells));

    /// <summary>
    /// Q* of a move in the cell with this number, or NaN where it is illegal. A cell does not know how many hands are
    /// on the table, so a split's value limits resplits by depth and is a little high: see
    /// <see cref="ExactSplitValue"/>. In Gymnasium's games, soft 21 has the values of a drawn hand, not those of a
    /// natural.
    /// </summary>
    public double Q(int cell, Move move) => q.AsSpan(cell * Moves.Count, Moves.Count)[(int)move];

    /// <summary>What a move loses against the best one in the cell with this number.</summary>
    public double Regret(int cell, Move move) => Q(cell, Policy.GreedyMove(cell)) - Q(cell, move);

    /// <summary>
    /// The real value of an opening split followed by best play, or null for a cell that has no opening split.
    /// </summary>
    public double? ExactSplitValue(int cell) =>
        Cells[cell] is { CanSplit: true, FromSplit: false } pair
            ? Evaluator.SplitValue(Policy, pair.Pair, pair.Upcard)
            : null;

    /// <summary>Grades a policy exactly.</summary>
    /// <exception cref="ArgumentException">The policy is for other rules.</exception>
    public PolicyScore Score(Policy policy) => PolicyScore.Of(this, Checked(policy));

    /// <summary>For each cell number, the expected number of decisions there per round under a policy.</summary>
    /// <exception cref="ArgumentException">The policy is for other rules.</exception>
    public IReadOnlyList<double> VisitRates(Policy policy) => Evaluator.VisitRates(Checked(policy));

    private Policy Checked(Policy policy) =>
        policy.Cells.Rules == Cells.Rules
            ? policy
            : throw new ArgumentException(
                $"The policy is for {policy.Cells.Rules}, and this oracle for {Cells.Rules}.",
                nameof(policy)
            );

    private double Value(int kind, int upcard)
    {
        var cell = CellTable.CellOf(kind, upcard);
        return Q(cell, Solve(cell));
    }

    private double StandValue(int kind, int upcard) => Dealer.Stand(Cells.Kinds[kind].Total, upcard);

    private Move Solve(int index)
    {
        if (best[index] is { } known)
            return known;

        var cell = Cells[index];
        var hit = 0.0;
        var lastCard = 0.0;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            var chance = DealerOdds.OfCard(card);
            var next = Cells.KindAfterDraw(index / CellTable.Upcards, card);
            hit += chance * (next == CellTable.Bust ? -1 : Value(next, cell.Upcard));
            lastCard += chance * (next == CellTable.Bust ? -1 : StandValue(next, cell.Upcard));
        }

        ReadOnlySpan<double> values =
        [
            Dealer.Stand(cell.Total, cell.Upcard),
            cell.CanHit ? hit : double.NaN,
            cell.CanDouble ? 2 * lastCard : double.NaN,
            cell.CanSplit ? 2 * SplitHandValue(cell) : double.NaN,
            cell.CanSurrender ? Dealer.Surrender(cell.Upcard) : double.NaN,
        ];
        values.CopyTo(q.AsSpan(index * Moves.Count));
        var choice = Move.Stand;
        foreach (var move in Moves.All)
            choice = values[(int)move] > values[(int)choice] ? move : choice;
        best[index] = choice;
        return choice;
    }

    private double SplitHandValue(Cell pair)
    {
        var value = 0.0;
        var handsOnTable = pair.Depth + 2;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            var kind = Cells.KindDealt(pair.Pair, card, pair.Depth + 1, handsOnTable);
            var stands = Cells.Rules.SplitHandStands(pair.Pair, card, handsOnTable);
            var ofHand = stands ? StandValue(kind, pair.Upcard) : Value(kind, pair.Upcard);
            value += DealerOdds.OfCard(card) * ofHand;
        }

        return value;
    }
}
