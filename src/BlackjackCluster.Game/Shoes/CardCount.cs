using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Shoes;

/// <summary>What a counter divides the running count by.</summary>
internal enum DeckEstimate
{
    /// <summary>The unseen cards over 52.</summary>
    Exact,

    /// <summary>The unseen decks to the nearest half, and at least a half.</summary>
    Half,

    /// <summary>The unseen decks to the nearest whole one, and at least one.</summary>
    Whole,

    /// <summary>Nothing: the counter goes by the running count.</summary>
    None,
}

/// <summary>How a counter rounds the count. <see cref="Nearest"/> takes a half upward.</summary>
internal enum CountRounding
{
    None,
    Floor,
    Truncate,
    Nearest,
}

/// <summary>How a counter turns the cards that were seen into one number.</summary>
/// <param name="Tags">What a seen card of each rank adds, in the order A, 2, ..., 10.</param>
/// <param name="Decks">What the running count is divided by.</param>
/// <param name="Rounding">How the quotient is rounded.</param>
internal sealed record CardCount(
    double[] Tags,
    DeckEstimate Decks = DeckEstimate.Exact,
    CountRounding Rounding = CountRounding.None
)
{
    /// <summary>The published tags.</summary>
    public static IReadOnlyList<(string Name, double[] Tags)> NamedTags { get; } =
    [
        ("hi-lo", [-1, 1, 1, 1, 1, 1, 0, 0, 0, -1]),
        ("ko", [-1, 1, 1, 1, 1, 1, 1, 0, 0, -1]),
        ("hi-opt-1", [0, 0, 1, 1, 1, 1, 0, 0, 0, -1]),
        ("hi-opt-2", [0, 1, 1, 2, 2, 1, 1, 0, 0, -2]),
        ("omega-2", [0, 1, 1, 2, 2, 2, 1, 0, -1, -2]),
        ("zen", [-1, 1, 1, 2, 2, 2, 1, 0, 0, -2]),
        ("halves", [-1, 0.5, 1, 1, 1.5, 1, 0.5, 0, -0.5, -1]),
    ];

    /// <summary>Hi-Lo's exact true count.</summary>
    public static CardCount HiLo { get; } = new(NamedTags[0].Tags);

    /// <summary>
    /// The running count, which starts where it will end at 0 once every card is seen. That is 0 for balanced tags, and
    /// -4 for each deck for KO's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Running(in ShoeCounts unseen)
    {
        // Written out, the products overlap and need no bounds checks.
        var tags = Tags.AsSpan(0, Ranks.Count);
        var low = tags[0] * unseen[0] + tags[1] * unseen[1] + (tags[2] * unseen[2] + tags[3] * unseen[3]);
        var middle = tags[4] * unseen[4] + tags[5] * unseen[5] + (tags[6] * unseen[6] + tags[7] * unseen[7]);
        return 0 - (tags[8] * unseen[8] + tags[9] * unseen[9]) - (low + middle);
    }

    /// <summary>The count that bets and plays go by.</summary>
    public double Of(in ShoeCounts unseen)
    {
        const int Deck = ShoeCounts.CardsInDeck;
        const int HalfDeck = Deck / 2;
        var cards = Decks switch
        {
            DeckEstimate.Exact => Math.Max(1, unseen.Total),
            DeckEstimate.Half => Math.Max(1, (unseen.Total + HalfDeck / 2) / HalfDeck) * HalfDeck,
            DeckEstimate.Whole => Math.Max(1, (unseen.Total + HalfDeck) / Deck) * Deck,
            _ => Deck,
        };

        // Dividing last keeps a whole count exact, so that it meets a whole index.
        var count = Running(unseen) * Deck / cards;
        return Rounding switch
        {
            CountRounding.Floor => Math.Floor(count),
            CountRounding.Truncate => Math.Truncate(count),
            CountRounding.Nearest => Math.Floor(count + 0.5),
            _ => count,
        };
    }
}
