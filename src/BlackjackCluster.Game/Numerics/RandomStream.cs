using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// Random numbers that are a pure function of what they are for, so any node can rebuild them in any order.
/// </summary>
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

    /// <summary>Sets a range of a padded array to standard normal draws.</summary>
    public void FillNormal(float[] values, int count, int first = 0)
    {
        if (Lanes512.AreFast)
            NormalDraws.Fill(Words(0), Lanes.Of<Lanes512>(values, count, first), first);
        else
            NormalDraws.Fill(Words(0), Lanes.Of<NativeLanes>(values, count, first), first);
    }

    /// <summary>Sets a range of a padded array to that of another, each plus or minus a step.</summary>
    public void AddSigns(float[] from, float step, float[] to, int count, int first = 0)
    {
        if (Lanes512.AreFast)
            AddSigns<Lanes512>(from, step, to, count, first);
        else
            AddSigns<NativeLanes>(from, step, to, count, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSigns<T>(float[] from, float step, float[] to, int count, int first)
        where T : struct, ILanes<T>
    {
        var source = Lanes.Of<T>(from, count, first);
        var target = Lanes.Of<T>(to, count, first);
        var words = Words(0);
        var counters = T.AddWords(T.Indices, T.Word((uint)first));
        T steps = step;
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = source[i] + (steps ^ words.SignsAt(counters));
            counters = T.AddWords(counters, T.Word((uint)T.Count));
        }
    }

    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
