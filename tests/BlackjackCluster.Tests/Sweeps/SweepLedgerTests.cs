using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using CsCheck;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>Drives the ledger with made-up scores. A generation is one hand here.</summary>
public sealed class SweepLedgerTests
{
    [Fact]
    public void Halving_keeps_a_share_at_each_rung_and_gives_it_more_hands()
    {
        var sweep = Configs(9, seeds: 2, "halving: {first: 100, keep: 0.33}", hands: 5000);
        var ledger = Finished(sweep, (config, _, _) => config);
        Assert.Equal(
            [100, 100, 100, 100, 100, 100, 303, 303, 5000],
            Enumerable.Range(0, 9).Select(config => ledger.Runs.Target(config * 2))
        );
        Assert.Equal([8, 7, 6, 5, 4, 3, 2, 1, 0], ledger.Runs.BestFirst());
        Assert.Equal(
            [.. Enumerable.Repeat(RunStatus.Pruned, 16), RunStatus.Finished, RunStatus.Finished],
            Enumerable.Range(0, 18).Select(ledger.Runs.StatusOf)
        );
        Assert.Equal(RungRivals.PlannedHands(sweep), ledger.Runs.HandsDone);
    }

    [Fact]
    public void Methods_and_rule_sets_are_pruned_apart()
    {
        var sweep = Parse(
            "rules: [vegas-s17, vegas-h17]\nhalving: {first: 1e5}\noptimizers: [{method: cem, sigma: "
                + "[1, 2]}, {method: spsa, a: [1, 2]}]"
        );
        var ledger = Finished(sweep, (config, _, _) => config);
        Assert.Equal(
            [1, 3, 5, 7],
            Enumerable.Range(0, 8).Where(run => ledger.Runs.StatusOf(run) == RunStatus.Finished)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("halving: {first: 100}")]
    public void One_lucky_seed_does_not_win(string halving) =>
        Assert.Equal(
            [1, 0],
            Finished(Configs(2, seeds: 5, halving), (config, seed, _) => config == 1 ? -0.2
                : seed == 3 ? -0.01
                : -0.21)
                .Runs.BestFirst()
        );

    [Fact]
    public void One_failed_seed_puts_a_config_behind_those_with_none() =>
        Assert.Equal(
            [1, 0],
            Finished(Configs(2, seeds: 8, ""), (config, seed, _) => config == 1 ? -0.4
                : seed == 3 ? double.NaN
                : -0.01)
                .Runs.BestFirst()
        );

    [Theory]
    [InlineData("ev", 1)]
    [InlineData("ev_greedy", 0)]
    public void The_file_chooses_the_ev_that_ranks(string metric, int best) =>
        Assert.Equal(
            best,
            Finished(Configs(2, seeds: 1, $"rank-by: {metric}"), (config, _, _) => config).Runs.BestFirst().First()
        );

    [Fact]
    public void A_run_whose_result_arrives_before_it_is_taken_is_not_handed_out()
    {
        var sweep = Configs(1, seeds: 1, "");
        var ledger = new SweepLedger(sweep, []);
        ledger.Record(Row(sweep, 0, ledger.Runs.Target(0), (_, _, _) => 0));
        Assert.Equal((true, 0, false), (ledger.IsFinished, ledger.DueCount, ledger.TryTakeDue(out _)));
    }

    [Fact]
    public void Order_checkpoints_repeats_and_restarts_change_nothing() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[1, 5], Gen.Int[1, 9], Gen.Long)
            .Seeded()
            .Sample(
                (configs, seeds, tenths, luck) =>
                {
                    var sweep = Configs(configs, seeds, $"halving: {{first: 50, keep: 0.{tenths}}}");
                    var random = RandomStream.For(luck, Purpose.Simulation);
                    Assert.Equal(
                        Outcome(Finished(sweep, Score)),
                        Outcome(FinishedInDisorder(sweep, Score, random.Fork(-1)))
                    );

                    // Few distinct scores, so that there are ties, and one of them is a failure.
                    double Score(int config, long seed, long generations)
                    {
                        var level = random.Fork(config).Fork(seed).Below(generations, 12);
                        return level > 0 ? -level : double.NaN;
                    }
                },
                iter: 300,
                threads: 1
            );

    private static SweepLedger FinishedInDisorder(Sweep sweep, Func<int, long, long, double> score, RandomStream random)
    {
        Dictionary<(string, long, long), RunRow> store = [];
        List<int> taken = [];
        var ledger = new SweepLedger(sweep, []);
        for (var draw = 0; !ledger.IsFinished; )
        {
            while (ledger.TryTakeDue(out var due))
                taken.Add(due);
            Assert.Equal(taken.Count, taken.Distinct().Count());
            var run = taken[(int)random.Below(draw++, taken.Count)];
            var row = Row(sweep, run, ledger.Runs.Target(run), score);
            switch (random.Below(draw++, 10))
            {
                case 0:
                    var reopened = new SweepLedger(sweep, store.Values.Reverse());
                    Assert.Equal(Outcome(ledger), Outcome(reopened));
                    ledger = reopened;
                    taken = [];
                    continue;
                case 1 when store.Count > 0:
                    ledger.Record(store.Values.ElementAt((int)random.Below(draw++, store.Count)));
                    continue;
                case 2 or 3 or 4:
                    // A checkpoint that looks better than any result must not sway a rung.
                    row = row with { Progress = row.Progress - 1, Kind = RowKind.Checkpoint, Score = 9 };
                    break;
                default:
                    taken.Remove(run);
                    break;
            }

            store[(row.Config, row.Seed, row.Progress)] = row;
            ledger.Record(row);
        }

        return ledger;
    }

    private static string Outcome(SweepLedger ledger) =>
        $"{ledger.Runs.Done} {ledger.Runs.Failed} "
        + string.Join(
            ' ',
            Enumerable
                .Range(0, ledger.Sweep.RunCount)
                .Select(run => (ledger.Runs.StatusOf(run), ledger.Runs.Target(run)))
        )
        + (ledger.IsFinished ? $" {ledger.Runs.HandsDone} {string.Join(' ', ledger.Runs.BestFirst())}" : "");

    private static Sweep Configs(int count, int seeds, string more, int hands = 1000) =>
        Parse(
            $"seeds: 1..{seeds}\n{more}\noptimizers: "
                + $"[{{method: reinforce, batch: 1, hands: {hands}, "
                + $"entropy: [{string.Join(", ", Enumerable.Range(0, count))}]}}]"
        );

    private static SweepLedger Finished(Sweep sweep, Func<int, long, long, double> score)
    {
        var ledger = new SweepLedger(sweep, []);
        while (ledger.TryTakeDue(out var run))
            ledger.Record(Row(sweep, run, ledger.Runs.Target(run), score));
        Assert.True(ledger.IsFinished);
        return ledger;
    }

    /// <summary>NaN is a failure. The greedy EV ranks the other way round.</summary>
    private static RunRow Row(Sweep sweep, int run, long generations, Func<int, long, long, double> score)
    {
        var ev = score(run / sweep.Seeds.Count, sweep.SeedOf(run), generations);
        return new RunRow(
            sweep.ConfigOf(run).Id,
            sweep.SeedOf(run),
            generations,
            double.IsNaN(ev) ? RowKind.Diverged : RowKind.Result,
            sweep.Measure.Name == "ev" ? ev : -ev
        );
    }
}
