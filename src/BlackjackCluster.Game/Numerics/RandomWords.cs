using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlackjackCluster.Game;

/// <summary>
/// A keyed hash from a counter to a random word, for a few thousand words per key. It has three multiply-xorshift
/// rounds with C. Wellons's <c>triple32</c> constants, and half of the key enters before each of the first two.
/// </summary>
internal readonly struct RandomWords(ulong key)
{
    private const uint First = 0xED5AD4BB,
        Second = 0xAC4C1B51,
        Third = 0x31848BAB;

    public uint Low { get; } = (uint)key;

    public uint High { get; } = (uint)(key >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint At(uint counter)
    {
        var x = (counter ^ Low) * First;
        x = (x ^ x >> 11 ^ High) * Second;
        x = (x ^ x >> 15) * Third;
        return x ^ x >> 14;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> At(Vector<uint> counters)
    {
        var x = (counters ^ Vector.Create(Low)) * First;
        x = (x ^ x >> 11 ^ Vector.Create(High)) * Second;
        x = (x ^ x >> 15) * Third;
        return x ^ x >> 14;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> At(Vector256<int> counters) => At(counters, Vector256.Create(Low), Vector256.Create(High));

    /// <summary>Eight words, each under its own key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> At(Vector256<int> counters, Vector256<uint> low, Vector256<uint> high)
    {
        var x = (counters.AsUInt32() ^ low) * First;
        x = (x ^ x >> 11 ^ high) * Second;
        x = (x ^ x >> 15) * Third;
        return (x ^ x >> 14).AsInt32();
    }
}
