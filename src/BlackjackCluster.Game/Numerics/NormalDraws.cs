using System.Runtime.CompilerServices;
using static BlackjackCluster.Game.Numerics.Lanes;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// Standard normal values by M. Giles's polynomials for the inverse error function (2010), in his x and w.
/// </summary>
internal static class NormalDraws
{
    /// <summary>The vectors that go through the steps together.</summary>
    private const int Chunk = 32;

    private const float TailStart = 5;
    private const float RootOfTwo = 1.41421356f;
    private const float Ln2 = 0.693147181f;
    private const uint BitsOfRootHalf = 0x3F3504F3;

    /// <summary>Sets the values to the draws from consecutive words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static unsafe void Fill<T>(RandomWords words, Span<T> values, int firstCounter)
        where T : unmanaged, ILanes<T>
    {
        // A vector that straddles two cache lines costs two loads or stores, so the scratch space is aligned.
        var scratch = stackalloc T[3 * Chunk + 1];
        var x = (T*)(((nint)scratch + sizeof(T) - 1) & -sizeof(T));
        var w = x + Chunk;
        var s = w + Chunk;
        var counters = T.AddWords(T.Indices, T.Word((uint)firstCounter));

        // Short loops overlap better in the processor than the one long chain of FromWords.
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var chunk = values.Slice(start, Math.Min(Chunk, values.Length - start));
            for (var i = 0; i < chunk.Length; i++)
            {
                x[i] = WithinOne(words.At(counters));
                counters = T.AddWords(counters, T.Word((uint)T.Count));
            }

            for (var i = 0; i < chunk.Length; i++)
                w[i] = BeginW(x[i], out s[i]);
            for (var i = 0; i < chunk.Length; i++)
                w[i] = EndW(w[i], s[i]);
            for (var i = 0; i < chunk.Length; i++)
                chunk[i] = Normal(x[i], w[i]);
        }
    }

    /// <summary>The draws from a vector of uniform words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromWords<T>(T words)
        where T : struct, ILanes<T>
    {
        var x = WithinOne(words);
        var begun = BeginW(x, out var s);
        return Normal(x, EndW(begun, s));
    }

    /// <summary>An odd multiple of 2^-24 between -1 and 1, from a word's top bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T WithinOne<T>(T words)
        where T : struct, ILanes<T> => T.FromWords((words >> 7) | T.Word(1)) * (1f / (1 << 24));

    /// <summary>
    /// w is -log(1 - x²), taken as in <see cref="PortableMath.Log"/>. This returns the part from the exponent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T BeginW<T>(T x, out T s)
        where T : struct, ILanes<T>
    {
        var rest = (1f - x) * (1f + x);
        var exponent = T.SubtractWords(rest, T.Word(BitsOfRootHalf)) >> FractionBits;
        var m = T.SubtractWords(rest, exponent << FractionBits);
        s = (m - 1f) / (m + 1f);
        return T.FromWords(exponent) * -Ln2;
    }

    /// <summary>Takes off log m, which is 2 atanh(s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T EndW<T>(T begun, T s)
        where T : struct, ILanes<T>
    {
        var z = s * s;
        var series = 2f + z * (2f / 3) + z * z * (2f / 5 + z * (2f / 7));
        return begun - s * series;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Normal<T>(T x, T w)
        where T : struct, ILanes<T>
    {
        var t = w - 2.5f;
        var t2 = t * t;
        var t4 = t2 * t2;
        var low = 1.50140941f + t * 0.246640727f + t2 * (-0.00417768164f + t * -0.00125372503f);
        var high = 0.00021858087f + t * -4.39150654e-06f + t2 * (-3.5233877e-06f + t * 3.43273939e-07f);
        var scale = low + t4 * (high + t4 * 2.81022636e-08f);
        if (!T.AllBelow(w, TailStart))
            scale = T.IfAbove(TailStart, w, scale, TailScale(w));
        return scale * x * RootOfTwo;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T TailScale<T>(T w)
        where T : struct, ILanes<T>
    {
        var t = T.Sqrt(w) - 3f;
        var t2 = t * t;
        var t4 = t2 * t2;
        var low = 2.83297682f + t * 1.00167406f + t2 * (0.00943887047f + t * -0.0076224613f);
        var high = 0.00573950773f + t * -0.00367342844f + t2 * (0.00134934322f + t * 0.000100950558f);
        return low + t4 * (high + t4 * -0.000200214257f);
    }
}
