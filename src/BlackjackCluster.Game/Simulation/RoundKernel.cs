using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.HandTransitions;

namespace BlackjackCluster.Game;

/// <summary>A decision of the last round played.</summary>
/// <param name="Cell">Where it was made.</param>
/// <param name="Move">What was done.</param>
/// <param name="Previous">The place of the hit or split that led to it, or -1.</param>
/// <param name="Halves">What its hand won in half bets, with any hands that were split from it later.</param>
internal record struct Decision(int Cell, Move Move, int Previous, int Halves);

/// <summary>
/// Plays one round at a time from tables, without allocating. It serves tallied rounds with a split, machines without AVX2,
/// and learners that change after every round.
/// </summary>
internal sealed class RoundKernel(CellTable cells)
{
    /// <summary>Four hands of twenty decisions, and their splits.</summary>
    public const int MostDecisions = 96;

    private readonly Decision[] decisions = new Decision[MostDecisions];
    private readonly HandTransitions tables = For(cells);
    private readonly int maxHands = cells.Rules.MaxHands;
    private readonly bool hitsSoft17 = cells.Rules.HitsSoft17;
    private Shoe shoe;
    private int decisionCount,
        draws,
        handsOnTable,
        upcardIndex,
        dealerStrength;

    /// <summary>The decisions of the last round, in the order made.</summary>
    public ReadOnlySpan<Decision> Decisions => decisions.AsSpan(0, decisionCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RoundTotals Play<TPlayer>(ref TPlayer player, Shoe cards)
        where TPlayer : IPlayer
    {
        Draw mine = cards.At(Shoe.PlayerDraw),
            dealers = cards.At(Shoe.DealerDraw);
        var state = tables.Opening[mine.Face << FaceBits | mine.Next.Face];
        var natural = (state & StrengthMask) == TwentyOne;
        decisionCount = 0;
        Odometer.RoundsOnThisThread++;
        if (dealers.Card + dealers.Next.Card == 21)
            return RoundTotals.Of(natural ? 0 : -2);
        return natural
            ? RoundTotals.Natural
            : RoundTotals.Of(
                PlayOpened(ref player, cards, state, dealers.Card - Cards.Lowest, PlayDealer(cards, dealers))
            );
    }

    /// <summary>Plays from the first decision against a dealer who has already drawn, and returns the half bets won.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlayOpened<TPlayer>(ref TPlayer player, Shoe cards, int state, int upcard, int dealer)
        where TPlayer : IPlayer
    {
        (shoe, upcardIndex, dealerStrength) = (cards, upcard, dealer);
        (decisionCount, draws, handsOnTable) = (0, Shoe.FirstDecisionDraw, 1);
        return PlayHand(ref player, state, -1);
    }

    /// <summary>Adds the last round's visits and returns at <c>cell * 5 + move</c>.</summary>
    public void AddTo(Tally tally, Credit credit)
    {
        foreach (var decision in Decisions)
            tally.Add(
                decision.Cell * Moves.Count + (int)decision.Move,
                1,
                credit == Credit.Hand ? decision.Halves : decisions[0].Halves
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlayHand<TPlayer>(ref TPlayer player, int state, int previous)
        where TPlayer : IPlayer
    {
        var first = decisionCount;
        int kind,
            drawn;
        Move move;
        while (true)
        {
            var draw = shoe.At(draws++);
            kind = state >> StrengthBits;
            var cell = kind * CellTable.Upcards + upcardIndex;
            move = player.Choose(cell, draw.Chance);
            drawn = tables.AfterDraw[kind << FaceBits | draw.Face];
            decisions[decisionCount] = new Decision(cell, move, previous, 0);
            previous = decisionCount++;
            if (move != Move.Hit | drawn == PlayerBust)
                break;
            state = drawn;
        }

        var halves = move switch
        {
            Move.Split => PlaySplit(ref player, kind, previous),
            Move.Surrender => -1,
            _ => Showdown(move == Move.Stand ? state : drawn) << ((int)move >> 1),
        };
        for (var i = first; i <= previous; i++)
            decisions[i].Halves = halves;
        return halves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaySplit<TPlayer>(ref TPlayer player, int kind, int split)
        where TPlayer : IPlayer
    {
        handsOnTable++;
        var halves = 0;
        for (var hand = 0; hand < 2; hand++)
        {
            var state = tables.AfterSplit[
                kind * 2 + (handsOnTable == maxHands ? 1 : 0) << FaceBits | shoe.At(draws++).Face
            ];
            halves += kind == tables.AcesKind ? Showdown(state) : PlayHand(ref player, state, split);
        }

        return halves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Showdown(int state) => 2 * Math.Sign((state & StrengthMask) - dealerStrength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlayDealer(Shoe cards, Draw opening)
    {
        var (total, soft) = Cards.Add(opening.Card, opening.Card == Cards.Ace, opening.Next.Card);
        for (var tries = 0; total < 17 || (hitsSoft17 && soft && total == 17); )
            (total, soft) = Cards.Add(total, soft, cards.DealerCard(ref tries));
        return total > 21 ? DealerBust : Strength(total);
    }
}
