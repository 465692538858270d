using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// For each set that a player can draw to the cards already held, and each upcard: the chance of drawing them and then
/// winning, where a tie counts half. That is called a win below. A bust wins nothing, so the win of a hit is a plain
/// sum over the cards that do not bust.
/// </summary>
internal sealed class HandTable<T>(DrawChances<T> chances, DealerRecursion<T> dealer)
    where T : unmanaged, IDoubleLanes<T>
{
    /// <summary>
    /// Two moves that tie can differ by rounding. A later move must be better by this factor to be chosen.
    /// </summary>
    public const double ClearlyBetter = 1 + 1e-13;

    private readonly LaneArray<T> standing = new(CardSets.Start(22) * Ranks.Count);
    private readonly LaneArray<T> playing = new(CardSets.Start(22) * Ranks.Count);
    private int mostDrawn;
    private int firstUpcard;
    private int upcards;

    /// <summary>The win of standing.</summary>
    public T Stand(CardSet drawn, int upcard) => standing.Span[At(drawn, upcard)];

    /// <summary>The win of standing or hitting, as the strategy has it.</summary>
    public T Play(CardSet drawn, int upcard) => playing.Span[At(drawn, upcard)];

    /// <summary>The win of taking a card and playing on.</summary>
    public T Hit(CardSet drawn, int upcard) => SumOverNextCard(playing.Span, drawn, upcard);

    /// <summary>The win of taking a card and standing.</summary>
    public T HitOnce(CardSet drawn, int upcard) => SumOverNextCard(standing.Span, drawn, upcard);

    /// <summary>Fills in the wins of standing, with the sets' present weights as their chances.</summary>
    /// <param name="heldTotal">The hard total of the cards already held, which are in no set.</param>
    /// <param name="holdsAce">Whether one of them is an ace.</param>
    /// <param name="mostDrawn">The highest total of a set to cover.</param>
    /// <param name="dealtUpcard">An upcard that is already out of the shoe, or 0 to draw each in turn.</param>
    public void SolveStanding(int heldTotal, bool holdsAce, int mostDrawn, int dealtUpcard)
    {
        this.mostDrawn = mostDrawn;
        (firstUpcard, upcards) = dealtUpcard == 0 ? (Ranks.Ace, Ranks.Count) : (dealtUpcard, 1);
        for (var drawn = 0; drawn <= mostDrawn; drawn++)
        {
            var total = Math.Max(DealerRecursion<T>.LowestTotal, Ranks.Best(heldTotal + drawn, holdsAce).Total);
            var totalWithAce = Ranks.Best(heldTotal + drawn, hasAce: true).Total;
            StandOn(drawn, drewAce: false, total, dealtUpcard);
            if (totalWithAce > total && drawn > 0)
                StandOn(drawn, drewAce: true, totalWithAce, dealtUpcard);
        }
    }

    /// <summary>Fills in the wins of taking the better of standing and hitting.</summary>
    public void PlayBest() => PlayOn(null, default);

    /// <summary>Fills in the wins of making the move that another table makes with the same cards.</summary>
    /// <param name="unsplit">A table that is filled in by <see cref="PlayBest"/>.</param>
    /// <param name="held">The ranks that this table's player holds, and that table's player draws.</param>
    public void PlayLike(HandTable<T> unsplit, ReadOnlySpan<int> held) => PlayOn(unsplit, held);

    private int At(CardSet drawn, int upcard) => drawn.Place * upcards + upcard - firstUpcard;

    private T SumOverNextCard(ReadOnlySpan<T> wins, CardSet drawn, int upcard)
    {
        T sum = 0.0;
        for (var rank = Ranks.Ace; rank <= Math.Min(Ranks.Ten, mostDrawn - drawn.Total); rank++)
            sum += wins[At(drawn.With(rank), upcard)];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StandOn(int drawn, bool drewAce, int total, int dealtUpcard)
    {
        dealer.Run(drawn, drewAce, total, dealtUpcard);
        var count = CardSets.Count(drewAce ? drawn - 1 : drawn);
        var wins = standing.Span[(CardSets.Start(drawn) * upcards)..];
        var next = CardSets.Next;
        for (var column = 0; column < upcards; column++)
        {
            var upcard = firstUpcard + column;
            var setTotal = drawn + upcard - dealtUpcard;
            var losses = dealer.Losses(upcard);

            // The row of the ace maps each index to itself, as an upcard that is in no set needs.
            var withUpcard = next.AsSpan(CardSets.Row(dealtUpcard == 0 ? upcard : Ranks.Ace), count);
            for (var index = 0; index < withUpcard.Length; index++)
            {
                var set = new CardSet(setTotal, withUpcard[index]);
                var win = chances.Weight(set) - losses[set.Index];

                // The dealer's recursion has let a blackjack tie with 21, which it beats.
                if (total == 21 && upcard is Ranks.Ace or Ranks.Ten)
                    win -= 0.5 * chances.Weight(set.With(Ranks.Ace + Ranks.Ten - upcard));
                wins[index * upcards + column] = win;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlayOn(HandTable<T>? unsplit, ReadOnlySpan<int> held)
    {
        var stands = standing.Span;
        var plays = playing.Span;
        var unsplitStands = (unsplit ?? this).standing.Span;
        var unsplitPlays = (unsplit ?? this).playing.Span;
        var (next, indices, columns) = (CardSets.Next, CardSets.Indices, upcards);
        var heldTotal = Ranks.HardTotal(held);
        Span<int> starts = stackalloc int[Ranks.Count];
        Span<int> afterCard = stackalloc int[Ranks.Count];
        for (var drawn = mostDrawn; drawn >= 0; drawn--)
        {
            var ranks = Math.Min(Ranks.Count, mostDrawn - drawn);
            for (var i = 0; i < ranks; i++)
                starts[i] = CardSets.Start(drawn + i + 1);
            var (start, unsplitStart, count) = (
                CardSets.Start(drawn),
                CardSets.Start(drawn + heldTotal),
                CardSets.Count(drawn)
            );
            for (var index = 0; index < count; index++)
            {
                for (var i = 0; i < ranks; i++)
                    afterCard[i] = (starts[i] + next[i * indices + index]) * columns;
                var whole = index;
                foreach (var rank in held)
                    whole = next[(rank - 1) * indices + whole];

                var (at, unsplitAt) = ((start + index) * columns, (unsplitStart + whole) * columns);
                for (var column = 0; column < columns; column++)
                {
                    T hit = 0.0;
                    foreach (var after in afterCard[..ranks])
                        hit += plays[after + column];
                    var hitToBeat = unsplit is null ? hit : unsplitPlays[unsplitAt + column];
                    var bar = unsplitStands[unsplitAt + column] * (unsplit is null ? 1 : ClearlyBetter);
                    plays[at + column] = T.IfAbove(hitToBeat, bar, hit, stands[at + column]);
                }
            }
        }
    }
}
