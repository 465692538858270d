using System.Globalization;
using BlackjackCluster.Game.Text;
using CsCheck;

namespace BlackjackCluster.Tests.Game;

public sealed class TypedNumberTests
{
    [Theory]
    [InlineData("1_000_000", 1_000_000)]
    [InlineData(" 1E6 ", 1_000_000)]
    [InlineData("4.8M", 4_800_000)]
    [InlineData("2 k", 2000)]
    [InlineData("1b", 1_000_000_000)]
    [InlineData("+3.", 3)]
    [InlineData("-0", 0)]
    [InlineData("9007199254740993", 9007199254740993)]
    public void Whole_numbers_are_read_exactly(string typed, long value) =>
        Assert.Equal(value, TypedNumber.Whole(typed));

    [Theory]
    [InlineData("3e-3", 0.003)]
    [InlineData(".5", 0.5)]
    [InlineData("0.000_1", 0.0001)]
    [InlineData("1.2345k", 1234.5)]
    [InlineData("1e-40", 1e-40)]
    [InlineData("1e30", 1e30)]
    [InlineData("9223372036854775808", 9223372036854775808.0)]
    public void Fractions_and_huge_numbers_are_real_but_not_whole(string typed, double value) =>
        Assert.Equal((value, (long?)null), (TypedNumber.Real(typed), TypedNumber.Whole(typed)));

    [Fact]
    public void Anything_else_is_no_number() =>
        Assert.All(
            [
                "",
                "1,000",
                "0,5",
                "1 000",
                "_1",
                "1__0",
                "1e",
                "1e3k",
                "0x10",
                "NaN",
                "Infinity",
                "1e999",
                "1e-999",
                "١٢",
                "5%",
                new string('1', 500),
            ],
            typed => Assert.Equal((null, null), (TypedNumber.Real(typed), TypedNumber.Whole(typed)))
        );

    [Fact]
    public void Every_printed_number_reads_back() =>
        Gen.Select(Gen.Double.Where(double.IsFinite), Gen.Long[-long.MaxValue, long.MaxValue])
            .Seeded()
            .Sample(
                (real, whole) =>
                    TypedNumber.Real(real.ToString("R", CultureInfo.InvariantCulture)) == real
                    && TypedNumber.Whole(whole.ToString(CultureInfo.InvariantCulture)) == whole,
                iter: 2000,
                threads: 1
            );
}
