using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// Numbers every set of cards with a hard total up to 37: a player's 21 and a dealer's 16. A set is named by its
/// total and an index. The index stands for its cards other than aces, and aces make up the rest of the total. Indices
/// rise with the sum of those cards, so the sets of a total are the first <see cref="Count"/> indices, and one more ace
/// leaves the index as it is.
/// </summary>
internal static class CardSets
{
    public const int MostTotal = 21 + 16;

    // A key has the sum in its top bits, and below that the count of each rank from 10 down to 2.
    private const int CountBits = 5;
    private const int SumShift = CountBits * (Ranks.Count - 1);

    private static readonly int[] Counts = new int[MostTotal + 1];
    private static readonly int[] Starts = new int[MostTotal + 2];

    static CardSets()
    {
        List<long> listed = [];
        List(0, Ranks.Ten);
        long[] keys = [.. listed];
        Array.Sort(keys);

        Indices = keys.Length;
        Next = new ushort[Ranks.Count * Indices];
        Held = new byte[Ranks.Count * Indices];
        Sizes = new byte[Indices];
        Sums = new byte[Indices];
        Parents = new (ushort, byte, byte)[Indices];
        for (var index = 0; index < Indices; index++)
        {
            Sums[index] = (byte)(keys[index] >> SumShift);
            Counts[Sums[index]] = index + 1;
            Next[index] = (ushort)index;
        }

        Counts[1] = Counts[0];
        for (var total = 0; total <= MostTotal; total++)
            Starts[total + 1] = Starts[total] + Counts[total];
        for (var rank = 2; rank <= Ranks.Ten; rank++)
            Link(keys, rank);

        void List(long key, int highestRank)
        {
            listed.Add(key);
            for (var rank = 2; rank <= highestRank && (key >> SumShift) + rank <= MostTotal; rank++)
                List(key + KeyOf(rank), rank);
        }
    }

    /// <summary>The number of indices.</summary>
    public static int Indices { get; }

    /// <summary>At <see cref="Row"/> plus an index, the index with one more card of that rank.</summary>
    public static ushort[] Next { get; }

    /// <summary>
    /// At <see cref="Row"/> plus an index, its number of cards of that rank. The row of aces is all 0.
    /// </summary>
    public static byte[] Held { get; }

    /// <summary>Each index's number of cards.</summary>
    public static byte[] Sizes { get; }

    /// <summary>Each index's sum of ranks.</summary>
    public static byte[] Sums { get; }

    /// <summary>
    /// For each index but 0, a lower one with a card less, that card, and how many like it the lower holds.
    /// </summary>
    public static (ushort Index, byte Rank, byte Held)[] Parents { get; }

    public static int Row(int rank) => (rank - 1) * Indices;

    /// <summary>The number of sets with this total.</summary>
    public static int Count(int total) => total < 0 ? 0 : Counts[total];

    /// <summary>Where the sets of this total start, in a table of all sets by total and then by index.</summary>
    public static int Start(int total) => Starts[total];

    /// <summary>
    /// For each index up to a total, its cards, each counted as often as <paramref name="times"/> says for its rank.
    /// </summary>
    public static byte[] CountCards(ReadOnlySpan<byte> times, int total)
    {
        var counts = new byte[Count(total)];
        for (var index = 1; index < counts.Length; index++)
            counts[index] = (byte)(counts[Parents[index].Index] + times[Parents[index].Rank - 1]);
        return counts;
    }

    /// <summary>Adding a card keeps the order of keys, so one walk finds every set's successor.</summary>
    private static void Link(long[] keys, int rank)
    {
        var (row, next) = (Row(rank), 0);
        for (var index = 0; index < Count(MostTotal - rank); index++)
        {
            while (keys[next] != keys[index] + KeyOf(rank))
                next++;
            var held = Held[row + index];
            Next[row + index] = (ushort)next;
            Held[row + next] = (byte)(held + 1);
            Sizes[next] += Held[row + next];
            Parents[next] = ((ushort)index, (byte)rank, held);
        }
    }

    private static long KeyOf(int rank) => ((long)rank << SumShift) + (1L << (CountBits * (rank - 2)));
}

/// <summary>One of the <see cref="CardSets"/>. The default is the empty set.</summary>
internal readonly record struct CardSet(int Total, int Index)
{
    /// <summary>Its place in a table of all sets.</summary>
    public int Place => CardSets.Start(Total) + Index;

    public int Aces => Total - CardSets.Sums[Index];

    public int Size => CardSets.Sizes[Index] + Aces;

    /// <summary>The rank of a set of two like cards, or 0.</summary>
    public int Pair => Size == 2 && this == Of(Total / 2, Total / 2) ? Total / 2 : 0;

    public static CardSet Of(params ReadOnlySpan<int> ranks)
    {
        CardSet set = default;
        foreach (var rank in ranks)
            set = set.With(rank);
        return set;
    }

    public CardSet With(int rank) => new(Total + rank, CardSets.Next[CardSets.Row(rank) + Index]);
}
