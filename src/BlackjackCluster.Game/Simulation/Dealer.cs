using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Simulation;

/// <summary>The dealer's hand of one round. The shoe is infinite, so it can be played before the player's.</summary>
internal static class Dealer
{
    /// <summary>From <see cref="DealerBust"/> to <see cref="Blackjack"/>.</summary>
    public static int FinalStrength(Shoe shoe, Rules rules) => FinalStrength(shoe, shoe.At(Shoe.DealerDraw), rules);

    /// <summary>The same, for a caller that has read the dealer's first two cards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FinalStrength(Shoe shoe, Draw opening, Rules rules)
    {
        var hand = Cards.Sum(opening.Card, opening.Next.Card);
        if (hand.Total == 21)
            return Blackjack;
        var tries = 0;
        while (rules.DealerDraws(hand.Total, hand.Soft))
            hand = Cards.Add(hand.Total, hand.Soft, shoe.DealerCard(ref tries));
        return hand.Total > 21 ? DealerBust : Strength(hand.Total);
    }
}
