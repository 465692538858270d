using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>Card values run from 2 to 11, where 11 is the ace.</summary>
internal static class Cards
{
    public const int Lowest = 2;
    public const int Ace = 11;
    public const int Values = 10;
    public const int Faces = 13;

    /// <summary>The value of each of the 13 faces, ace first.</summary>
    public static ReadOnlySpan<byte> OfFace => [11, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 10, 10];

    /// <summary>A card as charts and messages write it.</summary>
    public static string Name(int card) => card == Ace ? "A" : $"{card}";

    /// <summary>The best total of two cards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Total, bool Soft) Sum(int first, int second) => Add(first, first == Ace, second);

    /// <summary>The best total after drawing a card. A total above 21 is bust.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Total, bool Soft) Add(int total, bool soft, int card)
    {
        var elevens = (soft ? 1 : 0) + (card == Ace ? 1 : 0);
        total += card;
        while (total > 21 && elevens > 0)
        {
            total -= 10;
            elevens--;
        }

        return (total, elevens > 0);
    }
}
