using BlackjackCluster.Game;

namespace BlackjackCluster.Reports;

/// <summary>An entry of a strategy chart: a move, and the move where that is not allowed.</summary>
internal sealed record ChartCode(Move First, Move Otherwise)
{
    public const string Known = "H, S, D, Dh, Ds, P, Ph, R, Rh, Rs or Rp";

    public bool Splits => First == Move.Split || Otherwise == Move.Split;

    /// <summary>A move by its name or its letter.</summary>
    public static Move? MoveNamed(string typed) =>
        Spelling.Fold(typed) switch
        {
            "stand" or "s" => Move.Stand,
            "hit" or "h" => Move.Hit,
            "double" or "d" => Move.DoubleDown,
            "split" or "p" => Move.Split,
            "surrender" or "r" => Move.Surrender,
            _ => null,
        };

    public static ChartCode? Parse(string typed) =>
        Spelling.Fold(typed).Replace("/", "") switch
        {
            "dh" => new(Move.DoubleDown, Move.Hit),
            "ds" => new(Move.DoubleDown, Move.Stand),
            "ph" => new(Move.Split, Move.Hit),
            "rh" => new(Move.Surrender, Move.Hit),
            "rs" => new(Move.Surrender, Move.Stand),
            "rp" => new(Move.Surrender, Move.Split),
            _ => MoveNamed(typed) is { } move
                ? new(move, move is Move.DoubleDown or Move.Surrender ? Move.Hit : move)
                : null,
        };

    /// <summary>The move in a cell. <c>Ph</c> splits only where doubling after a split is allowed.</summary>
    public Move In(Cell cell, Rules rules) =>
        cell.Allows(First) && (First != Move.Split || rules.DoubleAfterSplit) ? First : Otherwise;
}
