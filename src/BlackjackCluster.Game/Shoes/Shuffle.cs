using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// Some cards in the random order that <see cref="PlainShoeSimulator"/> defines. The shuffle settles them from the
/// front, so it need only go as far as they are dealt.
/// </summary>
internal struct Shuffle
{
    /// <summary>A fraction of this many bits times the cards of eight decks fits in 64 bits.</summary>
    public const int FractionBits = 55;

    /// <summary>
    /// Four cards use at most 35 of a fraction's bits, so every order of them is as likely to 1 in 10⁶.
    /// </summary>
    public const int CardsPerFraction = 4;

    /// <summary>The fork of a shuffle's stream that shuffles the discards if the shoe runs out.</summary>
    public const long DiscardsFork = -1;

    public RandomStream Stream;

    private readonly int count;
    private int next;
    private int settled;
    private Row row;

    public Shuffle(in ShoeCounts cards, RandomStream stream)
    {
        Stream = stream;
        for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
        {
            row[count..(count + cards[rank - 1])].Fill((byte)rank);
            count += cards[rank - 1];
        }
    }

    /// <summary>The number of cards that are not drawn yet.</summary>
    public readonly int Left => count - next;

    /// <summary>The number of cards that can be drawn before <see cref="MakeReady"/> must be called.</summary>
    public readonly int Ready => settled - next;

    /// <summary>The next card's rank, which means nothing unless it is ready.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Peek() => row[next];

    /// <summary>The next four ranks, of which those that are not ready mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (int, int, int, int) PeekFour()
    {
        var four = ((ReadOnlySpan<byte>)row).Slice(next, 4);
        return (four[0], four[1], four[2], four[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Skip(int cards) => next += cards;

    /// <summary>
    /// Makes at least this many more cards ready, if there are so many. The number does not change the order.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void MakeReady(int more)
    {
        Span<byte> ranks = row;
        var (place, cards, stream) = (settled, count, Stream);
        for (var end = Math.Min(place + more, cards); place < end; place += CardsPerFraction)
        {
            var fraction = stream.Bits((uint)place / CardsPerFraction) >> (64 - FractionBits);
            var left = cards - place;
            Swap(ranks, place, left, ref fraction);
            Swap(ranks, place + 1, left - 1, ref fraction);

            // The very last card has no other to swap with.
            if (left < CardsPerFraction)
                continue;
            Swap(ranks, place + 2, left - 2, ref fraction);
            Swap(ranks, place + 3, left - 3, ref fraction);
        }

        settled = Math.Min(place, cards);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(Span<byte> ranks, int place, int left, ref ulong fraction)
    {
        var product = fraction * (uint)left;
        var other = place + (int)(product >> FractionBits);
        fraction = product & ((1UL << FractionBits) - 1);
        (ranks[place], ranks[other]) = (ranks[other], ranks[place]);
    }

    /// <summary>Eight decks, and room to peek past their end.</summary>
    [InlineArray(ShoeRules.MostDecks * ShoeCounts.CardsInDeck + 4)]
    private struct Row
    {
        private byte first;
    }
}
