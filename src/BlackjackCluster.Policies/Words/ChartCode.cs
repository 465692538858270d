using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Words;

/// <summary>
/// An entry of a chart: moves in the order of preference, of which the first that is allowed is played.
/// </summary>
internal sealed record ChartCode(IReadOnlyList<Move> Order)
{
    /// <summary>In a table of pairs it splits, and in a table of surrenders it surrenders.</summary>
    public static ChartCode Yes { get; } = new([Move.Split]) { IsYesOrNo = true };

    /// <summary>A no in either of those tables. The hand is then played by the row of its total.</summary>
    public static ChartCode No { get; } = new([]) { IsYesOrNo = true };

    /// <summary>Whether this is a yes or a no, which means nothing outside those tables.</summary>
    public bool IsYesOrNo { get; private init; }

    /// <summary>As in <c>Ph</c>, which splits only where doubling after a split is allowed.</summary>
    public bool SplitNeedsDas { get; init; }

    /// <summary>Each move's probability, where a table gives them.</summary>
    public IReadOnlyList<double>? Probabilities { get; init; }

    /// <summary>Whether every value was 0, as in a state that an agent never met.</summary>
    public bool IsUntrained { get; init; }

    public bool Splits => Order.Contains(Move.Split);

    public bool Surrenders => Order is [Move.Surrender, ..];

    /// <summary>
    /// The moves up to the first stand or hit. Those are always allowed, so no later move is ever played.
    /// </summary>
    private IEnumerable<Move> Playable =>
        Order.Take(1 + Order.TakeWhile(move => move is not (Move.Stand or Move.Hit)).Count());

    /// <summary>A bare double or surrender hits where it is not allowed.</summary>
    public static ChartCode Of(Move move) => new(move is Move.DoubleDown or Move.Surrender ? [move, Move.Hit] : [move]);

    /// <summary>The move in a cell, or null if this entry has none for it.</summary>
    public Move? In(Cell cell, Rules rules)
    {
        foreach (var move in Order)
        {
            if (cell.Allows(move) && (move != Move.Split || rules.DoubleAfterSplit || !SplitNeedsDas))
                return move;
        }

        return null;
    }

    public bool PlaysLike(ChartCode other) =>
        Playable.SequenceEqual(other.Playable)
        && SplitNeedsDas == other.SplitNeedsDas
        && (Probabilities ?? []).SequenceEqual(other.Probabilities ?? []);
}
