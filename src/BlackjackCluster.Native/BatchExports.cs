using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Stepping;

namespace BlackjackCluster.Native;

/// <summary>
/// The environments: each call moves a whole <see cref="Batch"/>, and allocates nothing. Observations are too large to
/// copy afterwards, so each call is told where to write them.
/// </summary>
internal static unsafe class BatchExports
{
    /// <summary>Puts every seat before its first round. Its cards do not depend on how many seats there are.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_seed")]
    public static int Seed(Batch* batch, long seed, long stream)
    {
        var cards = RandomStream.For(seed, Purpose.Simulation).Fork(stream);
        for (var slot = 0; slot < batch->Count; slot++)
            batch->Seats[slot] = new Seat(cards.Fork(slot));
        return Reply.Ok;
    }

    /// <summary>Starts the next round at the chosen seats, or at all if <paramref name="chosen"/> is null.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_deal")]
    public static int Deal(Batch* batch, Observation* observations, byte* chosen)
    {
        try
        {
            var game = OpenGame.Numbered(batch->Game);
            RoundTotals totals = default;
            for (var slot = 0; slot < batch->Count; slot++)
            {
                if (chosen is null || chosen[slot] != 0)
                    game.Stepped.Deal(ref batch->Seats[slot], ref totals);
                Show(game, batch, observations, slot);
            }

            Count(batch, totals);
            return Reply.Ok;
        }
        catch (Exception error)
        {
            return Reply.Of(error);
        }
    }

    /// <summary>
    /// Makes every seat's move, or none if one is refused. Returns 1 if this step had the batch's first illegal move,
    /// which the text then names.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_step")]
    public static int Step(Batch* batch, Observation* observations)
    {
        try
        {
            var game = OpenGame.Numbered(batch->Game);
            Check(game, batch);
            var illegalBefore = batch->Counters->IllegalMoves;
            Play(game, batch, observations);
            return illegalBefore == 0 && batch->Counters->IllegalMoves > 0 ? 1 : Reply.Ok;
        }
        catch (Exception error)
        {
            return Reply.Of(error);
        }
    }

    /// <summary>Throws for a step that cannot be made.</summary>
    private static void Check(OpenGame game, Batch* batch)
    {
        var actions = new ReadOnlySpan<ulong>(batch->Actions, batch->Count);
        var wrong = actions.IndexOfAnyExceptInRange(0UL, (ulong)game.Actions - 1);
        if (wrong >= 0)
            throw new BadInputException(
                $"{Place(batch, wrong)}{batch->Actions[wrong]} is no action. Use 0 to {game.Actions - 1}."
            );
        if (batch->Autoreset != Autoreset.Disabled && batch->RefusesIllegal == 0)
            return;

        for (var slot = 0; slot < batch->Count; slot++)
        {
            ref var seat = ref batch->Seats[slot];
            if (!seat.InRound && batch->Autoreset == Autoreset.Disabled)
                throw new InvalidOperationException($"{Place(batch, slot)}the round is over. Call reset() first.");
            if (batch->RefusesIllegal != 0 && seat.InRound && game.MaskOfKind[seat.Kind][(int)actions[slot]] == 0)
                throw new BadInputException($"{Illegal(game, batch, slot)} Choose among info['action_mask'].");
        }
    }

    private static void Play(OpenGame game, Batch* batch, Observation* observations)
    {
        var showsTotals = game.Cells.Rules.IsGymnasium;
        RoundTotals totals = default;
        for (var slot = 0; slot < batch->Count; slot++)
        {
            ref var seat = ref batch->Seats[slot];
            StepResult result = default;
            var terminated = false;
            if (seat.InRound)
            {
                var move = (Move)batch->Actions[slot];
                if (game.MaskOfKind[seat.Kind][(int)move] == 0)
                    move = InPlaceOfIllegal(game, batch, slot);
                result = game.Stepped.Step(ref seat, move, ref totals);
                terminated = !seat.InRound;
                if (showsTotals)
                    batch->FinalTotals[slot] = FinalTotal(game, seat, bust: terminated && move == Move.Hit);
            }

            batch->Rewards[slot] = result.Halves * 0.5;
            batch->HandOver[slot] = result.HandOver;
            batch->Terminated[slot] = terminated;
            if (!seat.InRound && (batch->Autoreset == Autoreset.SameStep || !terminated))
                game.Stepped.Deal(ref seat, ref totals);
            Show(game, batch, observations, slot);
        }

        Count(batch, totals);
    }

    private static Move InPlaceOfIllegal(OpenGame game, Batch* batch, int slot)
    {
        if (batch->Counters->IllegalMoves++ == 0)
            Reply.With(Illegal(game, batch, slot));
        return Move.Stand;
    }

    private static int FinalTotal(OpenGame game, in Seat seat, bool bust) =>
        bust ? game.Stepped.BustTotal(seat) : game.Cells.Kinds[seat.Kind].Total;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Show(OpenGame game, Batch* batch, Observation* observations, int slot)
    {
        ref var seat = ref batch->Seats[slot];
        var kind = seat.Kind;
        batch->Cells[slot] = seat.Cell;
        batch->Masks[slot] = game.MaskOfKind[kind];
        observations[slot].Set(game.ObservationOfKind[kind], seat.Opening.UpcardIndex + Cards.Lowest);
    }

    private static void Count(Batch* batch, RoundTotals totals)
    {
        batch->Counters->Rounds += totals.Rounds;
        batch->Counters->Halves += totals.Halves;
        batch->Counters->Naturals += totals.Naturals;
        *batch->Meter += totals.Rounds;
    }

    private static string Illegal(OpenGame game, Batch* batch, int slot)
    {
        var move = (Move)batch->Actions[slot];
        var cell = game.Describe(batch->Seats[slot].Cell);
        return $"{Place(batch, slot)}action {(int)move} ({move.Name()}) is illegal in {cell}.";
    }

    private static string Place(Batch* batch, int slot) => batch->Count == 1 ? "" : $"slot {slot}: ";
}
