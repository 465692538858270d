using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>A shoe as ten counts, in the order A, 2, ..., 10. So the count of a rank is at <c>rank - 1</c>.</summary>
[InlineArray(Ranks.Count)]
internal struct ShoeCounts : IEquatable<ShoeCounts>
{
    public const int CardsInDeck = 52;

    private short aces;

    /// <summary>The number of cards.</summary>
    public readonly int Total
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => this[0] + this[1] + this[2] + this[3] + this[4] + this[5] + this[6] + this[7] + this[8] + this[9];
    }

    /// <summary>The sum of all ranks, with every ace as 1.</summary>
    public readonly int Points
    {
        get
        {
            var points = 0;
            for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
                points += rank * this[rank - 1];
            return points;
        }
    }

    public static ShoeCounts OfDecks(int decks)
    {
        ShoeCounts shoe = default;
        for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
            shoe[rank - 1] = (short)(decks * (rank == Ranks.Ten ? 16 : 4));
        return shoe;
    }

    /// <summary>A shoe of a user's counts.</summary>
    /// <exception cref="BadInputException">They are not ten counts.</exception>
    public static ShoeCounts Of(params ReadOnlySpan<long> counts)
    {
        if (counts.Length != Ranks.Count)
            throw new BadInputException(
                $"A shoe is ten counts, in the order A, 2, ..., 10, and this one has {counts.Length}."
            );
        ShoeCounts shoe = default;
        for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
        {
            var count = counts[rank - 1];
            if (count is < 0 or > short.MaxValue)
                throw new BadInputException(
                    $"The shoe has {count} cards of rank {Ranks.Name(rank)}. A count is from 0 to {short.MaxValue}."
                );
            shoe[rank - 1] = (short)count;
        }

        return shoe;
    }

    public static bool operator ==(ShoeCounts left, ShoeCounts right) => left.Equals(right);

    public static bool operator !=(ShoeCounts left, ShoeCounts right) => !left.Equals(right);

    /// <summary>This shoe less some cards, whose ace is 1 or 11.</summary>
    /// <exception cref="BadInputException">One is no card, or the shoe does not hold them all.</exception>
    public readonly ShoeCounts Without(params ReadOnlySpan<int> cards)
    {
        var rest = this;
        foreach (var card in cards)
        {
            var rank = Ranks.Of(card);
            if (rank is < Ranks.Ace or > Ranks.Ten)
                throw new BadInputException($"{card} is not a card. Use 2 to 10, and 1 or 11 for an ace.");
            if (--rest[rank - 1] < 0)
                throw new BadInputException(
                    $"The shoe holds {this[rank - 1]} of rank {Ranks.Name(rank)}, too few for the cards "
                        + $"{string.Join(", ", cards.ToArray().Select(Ranks.Name))}."
                );
        }

        return rest;
    }

    /// <summary>The counts as the analyser takes them.</summary>
    public readonly double[] ToDoubles()
    {
        var counts = new double[Ranks.Count];
        for (var i = 0; i < counts.Length; i++)
            counts[i] = this[i];
        return counts;
    }

    public readonly bool Equals(ShoeCounts other) => ((ReadOnlySpan<short>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is ShoeCounts other && Equals(other);

    public override readonly int GetHashCode()
    {
        HashCode hash = default;
        foreach (var count in this)
            hash.Add(count);
        return hash.ToHashCode();
    }

    public override readonly string ToString() => string.Join(',', ((ReadOnlySpan<short>)this).ToArray());
}
