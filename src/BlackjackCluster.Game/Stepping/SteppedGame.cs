using System.Diagnostics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Stepping;

/// <summary>What one step led to.</summary>
/// <param name="Reward">What the hands that it ended have won, in bets.</param>
/// <param name="HandOver">Whether it ended a hand. The round may go on with another.</param>
internal readonly record struct StepResult(double Reward, bool HandOver);

/// <summary>The rounds that steps have ended, and what they won: in half bets, with naturals counted apart.</summary>
internal record struct FinishedRounds(long Rounds, long Halves, long Naturals)
{
    public void Add(long halves, long naturals)
    {
        Rounds++;
        Halves += halves;
        Naturals += naturals;
    }
}

/// <summary>
/// The game a decision at a time, for callers that own the loop. It deals the same cards as every simulator, by
/// <see cref="HandTransitions"/> and <see cref="Payoffs"/>, and keeps all that changes in a <see cref="Seat"/>.
/// </summary>
internal sealed class SteppedGame(CellTable cells)
{
    private const int WaitingBits = 16;
    private const ulong WaitingMask = (1 << WaitingBits) - 1;

    private readonly int[] afterSplit = For(cells).AfterSplit;
    private readonly int[] afterDraw = For(cells).AfterDraw;
    private readonly OpeningDealer dealer = new(cells);
    private readonly Payoffs payoffs = new(cells.Rules);
    private readonly double naturalPayout = cells.Rules.Payout;

    /// <summary>
    /// The kind of hand that a round shows if it ends on the deal: a hard 4 that is no pair. No cards make that hand, so
    /// what a learner stores for its cells touches no decision. It is -1 where every round has a decision.
    /// </summary>
    public int EndedKind { get; } =
        cells.Rules.IsGymnasium ? -1 : cells.IndexOf(new Cell { Total = 4, Upcard = Cards.Lowest }) / CellTable.Upcards;

    /// <summary>Starts the next round. Even one that ends on the deal awaits a step, which pays it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deal(ref Seat seat)
    {
        var opening = NextOpening(ref seat);
        seat.Opening = opening;
        seat.NextDraw = Shoe.FirstDecisionDraw;
        seat.WaitingHands = 0;
        seat.Splits = 0;
        seat.Halves = 0;
        seat.Steps = 0;
        if (payoffs.EndsOnDeal(IsNatural(opening), opening.DealerStrength))
        {
            seat.State = EndedKind << StrengthBits;
            seat.InRound = true;
        }
        else
        {
            Ask(ref seat, opening.State);
        }
    }

    /// <summary>Makes a legal move, or any move in a round that ended on the deal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepResult Step(ref Seat seat, Move move, ref FinishedRounds finished)
    {
        Debug.Assert(seat.InRound && (seat.Kind == EndedKind || cells[seat.Cell].Allows(move)));
        if (seat.Kind == EndedKind)
        {
            var round = payoffs.OnDeal(IsNatural(seat.Opening), seat.Opening.DealerStrength);
            finished.Add(round.Halves, round.Naturals);
            seat.InRound = false;
            return new StepResult(round.Halves * 0.5 + round.Naturals * naturalPayout, HandOver: true);
        }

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
            finished.Add(seat.Halves, naturals: 0);
        return new StepResult(halves * 0.5, handOver);
    }

    /// <summary>
    /// Moves a seat to another stream of cards. What the player has seen of the round stays, and the dealer's hidden
    /// cards and all later ones come from that stream.
    /// </summary>
    public void RedrawUnseen(ref Seat seat, RandomStream stream)
    {
        var seen = seat.Opening;
        seat.Stream = stream;
        seat.NextRound = 0;
        if (!seat.InRound || seat.Kind == EndedKind)
            return;

        // The first dealer who fits what the player knows is a fair draw from all who do.
        Opening fitting;
        do fitting = NextOpening(ref seat);
        while (fitting.UpcardIndex != seen.UpcardIndex || payoffs.EndsOnDeal(natural: false, fitting.DealerStrength));
        seat.Opening = seen with { DealerStrength = fitting.DealerStrength };

        // The next card was drawn ahead of its time, so it is drawn again.
        seat.NextDraw--;
        Ask(ref seat, seat.State);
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
        seat.Drawn = afterDraw[At(state >> StrengthBits, seat.Shoe.At(seat.NextDraw++).Face)];
        seat.InRound = true;
    }

    private static void Split(ref Seat seat)
    {
        var pair = (ulong)seat.Kind + 1;
        seat.WaitingHands = (seat.WaitingHands << (2 * WaitingBits)) | (pair << WaitingBits) | pair;
        seat.Splits++;
    }

    /// <summary>Gives split hands their second card until one is asked, and returns what the others win.</summary>
    private (int Halves, bool HandOver) DealWaitingHands(ref Seat seat)
    {
        (int Halves, bool HandOver) result = default;
        while (seat.WaitingHands != 0)
        {
            var pair = (int)(seat.WaitingHands & WaitingMask) - 1;
            seat.WaitingHands >>= WaitingBits;
            var tableIsFull = seat.Splits + 1 == cells.Rules.MaxHands;
            var state = afterSplit[SplitAt(pair, tableIsFull, seat.Shoe.At(seat.NextDraw++).Face)];
            if ((state & StandsAtOnce) == 0)
            {
                Ask(ref seat, state);
                break;
            }

            var halves = payoffs.Halves(Move.Stand, state & StrengthMask, seat.Opening.DealerStrength);
            result = (result.Halves + halves, HandOver: true);
        }

        return result;
    }
}
