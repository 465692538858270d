using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.SweepFiles;
using CsCheck;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class SearchBookTests
{
    private const string Real = """
        seeds: 1..2
        search: tpe
        optimizers:
          - method: reinforce
            hands: 256
            learning-rate: {log-uniform: [1e-3, 1], samples: 12}
            returns: {choice: [round, hand]}
        """;

    /// <summary>Two rule sets, a grid, a rival that is not searched, and a command. Its results are made up.</summary>
    private const string Mixed = """
        seeds: 1..2
        rules: [vegas-s17, vegas-h17]
        search: {sampler: tpe, window: 3}
        halving: {first: 100, keep: 0.5}
        optimizers:
          - {method: m, command: [x], hands: 400, params: {x: {uniform: [0, 1], samples: 14}, grid: [a, b]}}
          - {method: m, command: [x], hands: 800, params: {x: 0.5, grid: a}}
          - {method: n, command: [x], hands: 400, params: {x: {choice: [0.1, 0.2, 0.95], samples: 14}}}
        """;

    private const string Line = """
        search: tpe
        optimizers: [{method: m, command: [x], hands: 100, params: {x: {uniform: [0, 1], samples: 30}}}]
        """;

    [Fact]
    public void Trials_and_survivors_are_the_same_in_any_order_of_results_and_across_restarts()
    {
        var sweep = Parse(Mixed);
        var expected = Describe(new MadeUpStore().Finish(sweep, new Random(0), atOnce: 1));
        Assert.Contains("Pruned", expected);
        Assert.Contains("Failed", expected);
        Gen.Select(Gen.Int, Gen.Int[1, 40])
            .Seeded()
            .Sample(
                (seed, atOnce) =>
                {
                    var ledger = new MadeUpStore().Finish(sweep, new Random(seed), atOnce, restartChance: 0.02);
                    Assert.Equal(expected, Describe(ledger));
                },
                iter: 12,
                threads: 1
            );
    }

    [Fact]
    public void A_proposal_waits_for_exactly_the_results_outside_its_window()
    {
        var ledger = new SweepLedger(Parse(Line), []);
        Assert.Equal(10, ledger.DueCount);
        Assert.Equal(30, ledger.PlannedRuns);
        foreach (var run in (int[])[9, 8, 7, 5, 4, 3, 2, 1, 0])
            ledger.Record(MadeUpStore.RowOf(ledger, run));
        Assert.Null(ledger.Searches.TakeRequest());
        Assert.True(ledger.Searches.WaitsForResults);

        ledger.Record(MadeUpStore.RowOf(ledger, 6));
        var request = ledger.Searches.TakeRequest()!;
        Assert.Equal((10, 7), (request.Past.Points.Length, request.Past.Losses.Length));
        ledger.Searches.Accept(request.Make());
        ledger.Searches.ProposeHere();
        Assert.Equal(14, ledger.Sweep.Configs.Count);
    }

    [Fact]
    public void Stored_proposals_are_used_as_they_are_until_a_result_behind_them_changes()
    {
        var store = new MadeUpStore();
        var sweep = Parse(Line);
        var expected = Describe(store.Finish(sweep, new Random(0), atOnce: 1));
        Assert.True(new SweepLedger(sweep, store.Rows, store.Proposals.Values).IsFinished);

        // The best of the first trials crashes at first, and succeeds when the sweep is run again.
        var crashing = new MadeUpStore();
        var first = new SweepLedger(sweep, []);
        var best = Enumerable.Range(0, 7).Select(run => MadeUpStore.RowOf(first, run)).MaxBy(row => row.Score);
        crashing.Rows.Add(best with { Kind = RowKind.Crashed });
        Assert.NotEqual(expected, Describe(crashing.Finish(sweep, new Random(0), atOnce: 1)));
        crashing.Rows.RemoveAt(0);
        Assert.Equal(expected, Describe(crashing.Finish(sweep, new Random(0), atOnce: 1)));
    }

    [Fact]
    public void A_repeated_proposal_is_one_config_and_a_failure_is_the_worst_result()
    {
        var store = new MadeUpStore();
        var ledger = store.Finish(Parse(Line.Replace("uniform: [0, 1]", "choice: [0.1, 0.2, 0.95]")), new Random(0), 1);
        var trials = ledger.SearchResults().Single().Trials;
        Assert.Equal((30, 3, 3), (trials.Count, ledger.Sweep.Configs.Count, store.Rows.Count));
        Assert.All(trials, trial =>
            Assert.Equal($"{trial.Config}" == "m x=0.95", double.IsInfinity(trial.Loss!.Value))
        );
    }

    [Fact]
    public void Under_halving_a_search_learns_from_the_first_rung()
    {
        var halved = Parse($"halving: {{first: 100}}\n{Line.Replace("hands: 100", "hands: 900")}");
        Assert.Equal(Trials(Parse(Line)), Trials(halved));

        static IEnumerable<(string, double?)> Trials(Sweep sweep) =>
            new MadeUpStore()
                .Finish(sweep, new Random(0), atOnce: 1)
                .SearchResults()[0]
                .Trials.Select(trial => (trial.Config.Id, trial.Loss));
    }

    [Theory]
    [InlineData("samples: 12", "samples: 16", "samples changed from 12 to 16")]
    [InlineData("1..2", "1..3", "starts from its first proposal")]
    [InlineData("256", "512", "starts from its first proposal")]
    [InlineData("1e-3", "1e-2", "starts from its first proposal")]
    [InlineData("tpe", "{sampler: tpe, window: 1}", "starts from its first proposal")]
    [InlineData("tpe", "random", "search of reinforce dropped")]
    public void An_edited_search_equals_the_new_file_from_scratch(string old, string edited, string change)
    {
        var after = Parse(Real.Replace(old, edited));
        var store = new MemoryRuns();
        var scratch = new MemoryRuns();
        using var reused = new ScratchFolder();
        using var fresh = new ScratchFolder();
        reused.Export(store.Run(Parse(Real)));
        reused.Export(store.Run(after));
        fresh.Export(scratch.Run(after));
        Assert.Equal(fresh.Reproducible(), reused.Reproducible());
        Assert.Contains(SweepChanges.Describe(Parse(Real), after), line => line.Contains(change));
        if (old.StartsWith("samples", StringComparison.Ordinal))
            Assert.Equal(scratch.GenerationsComputed, store.GenerationsComputed);
    }

    [Fact]
    public void The_summary_numbers_the_proposals_and_the_winner_can_be_confirmed_on_fresh_seeds()
    {
        var results = new MemoryRuns().Run(
            Parse(Real.Replace("1..2", "[1, 105]") + "\n  - {method: q-learning, hands: 1000}")
        );
        using var folder = new ScratchFolder();
        var summary = folder.Export(results);
        var samples = folder.Rows("summary.csv").ToDictionary(row => row["config"], row => row["sample"]);
        Assert.All(results.Searches.Single().Trials, trial =>
            Assert.Equal($"{trial.Sample}", samples[trial.Config.Id])
        );
        Assert.Single(samples.Values, "");

        var confirm = SweepFile.Load(folder["confirm.yaml"]);
        Assert.Equal(summary.Best!.Config.Id, confirm.Configs[0].Id);
        Assert.Equal(("study-confirm", 201, 10), (confirm.Name, confirm.Seeds[0], confirm.Seeds.Count));
        Assert.Equal("bjc run 'it'\\''s.yaml' --seeds 201..210", summary.Confirmation!.ShellLine("it's.yaml"));
    }

    [Fact]
    public void A_search_that_has_not_begun_has_its_first_trials()
    {
        var results = new SweepResults(Parse(Real), new MemoryRuns());
        Assert.False(results.IsFinished);
        Assert.Equal(
            Enumerable.Repeat<double?>(null, 10),
            results.Searches.Single().Trials.Select(trial => trial.Loss)
        );
    }

    [Theory]
    [InlineData("search: grid", 1, "Use random or tpe")]
    [InlineData("search: {window: 4}", 1, "the sampler is missing")]
    [InlineData("search: {sampler: tpe, window: 0}", 1, "out of range")]
    [InlineData("search: {sampler: random, window: 2}", 1, "has no window")]
    [InlineData("search: tpe\nhalving: {first: 99}", 2, "which deals 100 hands")]
    public void A_wrong_search_gets_one_line_with_its_cause(string typed, int line, string expected) =>
        PlanReaderTests.AssertOnly(
            line,
            expected,
            $"{typed}\noptimizers: [{{method: reinforce, batch: {{integer: [1, 100], samples: 2}}}}]"
        );

    [Theory]
    [InlineData("{method: reinforce, hands: 999, batch: {integer: [1, 1000], samples: 1}}", "which deals 1000 hands")]
    [InlineData("reinforce, {method: reinforce, hands: 1e4, batch: {integer: [1, 999], samples: 1}}", "only in hands")]
    public void What_only_a_later_proposal_could_run_into_is_refused_at_once(string entries, string expected)
    {
        Parse($"optimizers: [{entries}]");
        PlanReaderTests.AssertOnly(2, expected, $"search: tpe\noptimizers: [{entries}]");
    }

    private static string Describe(SweepLedger ledger)
    {
        var trials = ledger
            .SearchResults()
            .SelectMany(search => search.Trials)
            .Select(trial => $"{trial.Config} {trial.Loss}");
        var runs = Enumerable
            .Range(0, ledger.Sweep.RunCount)
            .Select(run => $"{ledger.Sweep.ConfigOf(run).Id} {ledger.Runs.StatusOf(run)} {ledger.Runs.Target(run)}")
            .Order(StringComparer.Ordinal);
        return string.Join('\n', [.. trials, .. runs]);
    }

    /// <summary>Plays the coordinator, with a formula in place of training.</summary>
    private sealed class MadeUpStore
    {
        public List<RunRow> Rows { get; } = [];

        public Dictionary<(string, int), Proposal> Proposals { get; } = [];

        /// <summary>The best x is 0.3 at 100 hands and larger later. Above 0.9 a run diverges.</summary>
        public static RunRow RowOf(SweepLedger ledger, int run)
        {
            var config = ledger.Sweep.ConfigOf(run);
            var x = config.Settings.Find("x")!.Number;
            var ev = -1 - Math.Abs(x - (0.003 * ledger.Runs.Target(run))) - (0.01 * ledger.Sweep.SeedOf(run));
            var kind = x > 0.9 ? RowKind.Diverged : RowKind.Result;
            return new RunRow(config.Id, ledger.Sweep.SeedOf(run), ledger.Runs.Target(run), kind, ev);
        }

        public SweepLedger Finish(Sweep sweep, Random random, int atOnce, double restartChance = 0)
        {
            var ledger = new SweepLedger(sweep, Rows, Proposals.Values);
            List<Action> underWay = [];
            while (!ledger.IsFinished)
            {
                while (ledger.Searches.TakeRequest() is { } request)
                    underWay.Add(() => Accept(request.Make()));
                while (underWay.Count < atOnce && ledger.TryTakeDue(out var run))
                    underWay.Add(() => Record(RowOf(ledger, run)));
                var next = underWay[random.Next(underWay.Count)];
                underWay.Remove(next);
                next();
                if (random.NextDouble() < restartChance)
                    return Finish(sweep, random, atOnce, restartChance);
            }

            return ledger;

            void Accept(Proposal proposal)
            {
                Proposals[(proposal.Search, proposal.Number)] = proposal;
                ledger.Searches.Accept(proposal);
            }

            void Record(RunRow row)
            {
                Rows.Add(row);
                ledger.Record(row);
            }
        }
    }
}
