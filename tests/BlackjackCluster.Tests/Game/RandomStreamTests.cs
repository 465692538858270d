using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;

namespace BlackjackCluster.Tests.Game;

public sealed class RandomStreamTests
{
    private const int Rounds = 1 << 20,
        Faces = 13;

    private static readonly RandomStream Stream = Samples.Stream(1);

    private static readonly double[] Deciles =
    [
        -1.2815516,
        -0.8416212,
        -0.5244005,
        -0.2533471,
        0,
        0.2533471,
        0.5244005,
        0.8416212,
        1.2815516,
    ];

    /// <summary>Each face or choice that a round reads early on, as a number below 13.</summary>
    private static readonly Func<Shoe, int>[] Readings =
    [
        .. Enumerable
            .Range(0, 5)
            .SelectMany(draw => new Func<Shoe, int>[] { shoe => shoe.At(draw).Face, shoe => shoe.At(draw).Next.Face }),
    ];

    // The simulators share the shoe, so comparing them cannot show that it changed.
    [Fact]
    public void Cards_change_only_with_the_version_of_the_streams()
    {
        var cells = CellTable.For(Rules.Default);
        var totals = new PlainSimulator(cells, SamplingTable.Of(Samples.OftenSplitting(cells))).Play(Stream, 0, 10_000);
        Assert.Equal((1, new RoundTotals(10_000, -12110, 94412, 447)), (RandomStream.Version, totals));
    }

    [Fact]
    public void Single_cards_are_uniform() =>
        Assert.All(Readings, read => AssertFits(Faces, Uniform(Faces), round => read(Shoe.Of(Stream, round))));

    [Fact]
    public void Any_two_cards_of_a_round_are_independent() =>
        Assert.All(
            from i in Enumerable.Range(0, Readings.Length)
            from j in Enumerable.Range(0, i)
            select (i, j),
            pair =>
                AssertIndependent(
                    round => Readings[pair.i](Shoe.Of(Stream, round)),
                    round => Readings[pair.j](Shoe.Of(Stream, round))
                )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(32)]
    [InlineData(512)]
    [InlineData(Shoe.BlockRounds)]
    [InlineData(1 << 18)]
    public void Rounds_in_other_lanes_and_blocks_are_independent(int apart)
    {
        // A zero bit goes in at the place of `apart`, so that no round is in two pairs.
        Shoe At(int pair, int offset) => Shoe.Of(Stream, pair + (pair & -apart) + offset);

        AssertIndependent(pair => At(pair, 0).At(0).Face, pair => At(pair, apart).At(0).Face);
        AssertIndependent(pair => At(pair, 0).At(2).Next.Face, pair => At(pair, apart).At(3).Face);
        AssertFits(100, TwoValues, pair => DealerValue(At(pair, 0), 0) * 10 + DealerValue(At(pair, apart), 0));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(1, 4)]
    public void The_dealers_draws_are_independent_cards(int first, int second) =>
        AssertFits(100, TwoValues, round =>
            DealerValue(Shoe.Of(Stream, round), first) * 10 + DealerValue(Shoe.Of(Stream, round), second)
        );

    [Fact]
    public void Neighbouring_seeds_purposes_and_forks_are_independent()
    {
        static int Face(RandomStream stream) => Shoe.Of(stream, 0).At(0).Face;

        AssertIndependent(i => Face(Samples.Stream(2 * i)), i => Face(Samples.Stream(2 * i + 1)));
        AssertIndependent(
            i => Face(RandomStream.For(i, Purpose.Cards)),
            i => Face(RandomStream.For(i, Purpose.Perturbation))
        );
        AssertIndependent(i => Face(Stream.Fork(2 * i)), i => Face(Stream.Fork(2 * i + 1)));
        AssertIndependent(i => Face(Stream.Fork(i).Fork(0)), i => Face(Stream.Fork(0).Fork(i + 1)));
        AssertIndependent(i => (int)(Stream.Uniform(2 * i) * Faces), i => (int)Stream.Below(2 * i + 1, Faces));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(1024)]
    [InlineData(8192)]
    public void Normals_and_signs_are_independent_within_and_across_forks(int apart)
    {
        var normals = Draws((stream, values) => stream.FillNormal(values, values.Length));
        var signs = Draws((stream, values) => stream.AddSigns(values, 1, values, values.Length));
        int Decile(int i) => Deciles.Count(edge => normals[i] > edge);

        AssertFits(100, Uniform(100), i => Decile(i + (i & -apart)) * 10 + Decile(i + (i & -apart) + apart));
        AssertFits(4, Uniform(4), i =>
            (int)(signs[i + (i & -apart)] + 1) + (int)(signs[i + (i & -apart) + apart] + 1) / 2
        );
    }

    [Fact]
    public void Normals_have_the_right_moments_and_tails()
    {
        var normals = Draws((stream, values) => stream.FillNormal(values, values.Length));
        var allowed = 4 / Math.Sqrt(normals.Length);

        Assert.Equal(0, normals.Average(x => (double)x), allowed);
        Assert.Equal(1, normals.Average(x => Math.Pow(x, 2)), allowed * Math.Sqrt(2));
        Assert.Equal(3, normals.Average(x => Math.Pow(x, 4)), allowed * Math.Sqrt(96));
        Assert.Equal(0.000465258, normals.Average(x => Math.Abs(x) > 3.5 ? 1 : 0), allowed * Math.Sqrt(0.000465258));
    }

    private static float[] Draws(Action<RandomStream, float[]> fill) =>
        [
            .. Enumerable
                .Range(0, 2 * Rounds / 8192)
                .SelectMany(fork =>
                {
                    var values = new float[8192];
                    fill(Stream.Fork(fork), values);
                    return values;
                }),
        ];

    private static int DealerValue(Shoe shoe, int skipped)
    {
        var tries = 0;
        for (var i = 0; i < skipped; i++)
            shoe.DealerCard(ref tries);
        return shoe.DealerCard(ref tries) - Cards.Lowest;
    }

    private static double TwoValues(int bin) => (bin / 10 == 8 ? 4 : 1) * (bin % 10 == 8 ? 4 : 1) / 169.0;

    private static Func<int, double> Uniform(int bins) => _ => 1.0 / bins;

    private static void AssertIndependent(Func<int, int> left, Func<int, int> right) =>
        AssertFits(Faces * Faces, Uniform(Faces * Faces), i => left(i) * Faces + right(i));

    /// <summary>
    /// Pearson's chi-square, as a normal score by the Wilson-Hilferty cube root. Too even a fit fails as well.
    /// </summary>
    private static void AssertFits(int bins, Func<int, double> chance, Func<int, int> sample)
    {
        var counts = new int[bins];
        for (var i = 0; i < Rounds; i++)
            counts[sample(i)]++;
        var chiSquare = counts
            .Select((count, bin) => Math.Pow(count - Rounds * chance(bin), 2) / (Rounds * chance(bin)))
            .Sum();
        var variance = 2.0 / (9 * (bins - 1));
        Assert.InRange((Math.Cbrt(chiSquare / (bins - 1)) - 1 + variance) / Math.Sqrt(variance), -4, 4);
    }
}
