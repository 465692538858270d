using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>What a stream is for. The numbers are part of every result, so never change or reuse one.</summary>
internal enum Purpose
{
    Simulation = 1,
    InitialLogits = 2,
    Cards = 3,
    Perturbation = 4,
    Bootstrap = 5,
    Search = 6,
    Betting = 7,
}

/// <summary>Random numbers that are a pure function of what they are for, so any node can rebuild them in any order.</summary>
internal readonly struct RandomStream
{
    /// <summary>Raise this with any change that alters a dealt card or a drawn number.</summary>
    public const int Version = 1;

    private const ulong Golden = 0x9E3779B97F4A7C15;

    private readonly ulong key;

    private RandomStream(ulong key) => this.key = key;

    public static RandomStream For(long seed, Purpose purpose) =>
        new RandomStream(Mix((ulong)seed)).Fork((long)purpose);

    /// <summary>An independent stream for one generation, member, pair or the like.</summary>
    public RandomStream Fork(long index) => new(Mix(Bits(index) ^ Golden));

    /// <summary>64 random bits: SplitMix64 (Steele, Lea and Flood, 2014) at this index.</summary>
    public ulong Bits(long index) => Mix(key + ((ulong)index + 1) * Golden);

    /// <summary>A number in [0, 1).</summary>
    public double Uniform(long index) => (Bits(index) >> 11) * (1.0 / (1L << 53));

    /// <summary>A whole number in [0, <paramref name="bound"/>).</summary>
    public long Below(long index, long bound) => (long)Math.BigMul(Bits(index), (ulong)bound, out _);

    public RandomWords Words(long block) => new(Bits(block));

    /// <summary>Sets the first <paramref name="count"/> values of a padded array to standard normal draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(float[] values, int count)
    {
        var words = Words(0);
        var counters = Vector<uint>.Indices;
        foreach (ref var vector in Lanes.Of(values, count))
        {
            vector = Vector.AsVectorSingle(words.At(counters));
            counters += Vector.Create((uint)Vector<uint>.Count);
        }

        Lanes.WordsToNormal(Lanes.Of(values, count));
    }

    /// <summary>Sets the first <paramref name="count"/> values of a padded array to -1 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillSigns(float[] values, int count)
    {
        var words = Words(0);
        var counters = Vector<uint>.Indices;
        foreach (ref var vector in Lanes.Of(values, count))
        {
            vector = Vector.AsVectorSingle(words.At(counters) & Vector.Create(0x8000_0000u)) | Vector<float>.One;
            counters += Vector.Create((uint)Vector<uint>.Count);
        }
    }

    private static ulong Mix(ulong x)
    {
        x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
        x = (x ^ x >> 27) * 0x94D049BB133111EB;
        return x ^ x >> 31;
    }
}
