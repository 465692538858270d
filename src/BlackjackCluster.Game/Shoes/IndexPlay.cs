namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// A choice between two moves by the count. It applies only where both are legal and the player would otherwise make
/// one of them. So "16 v 10: stand from 0, else hit" leaves alone a 16 that is split or surrendered.
/// </summary>
/// <param name="Total">The hand's best total.</param>
/// <param name="Soft">Whether an ace counts as 11.</param>
/// <param name="Pair">The pair's card (11 for aces), or 0 for every hand of this total.</param>
/// <param name="Upcard">The dealer's card, 2 to 11.</param>
/// <param name="Index">The count at which the move changes.</param>
/// <param name="AtOrAbove">The move from that count on.</param>
/// <param name="Below">The move below it.</param>
internal readonly record struct IndexPlay(
    int Total,
    bool Soft,
    int Pair,
    int Upcard,
    double Index,
    Move AtOrAbove,
    Move Below
)
{
    /// <summary>Don Schlesinger's Illustrious 18 for Hi-Lo, less its first, which is insurance from 3.</summary>
    public static IReadOnlyList<IndexPlay> Illustrious18 { get; } =
    [
        Hard(16, 10, 0, Move.Stand),
        Hard(15, 10, 4, Move.Stand),
        new(20, false, 10, 5, 5, Move.Split, Move.Stand),
        new(20, false, 10, 6, 4, Move.Split, Move.Stand),
        Hard(10, 10, 4, Move.DoubleDown),
        Hard(12, 3, 2, Move.Stand),
        Hard(12, 2, 3, Move.Stand),
        Hard(11, Cards.Ace, 1, Move.DoubleDown),
        Hard(9, 2, 1, Move.DoubleDown),
        Hard(10, Cards.Ace, 4, Move.DoubleDown),
        Hard(9, 7, 3, Move.DoubleDown),
        Hard(16, 9, 5, Move.Stand),
        Hard(13, 2, -1, Move.Stand),
        Hard(12, 4, 0, Move.Stand),
        Hard(12, 5, -2, Move.Stand),
        Hard(12, 6, -1, Move.Stand),
        Hard(13, 3, -2, Move.Stand),
    ];

    /// <summary>Don Schlesinger's Fab 4 surrenders for Hi-Lo.</summary>
    public static IReadOnlyList<IndexPlay> Fab4 { get; } =
    [
        Hard(14, 10, 3, Move.Surrender),
        Hard(15, 10, 0, Move.Surrender),
        Hard(15, 9, 2, Move.Surrender),
        Hard(15, Cards.Ace, 1, Move.Surrender),
    ];

    public bool AppliesTo(Cell cell) =>
        (cell.Total, cell.Soft, cell.Upcard) == (Total, Soft, Upcard)
        && (Pair == 0 || cell.Pair == Pair)
        && cell.Allows(AtOrAbove)
        && cell.Allows(Below);

    private static IndexPlay Hard(int total, int upcard, double index, Move move) =>
        new(total, Soft: false, Pair: 0, upcard, index, move, Move.Hit);
}
