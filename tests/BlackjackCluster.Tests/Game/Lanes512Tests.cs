using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Tests.Game;

/// <summary>Without AVX-512 the runtime computes such vectors in halves, so these hold on every machine.</summary>
public sealed class Lanes512Tests
{
    private const int Count = 1 << 12;

    [Fact]
    public void Normal_draws_have_the_bits_of_the_machines_own_lanes() =>
        Assert.Equal(Bits(Normals<NativeLanes>(seed: 1)), Bits(Normals<Lanes512>(seed: 1)));

    [Fact]
    public void Every_operation_has_the_bits_of_the_machines_own_lanes() =>
        Assert.All(Operations<NativeLanes>().Zip(Operations<Lanes512>()), pair =>
            Assert.Equal(Bits(Apply(pair.First)), Bits(Apply(pair.Second)))
        );

    private static Func<T, T, T>[] Operations<T>()
        where T : struct, ILanes<T> =>
        [
            (x, y) => (x + y) * (x - y) / y,
            (x, y) => (x & y) ^ (x | T.Word(0x00F0_0F00)),
            (x, _) => x << 3,
            (x, _) => x >> 3,
            (x, _) => x >>> 3,
            (x, y) => T.MultiplyWords(T.AddWords(x, y), T.SubtractWords(x, y)),
            (x, _) => T.FromWords(T.ToWords(x * 1000f)),
            (x, _) => T.Sqrt(T.Abs(x)),
            T.Max,
            (x, y) => T.IfAbove(x, y, 1f, 2f),
            (x, _) => Lanes.ExpOfNegative(T.Abs(x) * -30f),
        ];

    private static float[] Apply<T>(Func<T, T, T> operation)
        where T : struct
    {
        var values = Normals<NativeLanes>(seed: 2);
        var left = Lanes.Of<T>(values, Count);
        var right = Lanes.Of<T>(Normals<NativeLanes>(seed: 3), Count);
        for (var i = 0; i < left.Length; i++)
            left[i] = operation(left[i], right[i]);
        return values;
    }

    private static float[] Normals<T>(int seed)
        where T : unmanaged, ILanes<T>
    {
        var values = new float[Count];
        NormalDraws.Fill(Samples.Stream(seed).Words(0), Lanes.Of<T>(values, Count), 0);
        return values;
    }

    private static int[] Bits(float[] values) => [.. values.Select(BitConverter.SingleToInt32Bits)];
}
