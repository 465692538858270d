using System.Numerics;
using BlackjackCluster.Game.Numerics;
using CsCheck;

namespace BlackjackCluster.Tests.Game;

public sealed class PortableMathTests
{
    [Fact]
    public void Exp_agrees_with_the_platform() =>
        Assert.InRange(Worst(-700, 700, x => PortableMath.Exp(x) / Math.Exp(x) - 1), 0, 1e-15);

    [Fact]
    public void Exp_of_a_span_has_the_bits_of_each_number_alone() =>
        Gen.Frequency((50, Gen.Double[-700, 700]), (1, Gen.Double))
            .Array[0, 40]
            .Seeded()
            .Sample(numbers =>
            {
                var expected = Array.ConvertAll(numbers, PortableMath.Exp);
                PortableMath.ExpInPlace(numbers);
                Assert.Equal(expected, numbers);
            });

    [Theory]
    [InlineData(-744, 709)]
    [InlineData(-1, 1)]
    [InlineData(-1e-9, 1e-9)]
    public void Log_agrees_with_the_platform(double from, double to) =>
        Assert.InRange(Worst(from, to, x => PortableMath.Log(Math.Exp(x)) / Math.Log(Math.Exp(x)) - 1), 0, 1e-15);

    [Fact]
    public void Pow_agrees_with_the_platform_on_the_optimizers_schedules()
    {
        Assert.InRange(Worst(1, 1e9, x => PortableMath.Pow(x, 0.602) / Math.Pow(x, 0.602) - 1), 0, 1e-14);
        Assert.InRange(Worst(0, 1e7, y => PortableMath.Pow(0.99995, y) / Math.Pow(0.99995, y) - 1), 0, 1e-12);
    }

    [Fact]
    public void Special_values_follow_the_platform()
    {
        Assert.All([0, -1e9, 1e9, double.NegativeInfinity, double.PositiveInfinity, double.NaN], x =>
            Assert.Equal(Math.Exp(x), PortableMath.Exp(x))
        );
        Assert.All([0, 1, -1, double.NegativeInfinity, double.PositiveInfinity, double.NaN], x =>
            Assert.Equal(Math.Log(x), PortableMath.Log(x))
        );
        Assert.All([(0, 0), (0, 2), (1, 1e18), (5, 0)], ((double X, double Y) at) =>
            Assert.Equal(Math.Pow(at.X, at.Y), PortableMath.Pow(at.X, at.Y))
        );
    }

    [Fact]
    public void The_vector_exp_agrees_with_the_platform_down_to_its_floor()
    {
        static float Exp(double x) => First(Lanes.ExpOfNegative<NativeLanes>((float)x));

        Assert.InRange(Worst(-60, 0, x => Exp(x) / Math.Exp((float)x) - 1), 0, 4e-7);
        Assert.Equal(1, Exp(0));
        Assert.All([-61, double.NegativeInfinity, double.NaN], x => Assert.Equal(Exp(-60), Exp(x)));
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.75, 0.6744897502)]
    [InlineData(0.975, 1.9599639845)]
    [InlineData(0.001, -3.0902323062)]
    [InlineData(0.9999, 3.7190164855)]
    public void A_word_becomes_the_normal_quantile_of_its_place(double place, double quantile) =>
        Assert.Equal(quantile, Normal((int)((place - 0.5) * (1L << 32))), Math.Max(1e-6, 2e-5 * Math.Abs(quantile)));

    [Fact]
    public void The_extreme_words_give_finite_and_opposite_normals()
    {
        Assert.InRange(Normal(int.MaxValue), 5.3, 5.5);
        Assert.Equal(-Normal(int.MaxValue), Normal(int.MinValue));
    }

    [Fact]
    public void A_normal_does_not_depend_on_the_other_lanes() =>
        Assert.Equal(Normal(123_456_789), FirstNormal(Vector.Create((uint)int.MaxValue).WithElement(0, 123_456_789u)));

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.NegativeInfinity)]
    public void A_value_that_is_not_finite_is_found_at_any_place_and_only_within_the_count(float value) =>
        Assert.All(Enumerable.Range(0, 150), place =>
        {
            float[] values = [.. Enumerable.Repeat(float.MaxValue, 150)];
            values[place] = value;
            Assert.False(Lanes.AllFinite(values, values.Length));
            Assert.True(Lanes.AllFinite(values, place));
        });

    private static float Normal(int word) => FirstNormal(Vector.Create((uint)word));

    private static float FirstNormal(Vector<uint> words) =>
        First(NormalDraws.FromWords(NativeLanes.OfWords(Vector.AsVectorInt32(words))));

    private static float First(NativeLanes lanes) => BitConverter.Int32BitsToSingle(lanes.Words[0]);

    private static double Worst(double from, double to, Func<double, double> error) =>
        Enumerable
            .Range(0, 100_000)
            .Select(i => Math.Abs(error(from + (to - from) * (i + 0.5) / 100_000)))
            .Aggregate(Math.Max);
}
