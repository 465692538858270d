namespace BlackjackCluster.Game;

/// <summary>
/// The kind of game. In Gymnasium's <c>Blackjack-v1</c> the player only stands or hits and is asked even with a
/// natural, and a dealer's blackjack is any 21 to a drawn hand. Its three forms differ in what a natural that stands
/// wins.
/// </summary>
public enum Variant
{
    /// <summary>A natural ends the round, and house rules apply.</summary>
    Casino,

    /// <summary><c>sab=True</c>: a natural wins 1, but ties a dealer's natural.</summary>
    Gymnasium,

    /// <summary><c>sab=False, natural=True</c>: a natural is any 21, and wins 1.5 where it wins.</summary>
    GymnasiumNatural,

    /// <summary><c>sab=False, natural=False</c>: a natural is any 21.</summary>
    GymnasiumPlain,
}
