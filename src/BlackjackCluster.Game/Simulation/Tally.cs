using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Simulation;

/// <summary>
/// Numbered pairs of integer totals: all that a unit returns. Few are in use at a time, so those are marked.
/// </summary>
internal sealed class Tally(int length)
{
    private const int WordShift = 6;
    private const int WordBits = 1 << WordShift;

    private readonly (long Count, long Sum)[] entries = new (long, long)[length];
    private readonly ulong[] used = new ulong[(length + WordBits - 1) / WordBits];

    public (long Count, long Sum) this[int index] => entries[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, long count, long sum)
    {
        ref var entry = ref entries[index];
        entry.Count += count;
        entry.Sum += sum;
        used[index >> WordShift] |= 1UL << (index & (WordBits - 1));
    }

    /// <summary>The first index in use from <paramref name="start"/> on, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextUsed(int start)
    {
        var skip = start & (WordBits - 1);
        for (var word = start >> WordShift; word < used.Length; word++)
        {
            var bits = used[word] >> skip;
            if (bits != 0)
                return word * WordBits + skip + BitOperations.TrailingZeroCount(bits);
            skip = 0;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        for (var word = 0; word < used.Length; word++)
        {
            for (var bits = used[word]; bits != 0; bits &= bits - 1)
                entries[word * WordBits + BitOperations.TrailingZeroCount(bits)] = default;
            used[word] = 0;
        }
    }
}
