namespace BlackjackCluster.Game;

/// <summary>
/// A finite shoe numbers its cards by rank, from 1 for the ace to 10 for every ten-valued card. A <see cref="Cell"/>
/// writes the ace as 11.
/// </summary>
internal static class Ranks
{
    public const int Ace = 1;
    public const int Ten = 10;
    public const int Count = 10;

    /// <summary>The rank of a card whose ace is written as 1 or as 11.</summary>
    public static int Of(int card) => card == Cards.Ace ? Ace : card;

    /// <summary>The rank as a cell writes it.</summary>
    public static int ToCard(int rank) => rank == Ace ? Cards.Ace : rank;

    public static string Name(int rank) => Cards.Name(ToCard(rank));

    /// <summary>The best total of a hand, from its total with every ace as 1.</summary>
    public static (int Total, bool Soft) Best(int hardTotal, bool hasAce) =>
        hasAce && hardTotal <= 11 ? (hardTotal + 10, true) : (hardTotal, false);

    /// <summary>The best total of these ranks.</summary>
    public static (int Total, bool Soft) Best(ReadOnlySpan<int> hand) => Best(HardTotal(hand), hand.Contains(Ace));

    /// <summary>The total of these ranks with every ace as 1.</summary>
    public static int HardTotal(ReadOnlySpan<int> hand)
    {
        var total = 0;
        foreach (var rank in hand)
            total += rank;
        return total;
    }

    public static bool IsNatural(ReadOnlySpan<int> hand) => hand is [Ace, Ten] or [Ten, Ace];
}
