using System.Diagnostics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Simulation;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Stepping;

/// <summary>What one decision led to.</summary>
/// <param name="Halves">What the hands that it ended have won, in half bets.</param>
/// <param name="HandOver">Whether it ended a hand. The round may go on with another.</param>
internal readonly record struct StepResult(int Halves, bool HandOver);

/// <summary>
/// The game a decision at a time, for callers that own the loop. It deals the same cards as every simulator, by
/// <see cref="HandTransitions"/> and <see cref="Payoffs"/>, and keeps all that changes in a <see cref="Seat"/>.
/// </summary>
internal sealed class SteppedGame(CellTable cells)
{
    private const int WaitingBits = 16;
    private const ulong WaitingMask = (1 << WaitingBits) - 1;

    private readonly HandTransitions tables = For(cells);
    private readonly OpeningDealer dealer = new(cells);
    private readonly Payoffs payoffs = new(cells.Rules);

    /// <summary>Deals until a round has a decision. Those that end sooner go into <paramref name="totals"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deal(ref Seat seat, ref RoundTotals totals)
    {
        var opening = NextOpening(ref seat);
        while (payoffs.EndsOnDeal(IsNatural(opening), opening.DealerStrength))
        {
            totals += payoffs.OnDeal(IsNatural(opening), opening.DealerStrength);
            opening = NextOpening(ref seat);
        }

        seat.Opening = opening;
        seat.NextDraw = Shoe.FirstDecisionDraw;
        seat.WaitingHands = 0;
        seat.Splits = 0;
        seat.Halves = 0;
        Ask(ref seat, opening.State);
    }

    /// <summary>Makes a legal move. If that ends the round, it goes into <paramref name="totals"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepResult Step(ref Seat seat, Move move, ref RoundTotals totals)
    {
        Debug.Assert(seat.InRound && cells[seat.Cell].Allows(move));

        // One branch that is hard to predict costs less than two.
        if ((move == Move.Hit) & (seat.Drawn != PlayerBust))
        {
            Ask(ref seat, seat.Drawn);
            return default;
        }

        var state = seat.Drawn + (seat.State - seat.Drawn) * (move == Move.Stand ? 1 : 0);
        var halves = 0;
        var handOver = move != Move.Split;
        if (!handOver)
            Split(ref seat);
        else if (IsNatural(seat.Opening) && seat.NextDraw == Shoe.FirstDecisionDraw + 1 && move == Move.Stand)
            halves = payoffs.StandingNatural(seat.Opening.DealerStrength);
        else
            halves = payoffs.Halves(move, state & StrengthMask, seat.Opening.DealerStrength);

        seat.InRound = false;
        if (seat.WaitingHands != 0)
        {
            var unasked = DealWaitingHands(ref seat);
            halves += unasked.Halves;
            handOver |= unasked.HandOver;
        }

        seat.Halves += halves;
        if (!seat.InRound)
            totals += RoundTotals.Of(seat.Halves);
        return new StepResult(halves, handOver);
    }

    /// <summary>The total of the hand whose hit has just ended the round.</summary>
    public int BustTotal(in Seat seat)
    {
        var hand = cells.Kinds[seat.Kind];
        return Cards.Add(hand.Total, hand.Soft, seat.Shoe.At(seat.NextDraw - 1).Card).Total;
    }

    private static bool IsNatural(Opening opening) => (opening.State & StrengthMask) == TwentyOne;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Opening NextOpening(ref Seat seat)
    {
        var round = seat.NextRound++;
        var place = (int)round & (Openings.Count - 1);
        if (place == 0)
        {
            seat.Words = seat.Stream.Words(round >> Shoe.LaneBits);
            dealer.Deal(seat.Words, (int)round & (Shoe.BlockRounds - 1), ref seat.Dealt);
        }

        return seat.Dealt[place];
    }

    /// <summary>Awaits a decision. Its card is drawn now, so that the step need not wait for the hash to branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Ask(ref Seat seat, int state)
    {
        seat.State = state;
        seat.Drawn = tables.AfterDraw[At(state >> StrengthBits, seat.Shoe.At(seat.NextDraw++).Face)];
        seat.InRound = true;
    }

    private static void Split(ref Seat seat)
    {
        var pair = (ulong)seat.Kind + 1;
        seat.WaitingHands = (seat.WaitingHands << (2 * WaitingBits)) | (pair << WaitingBits) | pair;
        seat.Splits++;
    }

    /// <summary>Gives split hands their second card until one is asked, and returns what the others win.</summary>
    private StepResult DealWaitingHands(ref Seat seat)
    {
        StepResult result = default;
        while (seat.WaitingHands != 0)
        {
            var pair = (int)(seat.WaitingHands & WaitingMask) - 1;
            seat.WaitingHands >>= WaitingBits;
            var tableIsFull = seat.Splits + 1 == cells.Rules.MaxHands;
            var state = tables.AfterSplit[SplitAt(pair, tableIsFull, seat.Shoe.At(seat.NextDraw++).Face)];
            if ((state & StandsAtOnce) == 0)
            {
                Ask(ref seat, state);
                break;
            }

            var halves = payoffs.Halves(Move.Stand, state & StrengthMask, seat.Opening.DealerStrength);
            result = new StepResult(result.Halves + halves, HandOver: true);
        }

        return result;
    }
}
