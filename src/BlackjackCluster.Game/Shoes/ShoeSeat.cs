using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// One player's place in an endless series of shoes. It holds no reference, so it can live in a caller's memory and be
/// saved as bytes. Raise <see cref="Layout"/> with any change to its fields or to the numbers of cells. Only
/// <see cref="View"/>, and <see cref="Result"/> once the round is over, may be shown to the player.
/// </summary>
internal struct ShoeSeat
{
    public const int Layout = 1;

    /// <summary>Shoe number n is shuffled by this stream's fork n.</summary>
    public RandomStream Stream;

    public long NextShoe;

    public ShoeView View;

    /// <summary>The shoe as the round began, if the round can run it out. The other cards are the discards.</summary>
    public ShoeCounts UnseenAtBet;

    public RoundResult Result;

    /// <summary>The hands of this round that are played out, in order.</summary>
    public FinishedHands Finished;

    /// <summary>The split hands that still have one card: the depth of each in four bits, the next lowest.</summary>
    public int WaitingDepths;

    /// <summary>The hand in play.</summary>
    public HandState Hand;

    /// <summary>The rank of the player's first card, which is also that of any split.</summary>
    public byte FirstCard;

    public byte Upcard;

    /// <summary>The upcard's place among the cells of a kind.</summary>
    public byte UpcardIndex;

    public byte HoleCard;
    public byte HandsOnTable;
    public byte HandsFinished;
    public bool IsInsured;

    /// <summary>Whether the shoe ran out within this round, so that the cards come from the discards.</summary>
    public bool RanOut;

    /// <summary>Whether a step is awaited.</summary>
    public bool InRound;

    public Shuffle Cards;
}

/// <summary>A hand that waits for the dealer.</summary>
/// <param name="total">Its total, or 0 if it is bust or surrendered.</param>
/// <param name="halves">The half bets at stake: 2, 4 after a double, and 1 after a surrender.</param>
internal readonly struct FinishedHand(int total, int halves)
{
    private readonly int packed = total | (halves << 8);

    public int Total => (byte)packed;

    public int Halves => packed >> 8;

    /// <summary>The half bets that it wins against a dealer's total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Against(int dealerTotal, bool dealerBlackjack)
    {
        // Surrender is late, so it saves nothing against a blackjack.
        if (dealerBlackjack)
            return -Math.Max(2, Halves);

        // A dealer's bust counts as 1, which beats only a hand that is out. Masks spare a branch that is hard to
        // predict.
        var bust = (21 - dealerTotal) >> 31;
        return Halves * Math.Sign(Total - ((dealerTotal & ~bust) - bust));
    }
}

[InlineArray(Rules.MostHands)]
internal struct FinishedHands
{
    private FinishedHand first;
}
