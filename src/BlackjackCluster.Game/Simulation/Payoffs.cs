using System.Diagnostics;
using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Simulation;

/// <summary>What hands win, in half bets, by the strengths of <see cref="HandTransitions"/>.</summary>
internal readonly struct Payoffs(Rules rules)
{
    private readonly Variant variant = rules.Variant;

    /// <summary>Whether a natural is played like any hand. Otherwise it ends the round.</summary>
    public bool AsksNaturals { get; } = rules.IsGymnasium;

    /// <summary>Whether a dealer's blackjack ends the round.</summary>
    public bool Peeks { get; } = rules.Peek;

    /// <summary>What a dealer's blackjack counts as against a drawn hand.</summary>
    public int StrongestDealer { get; } = rules.IsGymnasium ? TwentyOne : Blackjack;

    /// <summary>Whether the round ends before any decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsOnDeal(bool natural, int dealer) => (natural && !AsksNaturals) || (dealer == Blackjack && Peeks);

    /// <summary>A round that <see cref="EndsOnDeal"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RoundTotals OnDeal(bool natural, int dealer)
    {
        Debug.Assert(EndsOnDeal(natural, dealer));
        return dealer == Blackjack ? RoundTotals.Of(natural ? 0 : -2) : RoundTotals.Natural;
    }

    /// <summary>A hand that its last move has finished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Halves(Move last, int strength, int dealer)
    {
        // Surrender is late: it saves nothing against a blackjack.
        if (last == Move.Surrender)
            return dealer == Blackjack ? -2 : -1;
        var halves = 2 * Math.Sign(strength - Math.Min(dealer, StrongestDealer));
        return halves << (last == Move.DoubleDown ? 1 : 0);
    }

    /// <summary>A natural that was asked, and stands.</summary>
    public int StandingNatural(int dealer) =>
        variant switch
        {
            Variant.Gymnasium => dealer == Blackjack ? 0 : 2,
            Variant.GymnasiumNatural => dealer >= TwentyOne ? 0 : 3,
            _ => dealer >= TwentyOne ? 0 : 2,
        };
}
