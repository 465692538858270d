namespace BlackjackCluster.Game;

/// <summary>All that the player knows at a decision.</summary>
/// <param name="Total">The hand's best total, 4 to 21.</param>
/// <param name="Upcard">The dealer's card, 2 to 11, where 11 is the ace.</param>
/// <param name="Soft">Whether an ace counts as 11.</param>
/// <param name="Pair">The rank of a two-card pair (11 for aces), or 0.</param>
/// <param name="CanDouble">Whether doubling is legal.</param>
/// <param name="CanSplit">Whether splitting is legal.</param>
/// <param name="CanSurrender">Whether surrender is legal.</param>
/// <param name="FromSplit">Whether the hand came from a split.</param>
/// <param name="Depth">How many splits led to the hand.</param>
public readonly record struct Cell(
    int Total,
    int Upcard,
    bool Soft,
    int Pair,
    bool CanDouble,
    bool CanSplit,
    bool CanSurrender,
    bool FromSplit,
    int Depth
)
{
    internal const string ColumnNames = "total,upcard,soft,pair,can_double,can_split,can_surrender,from_split,depth";

    /// <summary>
    /// False only for a split ace that may be split again. The rules and the other members decide it, so it is no
    /// column.
    /// </summary>
    internal bool CanHit
    {
        // It is stored negated, so that a cell can hit by default.
        get => !field;
        init => field = !value;
    }

    /// <summary>Bit <c>1 &lt;&lt; move</c> is set for each legal move.</summary>
    internal int Mask =>
        Move.Stand.Bit()
        | (CanHit ? Move.Hit.Bit() : 0)
        | (CanDouble ? Move.DoubleDown.Bit() : 0)
        | (CanSplit ? Move.Split.Bit() : 0)
        | (CanSurrender ? Move.Surrender.Bit() : 0);

    /// <summary>
    /// Whether <paramref name="move"/> is legal here. A split ace that may be split again cannot hit.
    /// </summary>
    public bool Allows(Move move) => move <= Move.Surrender && (Mask & move.Bit()) != 0;

    /// <summary>The numbers under <see cref="ColumnNames"/>, as files and learners' observations have them.</summary>
    internal int[] Columns() =>
        [Total, Upcard, Bit(Soft), Pair, Bit(CanDouble), Bit(CanSplit), Bit(CanSurrender), Bit(FromSplit), Depth];

    private static int Bit(bool isSet) => isSet ? 1 : 0;
}
