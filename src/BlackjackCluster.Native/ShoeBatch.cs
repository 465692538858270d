using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Native;

/// <summary>What a <see cref="Batch"/> holds for each seat at a finite shoe.</summary>
internal struct ShoeSlot
{
    /// <summary>The steps of this round.</summary>
    public long Steps;

    public ShoeSeat Seat;
}

/// <summary>
/// What <see cref="BatchExports"/> does on a finite shoe. The caller is shown only each seat's view, and its winnings
/// once the round is over. A step never starts the round after one that it ends: under
/// <see cref="Autoreset.SameStep"/> the caller reads the last view, and then calls <see cref="Deal"/>.
/// </summary>
internal readonly unsafe struct ShoeBatch(OpenGame game, OpenShoe shoe, Batch* batch)
{
    private ShoeSlot* Slots => (ShoeSlot*)batch->Seats;

    public void Seed(int slot, RandomStream cards) => Slots[slot] = new ShoeSlot { Seat = ShoeGame.Sit(cards) };

    public void Redraw(int slot, RandomStream cards) => shoe.Game.RedrawUnseen(ref Slots[slot].Seat, cards);

    public void Deal(long* observations, byte* chosen)
    {
        for (var slot = 0; slot < batch->Count; slot++)
        {
            if (chosen is null || chosen[slot] != 0)
                Begin(Slots + slot);
        }

        Show(observations);
    }

    public void Step(long* observations)
    {
        Check();
        var (dealer, payout, rounds) = (shoe.Game, game.Cells.Rules.Payout, 0);
        var counters = batch->Counters;
        for (var slot = 0; slot < batch->Count; slot++)
        {
            var place = Slots + slot;
            batch->Rewards[slot] = 0;
            if (IsOver(place))
            {
                batch->HandOver[slot] = batch->Terminated[slot] = batch->Truncated[slot] = false;
                Begin(place);
                continue;
            }

            // The game itself plays an illegal action as a stand, as no insurance or as a bet of 1.
            ref var seat = ref place->Seat;
            if (!shoe.Allows(seat.View, batch->Actions[slot]) && counters->IllegalMoves++ == 0)
                Reply.With(Illegal(slot));
            batch->HandOver[slot] = dealer.Step(ref seat, batch->Actions[slot]);
            batch->Terminated[slot] = !seat.InRound;
            batch->Truncated[slot] = ++place->Steps >= batch->MostSteps;
            if (seat.InRound)
                continue;
            ref readonly var result = ref seat.Result;
            batch->Rewards[slot] = result.Profit(payout);
            counters->Halves += result.Bet * (result.PlayHalves + result.InsuranceHalves);
            counters->Naturals += result.PaysNatural ? result.Bet : 0;
            rounds++;
        }

        counters->Rounds += rounds;
        *batch->Meter += rounds;
        Show(observations);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOver(ShoeSlot* place) => !place->Seat.InRound | (place->Steps >= batch->MostSteps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(ShoeSlot* place)
    {
        place->Steps = 0;
        shoe.Game.Begin(ref place->Seat);
    }

    /// <summary>Throws for a step that cannot be made.</summary>
    private void Check()
    {
        if (batch->NeedsNoCheck(game.Actions))
            return;
        for (var slot = 0; slot < batch->Count; slot++)
        {
            var isChecked = batch->CheckAction(slot, IsOver(Slots + slot), game.Actions);
            if (isChecked && batch->RefusesIllegal != 0 && !shoe.Allows(Slots[slot].Seat.View, batch->Actions[slot]))
                throw new BadInputException($"{Illegal(slot)} Choose among info['action_mask'].");
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Show(long* observation)
    {
        var mask = (byte*)batch->Masks;
        var actions = game.Actions;
        for (var slot = 0; slot < batch->Count; slot++, observation += ShoeView.Columns, mask += actions)
        {
            ref readonly var view = ref Slots[slot].Seat.View;
            shoe.Write(view, observation, mask);
            batch->Cells[slot] = view.Cell;

            // Hi-Lo's tags add up to 0 over a deck, so its count is the unseen high cards less the unseen low ones.
            ref readonly var unseen = ref view.Unseen;
            var (high, low) = (unseen[0] + unseen[9], unseen[1] + unseen[2] + unseen[3] + unseen[4] + unseen[5]);
            var cards = Math.Max(1, high + low + unseen[6] + unseen[7] + unseen[8]);
            batch->RunningCounts[slot] = high - low;
            batch->TrueCounts[slot] = (double)((high - low) * ShoeCounts.CardsInDeck) / cards;
        }
    }

    private string Illegal(int slot)
    {
        var (view, action) = (Slots[slot].Seat.View, batch->Actions[slot]);
        var where = view.Phase switch
        {
            Phase.Bet => "where a bet is asked for",
            Phase.Insurance => "where insurance is offered",
            _ => $"in {game.Describe(view.Cell)}",
        };
        return $"{batch->Place(slot)}action {action} ({OpenShoe.NameOf(action)}) is illegal {where}.";
    }
}
