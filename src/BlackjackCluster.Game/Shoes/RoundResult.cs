using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Shoes;

/// <summary>How a round ended. Winnings are in half bets, so that they are whole numbers.</summary>
internal record struct RoundResult
{
    private uint handHalves;

    public int Bet { get; init; }

    /// <summary>Whether the player's natural is paid. That win is not among the halves.</summary>
    public bool PaysNatural { get; set; }

    /// <summary>What insurance won: 2, -1, or 0 if it was not taken.</summary>
    public int InsuranceHalves { get; set; }

    /// <summary>What all the hands won.</summary>
    public int PlayHalves { get; private set; }

    /// <summary>The number of hands, which is above 1 after a split.</summary>
    public int Hands { get; private set; }

    /// <summary>The dealer's last total, which is above 21 for a bust.</summary>
    public int DealerTotal { get; set; }

    /// <summary>What one hand won. Hands are numbered in the order in which they were played.</summary>
    public readonly int HalvesOf(int hand) => (sbyte)(handHalves >> (8 * hand));

    /// <summary>The round's winnings in units, where the smallest bet is 1.</summary>
    public readonly double Profit(double payout) =>
        Bet * ((PlayHalves + InsuranceHalves) * 0.5 + (PaysNatural ? payout : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddHand(int halves)
    {
        handHalves |= (uint)(byte)halves << (8 * Hands++);
        PlayHalves += halves;
    }
}
