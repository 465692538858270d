using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;

namespace BlackjackCluster.Tests.Game;

public sealed class FastSimulatorTests
{
    private static readonly Dictionary<string, Func<CellTable, long, Policy>> Policies = new()
    {
        ["fixed"] = (cells, seed) => Samples.Stochastic(cells, seed).Greedy(),
        ["stochastic"] = Samples.Stochastic,
        ["always hit"] = (cells, _) => Samples.Preferring(cells, Move.Hit),
        ["always split"] = (cells, _) => Samples.Preferring(cells, Move.Split, Move.Hit),
        ["often split"] = (cells, _) => Samples.OftenSplitting(cells),
    };

    public static TheoryData<string> PolicyNames => [.. Policies.Keys];

    private static bool[] Vectorized => WaveLanes.IsSupported ? [false, true] : [false];

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Kernels_match_the_plain_simulator_under_all_rules_on_any_range(string policy)
    {
        var random = new Random(1);
        foreach (var rules in Samples.VariedRules)
        {
            var cells = CellTable.For(rules);
            var table = SamplingTable.Of(Policies[policy](cells, random.Next()));
            AssertMatch(
                cells,
                table,
                random.Next(),
                [(random.NextInt64(1L << 45), random.Next(2500)), (random.Next(2048), random.Next(40))]
            );
        }
    }

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Kernels_match_the_plain_simulator_through_rare_rounds(string policy)
    {
        var cells = CellTable.For(Rules.Parse("h17-surrender"));
        AssertMatch(cells, SamplingTable.Of(Policies[policy](cells, 2)), 3, [(0, 100_000)]);
    }

    [Theory]
    [InlineData("peek=false,resplit-aces=true,surrender=true")]
    [InlineData("gymnasium")]
    public void Kernels_match_the_plain_simulator_through_the_rare_rounds_of_other_rules(string rules)
    {
        var cells = CellTable.For(Rules.Parse(rules));
        AssertMatch(cells, SamplingTable.Of(Samples.OftenSplitting(cells)), 3, [(0, 50_000)]);
    }

    [Theory]
    [InlineData(1f)]
    [InlineData(40f)]
    public void Deferring_splits_changes_no_move_under_any_rules(float deviation) =>
        Assert.All(Samples.VariedRules.Where(rules => !rules.HitsSoft17), (rules, seed) =>
        {
            var cells = CellTable.For(rules);
            var whole = new SamplingTable(cells);
            var deferring = new SamplingTable(cells, defersSplits: true);
            whole.SetSoftmax(Samples.Logits(cells, seed, deviation));
            deferring.SetSoftmax(Samples.Logits(cells, seed, deviation));

            // A move changes only at a threshold, so the chances on either side of each stand for all.
            for (var place = 0; place < SamplingTable.Planes * cells.ReachableCount; place++)
            {
                var (plane, cell) = Math.DivRem(place, cells.ReachableCount);
                var at = Math.Clamp(whole.Thresholds[plane * whole.Stride + cell], 1, Draw.Certain - 1);
                if (
                    whole.Choose(cell, at) != deferring.Choose(cell, at)
                    || whole.Choose(cell, at - 1) != deferring.Choose(cell, at - 1)
                )
                    Assert.Fail($"The moves differ in {cells[cell]}.");
            }

            AssertMatch(cells, deferring, seed, [(5, 600)]);
        });

    [Fact]
    public void Kernels_match_the_plain_simulator_at_the_edges_of_vectors_and_blocks()
    {
        var cells = CellTable.For(Rules.Default);
        int[] edges = [0, 1, 7, 8, 9, 31, 32, 33, 1023, 1024, 1025];
        AssertMatch(
            cells,
            SamplingTable.Of(Samples.OftenSplitting(cells)),
            4,
            [.. from first in edges from count in edges select ((long)first, count)]
        );
    }

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Playing_allocates_nothing(string policy)
    {
        var cells = CellTable.For(Rules.Default);
        var table = SamplingTable.Of(Policies[policy](cells, 5));
        var tally = Samples.NewTally(cells);
        foreach (var simulator in Vectorized.Select(vectorized => new FastSimulator(cells, vectorized)))
        {
            // The runtime may allocate once while it compiles a method, but an allocation per block shows in every
            // pass.
            Assert.Equal(
                0,
                Enumerable
                    .Range(0, 4)
                    .Min(seed =>
                    {
                        var before = GC.GetAllocatedBytesForCurrentThread();
                        simulator.Play(table, Samples.Stream(seed), 3, 20_000, tally, Credit.Hand);
                        simulator.Play(table, Samples.Stream(seed), 3, 20_000);
                        return GC.GetAllocatedBytesForCurrentThread() - before;
                    })
            );
        }
    }

    [Fact]
    public void A_simulation_depends_on_its_seed_and_not_on_its_threads()
    {
        var policy = Samples.OftenSplitting(CellTable.For(Rules.Default));
        SimulationResult Run(long seed, int threads) =>
            Simulator.Run(policy, 3_000_001, seed, threads, TestContext.Current.CancellationToken);

        Assert.Equal(3_000_001, Run(7, 1).Hands);
        Assert.Equal(Run(7, 1), Run(7, 3));
        Assert.NotEqual(Run(7, 1), Run(8, 1));
    }

    [Fact]
    public void Kinds_fit_the_byte_that_the_waves_give_them() =>
        Assert.All(Samples.VariedRules, rules =>
            Assert.InRange(CellTable.For(rules).ReachableCount / CellTable.Upcards, 1, byte.MaxValue)
        );

    [Fact]
    public void The_standard_error_is_that_of_the_sample_with_naturals_at_their_payout()
    {
        var totals = RoundTotals.Of(-2) + RoundTotals.Of(4) + RoundTotals.Of(-1) + RoundTotals.Natural;
        double[] wins = [-1, 2, -0.5, 1.2];
        var rules = Rules.Parse("payout=6:5");

        Assert.Equal(wins.Average(), totals.Mean(rules), 1e-15);
        Assert.Equal(
            Math.Sqrt(wins.Sum(win => Math.Pow(win - wins.Average(), 2)) / 3 / 4),
            totals.StandardError(rules),
            1e-15
        );
    }

    // Each kernel serves all the ranges, so that whatever one leaves behind shows in the next.
    private static void AssertMatch(CellTable cells, SamplingTable table, long seed, (long First, int Count)[] ranges)
    {
        var stream = Samples.Stream(seed);
        FastSimulator[] kernels = [.. Vectorized.Select(vectorized => new FastSimulator(cells, vectorized))];
        foreach (
            var (first, count, credit) in ranges.SelectMany(
                _ => Enum.GetValues<Credit>(),
                (range, credit) => (range.First, range.Count, credit)
            )
        )
        {
            var expected = Samples.NewTally(cells);
            var totals = new PlainSimulator(cells, table).Play(stream, first, count, expected, credit);
            foreach (var kernel in kernels)
            {
                var tally = Samples.NewTally(cells);
                Assert.Equal(
                    (cells.Rules, first, totals),
                    (cells.Rules, first, kernel.Play(table, stream, first, count, tally, credit))
                );
                Assert.Equal(
                    (cells.Rules, first, totals),
                    (cells.Rules, first, kernel.Play(table, stream, first, count))
                );
                Assert.True(
                    Samples.Entries(expected).SequenceEqual(Samples.Entries(tally)),
                    $"Tallies differ: {cells.Rules}, {count} rounds from {first}, {credit}."
                );
            }
        }
    }
}
