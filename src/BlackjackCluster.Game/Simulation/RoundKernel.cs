using System.Diagnostics;
using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Simulation;

/// <summary>
/// Plays one round at a time from tables, without allocating. It serves tallied rounds with a split, machines without
/// a vector unit, and learners that change after every round.
/// </summary>
internal sealed class RoundKernel(CellTable cells)
{
    /// <summary>Four hands of twenty decisions, and their splits.</summary>
    public const int MostDecisions = 96;

    private readonly Decision[] decisions = new Decision[MostDecisions];
    private readonly HandTransitions tables = For(cells);
    private readonly int maxHands = cells.Rules.MaxHands;
    private readonly Rules rules = cells.Rules;
    private readonly Payoffs payoffs = new(cells.Rules);
    private Shoe shoe;
    private int decisionCount;
    private int draws;
    private int handsOnTable;
    private int upcardIndex;
    private int dealerStrength;

    /// <summary>The decisions of the last round, in the order made.</summary>
    public ReadOnlySpan<Decision> Decisions => decisions.AsSpan(0, decisionCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RoundTotals Play<TPlayer>(ref TPlayer player, Shoe cards)
        where TPlayer : IPlayer
    {
        var mine = cards.At(Shoe.PlayerDraw);
        var dealers = cards.At(Shoe.DealerDraw);
        var state = tables.Opening[At(mine.Face, mine.Next.Face)];
        var natural = (state & StrengthMask) == TwentyOne;
        var dealer = Dealer.FinalStrength(cards, dealers, rules);
        decisionCount = 0;
        Odometer.RoundsOnThisThread++;
        if (payoffs.EndsOnDeal(natural, dealer))
            return payoffs.OnDeal(natural, dealer);

        var halves = PlayOpened(ref player, cards, state, dealers.Card - Cards.Lowest, dealer);
        if (natural && decisions[0].Move == Move.Stand)
        {
            halves = payoffs.StandingNatural(dealer);
            decisions[0].Halves = halves;
        }

        return RoundTotals.Of(halves);
    }

    /// <summary>
    /// Plays from the first decision against a dealer who has already drawn, and returns the half bets won.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlayOpened<TPlayer>(ref TPlayer player, Shoe cards, int state, int upcard, int dealer)
        where TPlayer : IPlayer
    {
        Debug.Assert(upcard is >= 0 and < CellTable.Upcards);
        shoe = cards;
        upcardIndex = upcard;
        dealerStrength = dealer;
        decisionCount = 0;
        draws = Shoe.FirstDecisionDraw;
        handsOnTable = 1;
        return PlayHand(ref player, state, Decision.None);
    }

    /// <summary>Adds the last round's visits and returns at <c>cell * 5 + move</c>.</summary>
    public void AddTo(Tally tally, Credit credit)
    {
        foreach (var decision in Decisions)
        {
            var halves = credit == Credit.Hand ? decision.Halves : decisions[0].Halves;
            tally.Add(decision.Cell * Moves.Count + (int)decision.Move, 1, halves);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlayHand<TPlayer>(ref TPlayer player, int state, int previous)
        where TPlayer : IPlayer
    {
        var first = decisionCount;
        int kind;
        int drawn;
        Move move;
        while (true)
        {
            var draw = shoe.At(draws++);
            kind = state >> StrengthBits;
            var cell = kind * CellTable.Upcards + upcardIndex;
            move = player.Choose(cell, draw.Chance);
            drawn = tables.AfterDraw[At(kind, draw.Face)];
            decisions[decisionCount] = new Decision(cell, move, previous, 0);
            previous = decisionCount++;

            // One branch that is hard to predict costs less than two.
            if ((move != Move.Hit) | (drawn == PlayerBust))
                break;
            state = drawn;
        }

        var last = move == Move.Stand ? state : drawn;
        var halves = move == Move.Split ? PlaySplit(ref player, kind, previous) : Settle(move, last);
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
            var face = shoe.At(draws++).Face;
            var state = tables.AfterSplit[SplitAt(kind, tableIsFull: handsOnTable == maxHands, face)];
            halves += (state & StandsAtOnce) != 0 ? Settle(Move.Stand, state) : PlayHand(ref player, state, split);
        }

        return halves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Settle(Move last, int state) => payoffs.Halves(last, state & StrengthMask, dealerStrength);
}
