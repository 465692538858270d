using System.Diagnostics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// The finite shoe's game, a step at a time or a shoe at a time. All that changes is in a <see cref="ShoeSeat"/>, so
/// threads can share one game. A step that ends the round clears <see cref="ShoeSeat.InRound"/> and sets
/// <see cref="ShoeSeat.Result"/>.
/// </summary>
/// <remarks>
/// Most of a round's time would go to branches that depend on the cards. So where it can, the game looks at a card
/// whether or not it is drawn, and multiplies by 0 or 1 in place of branching.
/// </remarks>
internal sealed class ShoeGame(ShoeRules rules)
{
    private const int DepthBits = 4;

    /// <summary>Four hands of 31 and a dealer's 26 take no more of the lowest cards of eight decks than this.</summary>
    private const int MostCardsInRound = 82;

    /// <summary>
    /// Cards are shuffled at once this far past the point of the shuffle, which is enough for most last rounds.
    /// </summary>
    private const int CardsForLastRound = 7;

    private readonly ShoeTables tables = new(CellTable.For(rules.Table));
    private readonly ShoeCounts fullShoe = rules.FullShoe;
    private readonly Shuffle unshuffled = new(rules.FullShoe, default);
    private readonly int cardsAtShuffle = rules.CardsAtShuffle;
    private readonly int maxBet = rules.MaxBet;
    private readonly bool maySplit = rules.Table.MaxHands > 1;
    private readonly bool peeks = rules.Table.Peek;
    private readonly bool offersInsurance = rules.Insurance;

    public ShoeRules Rules => rules;

    private static ReadOnlySpan<byte> UpcardIndexOfRank => [0, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8];

    /// <summary>A seat whose first <see cref="Begin"/> shuffles the stream's shoe of this number.</summary>
    public static ShoeSeat Sit(RandomStream stream, long shoe = 0) => new() { Stream = stream, NextShoe = shoe };

    /// <summary>A seat that is asked for a bet on these cards, which the stream shuffles.</summary>
    public static ShoeSeat SitAt(in ShoeCounts unseen, RandomStream stream) =>
        new()
        {
            Stream = stream,
            Cards = new Shuffle(unseen, stream),
            View = ShoeView.BeforeBet(unseen),
            InRound = true,
        };

    /// <summary>
    /// Plays one shoe: the unit of work, which depends on nothing but the stream and its number. A caller that must
    /// meet a budget exactly can end it early, after <paramref name="mostRounds"/> rounds but at least one.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public ShoeTotals PlayShoe<TPlayer>(
        ref TPlayer player,
        RandomStream stream,
        long shoe,
        long mostRounds = long.MaxValue
    )
        where TPlayer : IShoePlayer
    {
        ShoeTotals totals = default;
        var seat = Sit(stream, shoe);
        StartShoe(ref seat);
        do
        {
            seat.InRound = true;
            Bet(ref seat, player.Bet(in seat.View));
            if (seat.View.Phase == Phase.Insurance)
                Insure(ref seat, player.Insures(in seat.View));
            while (seat.InRound)
                Play(ref seat, player.Play(in seat.View));
            player.Settle(in seat.Result);
            totals.Add(in seat.Result);
        } while (!ShuffleIsDue(seat) && totals.Rounds < mostRounds);
        return totals;
    }

    /// <summary>
    /// Asks for the next round's bet, after a shuffle if one is due. A round that is under way is dropped.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Begin(ref ShoeSeat seat)
    {
        if (seat.View.Phase != Phase.Bet && seat.InRound)
            EndRound(ref seat);
        if (ShuffleIsDue(seat))
            StartShoe(ref seat);
        seat.InRound = true;
    }

    /// <summary>Takes one of the actions of <see cref="Observations"/>, and tells whether that ended a hand.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Step(ref ShoeSeat seat, long action)
    {
        Debug.Assert(seat.InRound);
        if (seat.View.Phase == Phase.Play)
        {
            var finished = seat.HandsFinished;
            Play(ref seat, (ulong)action < Moves.Count ? (Move)action : Move.Stand);
            return seat.HandsFinished != finished;
        }

        if (seat.View.Phase == Phase.Bet)
            Bet(ref seat, action - Observations.TakeInsurance);
        else
            Insure(ref seat, action == Observations.TakeInsurance);
        return !seat.InRound;
    }

    /// <summary>
    /// Moves a seat to another stream. What the player has seen stays, and the hole card, the order of the shoe and all
    /// later shoes are drawn afresh.
    /// </summary>
    public void RedrawUnseen(ref ShoeSeat seat, RandomStream stream)
    {
        (seat.Stream, seat.NextShoe) = (stream, 0);
        var undealt = seat.View.Unseen;
        var hasHoleCard = seat.InRound && seat.View.Phase != Phase.Bet;

        // A player who has seen the shoe run out knows the hole card, since it was the only card left unseen.
        if (hasHoleCard && seat.RanOut)
            undealt[seat.HoleCard - 1]--;

        // The first hole card that fits what the peek has shown is a fair draw from all that do.
        do
        {
            seat.Cards = new Shuffle(undealt, stream.Fork(seat.NextShoe++));
            if (!hasHoleCard || seat.RanOut)
                return;
            seat.HoleCard = (byte)DrawHidden(ref seat);
        } while (peeks && seat.View.Phase == Phase.Play && DealerHasBlackjack(seat));
    }

    [MethodImpl(AggressiveInlining)]
    private static bool DealerHasBlackjack(in ShoeSeat seat) => MakeNatural(seat.Upcard, seat.HoleCard);

    /// <summary>Whether two ranks are an ace and a ten. No others have these two bits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool MakeNatural(int first, int second) =>
        ((1 << first) | (1 << second)) == ((1 << Ranks.Ace) | (1 << Ranks.Ten));

    [MethodImpl(AggressiveInlining)]
    private static void Ask(ref ShoeSeat seat, HandState hand)
    {
        seat.Hand = hand;
        seat.View.Cell = (short)(hand.Kind * CellTable.Upcards + seat.UpcardIndex);
    }

    /// <summary>Shows the hole card and clears the table.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void EndRound(ref ShoeSeat seat)
    {
        seat.View.Unseen[seat.HoleCard - 1]--;
        (seat.View.Cell, seat.View.Phase, seat.View.Bet) = (ShoeView.NoCell, Phase.Bet, 0);
        seat.InRound = false;
    }

    [MethodImpl(AggressiveInlining)]
    private bool ShuffleIsDue(in ShoeSeat seat) => (seat.Cards.Left <= cardsAtShuffle) | seat.RanOut;

    [MethodImpl(AggressiveInlining)]
    private void StartShoe(ref ShoeSeat seat)
    {
        seat.Cards = unshuffled;
        seat.Cards.Stream = seat.Stream.Fork(seat.NextShoe++);
        seat.View = ShoeView.BeforeBet(fullShoe);
        seat.RanOut = false;
    }

    [MethodImpl(AggressiveInlining)]
    private void Bet(ref ShoeSeat seat, long bet)
    {
        seat.View.Bet = (byte)((ulong)(bet - 1) < (ulong)maxBet ? bet : 1);
        if (seat.Cards.Left < MostCardsInRound)
            seat.UnseenAtBet = seat.View.Unseen;

        // A shoe is shuffled with at least five cards left, so these four are there.
        if (seat.Cards.Ready < 4)
            MakeReady(ref seat);
        var (first, upcard, second, hole) = seat.Cards.PeekFour();
        seat.Cards.Skip(4);
        seat.View.Unseen[first - 1]--;
        seat.View.Unseen[upcard - 1]--;
        seat.View.Unseen[second - 1]--;
        seat.HoleCard = (byte)hole;
        (seat.FirstCard, seat.Upcard) = ((byte)first, (byte)upcard);
        (seat.HandsOnTable, seat.HandsFinished, seat.WaitingDepths, seat.IsInsured) = (1, 0, 0, false);
        seat.UpcardIndex = UpcardIndexOfRank[upcard];
        Ask(ref seat, tables.Dealt(first, second, depth: 0, tableIsFull: !maySplit));
        if ((upcard == Ranks.Ace) & offersInsurance)
            seat.View.Phase = Phase.Insurance;
        else
            Peek(ref seat);
    }

    [MethodImpl(AggressiveInlining)]
    private void Insure(ref ShoeSeat seat, bool insures)
    {
        seat.IsInsured = insures;
        Peek(ref seat);
    }

    [MethodImpl(AggressiveInlining)]
    private void Peek(ref ShoeSeat seat)
    {
        seat.View.Phase = Phase.Play;
        var natural = seat.Hand.Total == 21;
        if (natural | (peeks & DealerHasBlackjack(seat)))
            SettleOnDeal(ref seat, natural);
    }

    [MethodImpl(AggressiveInlining)]
    private void Play(ref ShoeSeat seat, Move move)
    {
        var hand = seat.Hand;
        if (!hand.Allows(move))
            move = Move.Stand;
        if (move > Move.DoubleDown)
        {
            SplitOrSurrender(ref seat, move);
            return;
        }

        var drawn = ((int)move + 1) >> 1;
        if (seat.Cards.Ready < drawn)
            MakeReadyOrReshuffle(ref seat);
        var rank = seat.Cards.Peek();
        seat.Cards.Skip(drawn);
        seat.View.Unseen[(rank - 1) & -drawn] -= (short)drawn;
        hand = hand.Or(tables.AfterDraw(hand, rank), -drawn);
        if ((move == Move.Hit) & (hand.Total != 0))
            Ask(ref seat, hand);
        else
            Finish(ref seat, new FinishedHand(hand.Total, halves: 2 + ((int)move & (int)Move.DoubleDown)));
    }

    [MethodImpl(AggressiveInlining)]
    private void Finish(ref ShoeSeat seat, FinishedHand hand)
    {
        seat.Finished[seat.HandsFinished++] = hand;
        if (seat.HandsOnTable == 1)
            Settle(ref seat, hands: 1, anyLive: hand.Total != 0);
        else
            PlayNextHand(ref seat);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SplitOrSurrender(ref ShoeSeat seat, Move move)
    {
        if (move == Move.Surrender)
        {
            Finish(ref seat, new FinishedHand(total: 0, halves: 1));
            return;
        }

        var depth = seat.Hand.Depth + 1;
        seat.WaitingDepths = (seat.WaitingDepths << (2 * DepthBits)) | (depth << DepthBits) | depth;
        seat.HandsOnTable++;
        PlayNextHand(ref seat);
    }

    /// <summary>Gives split hands their second card until one is asked. If none is, the round ends.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void PlayNextHand(ref ShoeSeat seat)
    {
        while (seat.WaitingDepths != 0)
        {
            var depth = seat.WaitingDepths & ((1 << DepthBits) - 1);
            seat.WaitingDepths >>= DepthBits;
            var second = Draw(ref seat);
            var dealt = tables.Dealt(seat.FirstCard, second, depth, seat.HandsOnTable == rules.Table.MaxHands);
            if (!rules.Table.SplitHandStands(Ranks.ToCard(seat.FirstCard), Ranks.ToCard(second), seat.HandsOnTable))
            {
                Ask(ref seat, dealt);
                return;
            }

            seat.Finished[seat.HandsFinished++] = new FinishedHand(dealt.Total, halves: 2);
        }

        var anyLive = false;
        for (var hand = 0; hand < seat.HandsFinished; hand++)
            anyLive |= seat.Finished[hand].Total != 0;
        Settle(ref seat, seat.HandsFinished, anyLive);
    }

    /// <summary>Plays the dealer's hand, and pays the player's.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Settle(ref ShoeSeat seat, int hands, bool anyLive)
    {
        var dealer = tables.DealerAfter(tables.DealerAfter(ShoeTables.Drawing, seat.Upcard), seat.HoleCard);
        var blackjack = dealer == 21;
        dealer &= ShoeTables.Drawing * (anyLive ? 1 : 0) + ShoeTables.Drawing - 1;

        // The dealer seldom takes more than three cards.
        if (seat.Cards.Ready >= 3)
        {
            var (first, second, third, _) = seat.Cards.PeekFour();
            var drawn = OfferToDealer(ref seat, ref dealer, first);
            drawn += OfferToDealer(ref seat, ref dealer, second);
            seat.Cards.Skip(drawn + OfferToDealer(ref seat, ref dealer, third));
        }

        while (dealer >= ShoeTables.Drawing)
            dealer = tables.DealerAfter(dealer, Draw(ref seat));

        dealer = ShoeTables.DealerTotal(dealer);
        var result = new RoundResult { Bet = seat.View.Bet, DealerTotal = dealer };
        if (seat.IsInsured)
            result.InsuranceHalves = blackjack ? 2 : -1;
        for (var hand = 0; hand < hands; hand++)
            result.AddHand(seat.Finished[hand].Against(dealer, blackjack));
        seat.Result = result;
        EndRound(ref seat);
    }

    /// <summary>Returns 1 if the dealer takes this card, and otherwise 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private int OfferToDealer(ref ShoeSeat seat, ref int dealer, int rank)
    {
        var drawn = (int)((uint)dealer / ShoeTables.Drawing);
        seat.View.Unseen[rank - 1] -= (short)drawn;
        dealer = tables.DealerAfter(dealer, rank);
        return drawn;
    }

    /// <summary>Ends a round in which the player has a natural, or the peek has found the dealer's.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void SettleOnDeal(ref ShoeSeat seat, bool natural)
    {
        Settle(ref seat, hands: 0, anyLive: false);
        seat.Result.AddHand(natural ? 0 : -2);
        seat.Result.PaysNatural = natural && !DealerHasBlackjack(seat);
    }

    [MethodImpl(AggressiveInlining)]
    private int Draw(ref ShoeSeat seat)
    {
        var rank = DrawHidden(ref seat);
        seat.View.Unseen[rank - 1]--;
        return rank;
    }

    [MethodImpl(AggressiveInlining)]
    private int DrawHidden(ref ShoeSeat seat)
    {
        if (seat.Cards.Ready == 0)
            MakeReadyOrReshuffle(ref seat);
        var rank = seat.Cards.Peek();
        seat.Cards.Skip(1);
        return rank;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void MakeReadyOrReshuffle(ref ShoeSeat seat)
    {
        if (seat.Cards.Left == 0)
        {
            var discards = fullShoe;
            for (var i = 0; i < Ranks.Count; i++)
            {
                discards[i] -= seat.UnseenAtBet[i];
                seat.View.Unseen[i] += discards[i];
            }

            seat.Cards = new Shuffle(discards, seat.Cards.Stream.Fork(Shuffle.DiscardsFork));
            seat.RanOut = true;
        }

        MakeReady(ref seat);
    }

    [MethodImpl(AggressiveInlining)]
    private void MakeReady(ref ShoeSeat seat) =>
        seat.Cards.MakeReady(Math.Max(0, seat.Cards.Left - cardsAtShuffle) + CardsForLastRound);
}
