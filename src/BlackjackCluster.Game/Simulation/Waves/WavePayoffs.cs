using System.Numerics;
using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary><see cref="Payoffs"/> for a vector of rounds.</summary>
internal sealed class WavePayoffs(Payoffs payoffs)
{
    private readonly bool meetsBlackjacks = !payoffs.Peeks;
    private readonly int strongestDealer = payoffs.StrongestDealer;
    private readonly Vector<byte> stakeOfMove = Table(move => Stake((Move)move));
    private readonly Vector<byte> standingNaturals = Table(dealer =>
        dealer <= Blackjack ? payoffs.StandingNatural(dealer) : 0
    );

    public bool AsksNaturals { get; } = payoffs.AsksNaturals;

    /// <summary>
    /// The half bets that each hand wins, or 0 where it is open or split. A step of 0 in a round of 0 is a push.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> Halves(WaveSteps steps, Vector<int> rounds)
    {
        // A mask is -1, so each one costs half a bet.
        var dealers = OpenRound.DealerStrengths(rounds);
        var givenUp = steps.Is(Move.Surrender);
        if (meetsBlackjacks)
        {
            givenUp += givenUp & Vector.Equals(dealers, Vector.Create(Blackjack));
            dealers = Vector.Min(dealers, Vector.Create(strongestDealer));
        }

        var showdown = TimesSign(LookUp(stakeOfMove, steps.Moves), steps.Strengths - dealers);
        return Vector.AndNot(showdown | givenUp, steps.StillOpen);
    }

    /// <summary>Corrects the <see cref="Halves"/> of first decisions, where a 21 that stands is a natural.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> WithNaturals(Vector<int> halves, WaveSteps steps, Vector<int> rounds)
    {
        var naturals = steps.Is(Move.Stand) & Vector.Equals(steps.Strengths, Vector.Create(TwentyOne));
        return Vector.ConditionalSelect(naturals, LookUp(standingNaturals, OpenRound.DealerStrengths(rounds)), halves);
    }

    /// <summary>The half bets at stake in a showdown after this move.</summary>
    private static int Stake(Move move) =>
        move switch
        {
            Move.Stand or Move.Hit => 2,
            Move.DoubleDown => 4,
            _ => 0,
        };
}
