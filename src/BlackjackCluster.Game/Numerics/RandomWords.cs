using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// A keyed hash from a counter to a random word, for a few thousand words per key. It has three multiply-xorshift
/// rounds with C. Wellons's <c>triple32</c> constants, and half of the key enters before each of the first two.
/// </summary>
internal readonly struct RandomWords(ulong key)
{
    private const uint First = 0xED5AD4BB;
    private const uint Second = 0xAC4C1B51;
    private const uint Third = 0x31848BAB;

    public uint Low { get; } = (uint)key;

    public uint High { get; } = (uint)(key >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint At(uint counter)
    {
        var x = (counter ^ Low) * First;
        x = (x ^ (x >> 11) ^ High) * Second;
        x = (x ^ (x >> 15)) * Third;
        return x ^ (x >> 14);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At<T>(T counters)
        where T : struct, ILanes<T>
    {
        var x = BeforeLastShift(counters);
        return x ^ (x >>> 14);
    }

    /// <summary>Only the top bit of each word, which the last shift leaves alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T SignsAt<T>(T counters)
        where T : struct, ILanes<T> => BeforeLastShift(counters) & T.Word(Lanes.SignBit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> At(Vector<uint> counters) => Vector.AsVectorUInt32(At(Vector.AsVectorInt32(counters)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> At(Vector<int> counters) => At(counters, Vector.Create(Low), Vector.Create(High));

    /// <summary>A vector of words, each under its own key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> At(Vector<int> counters, Vector<uint> low, Vector<uint> high)
    {
        var x = (Vector.AsVectorUInt32(counters) ^ low) * First;
        x = (x ^ (x >> 11) ^ high) * Second;
        x = (x ^ (x >> 15)) * Third;
        return Vector.AsVectorInt32(x ^ (x >> 14));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T BeforeLastShift<T>(T counters)
        where T : struct, ILanes<T>
    {
        var x = T.MultiplyWords(counters ^ T.Word(Low), T.Word(First));
        x = T.MultiplyWords(x ^ (x >>> 11) ^ T.Word(High), T.Word(Second));
        return T.MultiplyWords(x ^ (x >>> 15), T.Word(Third));
    }
}
