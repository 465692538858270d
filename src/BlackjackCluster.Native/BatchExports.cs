using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Stepping;

namespace BlackjackCluster.Native;

/// <summary>
/// The environments: each call moves a whole <see cref="Batch"/>, and allocates nothing. Observations are too large to
/// copy afterwards, so each call is told where to write them.
/// </summary>
internal static unsafe class BatchExports
{
    /// <summary>
    /// Puts <paramref name="count"/> seats, from <paramref name="first"/> on, before their first rounds. A seat's cards
    /// depend on its place among those, and not on how many there are.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_seed")]
    public static int Seed(Batch* batch, long seed, long stream, int first, int count)
    {
        var game = OpenGame.Numbered(batch->Game);
        for (var place = 0; place < count; place++)
        {
            if (game.Shoe is { } shoe)
                new ShoeBatch(game, shoe, batch).Seed(first + place, CardsOf(seed, stream, place));
            else
                batch->Seats[first + place] = new Seat(CardsOf(seed, stream, place));
        }

        return Reply.Ok;
    }

    /// <summary>Seeds every seat, but keeps what it has seen of its round.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_redraw")]
    public static int Redraw(Batch* batch, long seed, long stream) =>
        Reply.Guard(() =>
        {
            var game = OpenGame.Numbered(batch->Game);
            for (var slot = 0; slot < batch->Count; slot++)
            {
                if (game.Shoe is { } shoe)
                    new ShoeBatch(game, shoe, batch).Redraw(slot, CardsOf(seed, stream, slot));
                else
                    game.Stepped.RedrawUnseen(ref batch->Seats[slot], CardsOf(seed, stream, slot));
            }

            return Reply.Ok;
        });

    /// <summary>Starts the next round at the chosen seats, or at all if <paramref name="chosen"/> is null.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_deal")]
    public static int Deal(Batch* batch, Observation* observations, byte* chosen)
    {
        try
        {
            var game = OpenGame.Numbered(batch->Game);
            if (game.Shoe is { } shoe)
            {
                new ShoeBatch(game, shoe, batch).Deal((long*)observations, chosen);
                return Reply.Ok;
            }

            for (var slot = 0; slot < batch->Count; slot++)
            {
                if (chosen is null || chosen[slot] != 0)
                    game.Stepped.Deal(ref batch->Seats[slot]);
            }

            Show(game, batch, observations);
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
            var illegalBefore = batch->Counters->IllegalMoves;
            if (game.Shoe is { } shoe)
                new ShoeBatch(game, shoe, batch).Step((long*)observations);
            else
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
        if (batch->NeedsNoCheck(game.Actions))
            return;
        for (var slot = 0; slot < batch->Count; slot++)
        {
            ref var seat = ref batch->Seats[slot];
            var isChecked = batch->CheckAction(slot, !seat.InRound, game.Actions);
            if (isChecked && batch->RefusesIllegal != 0 && IsIllegal(game, seat, (Move)batch->Actions[slot]))
                throw new BadInputException($"{Illegal(game, batch, slot)} Choose among info['action_mask'].");
        }
    }

    private static void Play(OpenGame game, Batch* batch, Observation* observations)
    {
        Check(game, batch);
        var stepped = game.Stepped;
        var showsTotals = game.Cells.Rules.IsGymnasium;
        var truncates = batch->MostSteps < long.MaxValue;
        var sameStep = batch->Autoreset == Autoreset.SameStep;
        FinishedRounds finished = default;
        var seat = batch->Seats;
        for (nint slot = 0, count = batch->Count; slot < count; slot++, seat++)
        {
            if (!seat->InRound)
            {
                batch->Rewards[slot] = 0;
                batch->HandOver[slot] = batch->Terminated[slot] = batch->Truncated[slot] = false;
            }
            else
            {
                var move = (Move)batch->Actions[slot];
                if (IsIllegal(game, *seat, move))
                    move = InPlaceOfIllegal(game, batch, (int)slot);
                var result = stepped.Step(ref *seat, move, ref finished);
                batch->Rewards[slot] = result.Reward;
                batch->HandOver[slot] = result.HandOver;
                batch->Terminated[slot] = !seat->InRound;
                if (showsTotals)
                    batch->FinalTotals[slot] = FinalTotal(game, *seat, bust: !seat->InRound & move == Move.Hit);
                if (truncates)
                    CountStep(batch, (int)slot);
                if (seat->InRound || !sameStep)
                    continue;
            }

            stepped.Deal(ref *seat);
        }

        Show(game, batch, observations);
        Count(batch, finished);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FinalTotal(OpenGame game, in Seat seat, bool bust) =>
        bust ? game.Stepped.BustTotal(seat) : game.Cells.Kinds[seat.Kind].Total;

    /// <summary>Truncates a round that has had its steps.</summary>
    private static void CountStep(Batch* batch, int slot)
    {
        ref var seat = ref batch->Seats[slot];
        batch->Truncated[slot] = ++seat.Steps >= batch->MostSteps;
        if (batch->Truncated[slot])
        {
            batch->TruncatedCells[slot] = seat.Cell;
            seat.InRound = false;
        }
    }

    private static RandomStream CardsOf(long seed, long stream, int place) =>
        RandomStream.For(seed, Purpose.Simulation).Fork(stream).Fork(place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIllegal(OpenGame game, in Seat seat, Move move) =>
        (game.MovesTakenByKind[seat.Kind] >> (int)move & 1) == 0;

    private static Move InPlaceOfIllegal(OpenGame game, Batch* batch, int slot)
    {
        if (batch->Counters->IllegalMoves++ == 0)
            Reply.With(Illegal(game, batch, slot));
        return Move.Stand;
    }

    /// <summary>
    /// Writes what each seat shows. In a loop of its own, no mispredicted branch holds up the writes.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Show(OpenGame game, Batch* batch, Observation* observation)
    {
        var cell = batch->Cells;
        var mask = batch->Masks;
        fixed (ActionMask* maskOfKind = game.MaskOfKind)
        fixed (Observation* observationOfKind = game.ObservationOfKind)
        {
            for (Seat* seat = batch->Seats, end = seat + batch->Count; seat < end; seat++)
            {
                nint kind = seat->Kind;
                nint upcardIndex = seat->Opening.UpcardIndex;
                *cell++ = kind * CellTable.Upcards + upcardIndex;
                *mask++ = maskOfKind[kind];
                observation++->Set(observationOfKind[kind], (int)upcardIndex + Cards.Lowest);
            }
        }
    }

    private static void Count(Batch* batch, FinishedRounds finished)
    {
        batch->Counters->Rounds += finished.Rounds;
        batch->Counters->Halves += finished.Halves;
        batch->Counters->Naturals += finished.Naturals;
        *batch->Meter += finished.Rounds;
    }

    private static string Illegal(OpenGame game, Batch* batch, int slot)
    {
        var move = (Move)batch->Actions[slot];
        var cell = game.Describe(batch->Seats[slot].Cell);
        return $"{batch->Place(slot)}action {(int)move} ({move.Name()}) is illegal in {cell}.";
    }
}
