using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>Labels, and the last stage that <c>confirm</c> asks for.</summary>
public sealed class ConfirmingTests
{
    private const string Entry = "optimizers: [{method: reinforce, hands: 600, batch: 300}]";

    [Fact]
    public void Each_contenders_winner_runs_on_the_fresh_seeds_at_one_budget()
    {
        using var folder = new ScratchFolder();
        var sweep = Study();

        folder.Export(new MemoryRuns().Run(sweep));

        var winners = folder.Rows("summary.csv").DistinctBy(row => row["label"].StartsWith('b'));
        var confirmed = folder.Rows("runs.csv").FindAll(row => row["stage"] == "confirm");
        Assert.Equal(
            winners.SelectMany(row => new[] { $"{row["config"]} 101", $"{row["config"]} 102" }).Order(),
            confirmed.Select(row => $"{row["config"]} {row["seed"]}").Order()
        );
        Assert.All(confirmed, row => Assert.Equal(("finished", "1500"), (row["status"], row["hands"])));
        Assert.False(File.Exists(folder["confirm.yaml"]));
        Assert.Equal(sweep.Text, SweepFile.Load(folder["sweep.yaml"]).Text);
    }

    [Fact]
    public void Halving_keeps_a_finalist_for_each_label()
    {
        var results = new MemoryRuns().Run(Study());

        var finalists = results.Configs.Where(config => config.Runs[0].Status == RunStatus.Finished);
        Assert.Equal(
            ["by totals", "reinforce"],
            finalists.Select(config => config.Config.Contender.Name).Distinct().Order()
        );
    }

    [Fact]
    public void The_stage_is_planned_from_the_start_and_waits_for_the_whole_search()
    {
        var sweep = Study();
        var store = new MemoryRuns();
        var planned = new SweepLedger(sweep, []);

        var results = store.Run(sweep, atMost: 3);
        Assert.Null(results.Confirming);
        Assert.False(results.IsFinished);

        results = store.Run(sweep);
        var done = new SweepLedger(sweep, store.Rows(sweep.Measure), proposesHere: true);
        Assert.True(results.IsFinished);
        Assert.Equal((3 + 2 + 2 * 2, 3 + 2 + 2 * 2), (planned.PlannedRuns, done.Runs.Done));
        Assert.Equal(planned.PlannedHands, done.Runs.HandsDone);
        Assert.Equal(
            results.Contenders[0].Winner.Standing,
            done.Runs.StandingOf(done.Runs.BestFirst(done.Runs.Headline()).First())
        );
    }

    [Fact]
    public void Stopping_after_every_run_or_growing_gives_the_bytes_of_one_unbroken_sweep()
    {
        var sweep = Study(samples: 5, fresh: "101..103");
        var expected = Bytes(new MemoryRuns().Run(sweep));

        var stopped = new MemoryRuns();
        var results = stopped.Run(sweep, atMost: 1);
        for (var tries = 0; tries < 100 && !results.IsFinished; tries++)
            results = stopped.Run(sweep, atMost: 1);
        Assert.Equal(expected, Bytes(results));

        var grown = new MemoryRuns();
        grown.Run(Study());
        grown.Run(Study(samples: 5));
        var before = grown.GenerationsComputed;
        Assert.Equal(expected, Bytes(grown.Run(sweep)));

        // One more seed costs each of the two winners a run of five generations.
        Assert.Equal(2 * 5, grown.GenerationsComputed - before);
    }

    [Theory]
    [InlineData("seeds: 1..2\nconfirm: true", 101)]
    [InlineData("seeds: 100..101\nconfirm: {hands: 900}", 201)]
    public void Without_seeds_it_takes_ten_that_the_search_does_not_use(string top, int first) =>
        Assert.Equal(
            Enumerable.Range(first, 10).Select(seed => (long)seed),
            Parse($"{top}\n{Entry}").Confirming!.Seeds
        );

    [Theory]
    [InlineData("seeds: 1..5\nconfirm: {seeds: 4..9}\n" + Entry, ":2: seeds: 4..9: the search uses 4, 5 too")]
    [InlineData("confirm: 101..110\n" + Entry, "write 'confirm: true'")]
    [InlineData("confirm: {hands: 299}\n" + Entry, "below one generation of reinforce")]
    [InlineData("confirm: {seeds: 2..250001}\n" + Entry, "the limit is 250,000")]
    [InlineData("optimizers: [{method: cem, label: \"a\\tb\"}]", "one line of 1 to 64 characters")]
    [InlineData("optimizers: [{method: cem, sigma: [1, 2]}, {method: cem, sigma: 2, label: two}]", "another label")]
    public void What_cannot_be_compared_fairly_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Parse(text)).Message);

    [Fact]
    public void A_label_changes_no_id()
    {
        var labelled = Parse("optimizers: [{method: mine, command: [a], label: 'Q: \"best\" #1'}]");

        Assert.Equal(Parse("optimizers: [{method: mine, command: [a]}]").Configs[0].Id, labelled.Configs[0].Id);
        Assert.Equal("Q: \"best\" #1", Parse(labelled.Text).Configs[0].Label);
    }

    [Fact]
    public void Without_the_stage_a_file_is_written_that_confirms_every_winner()
    {
        using var folder = new ScratchFolder();
        var results = new MemoryRuns().Run(Study(fresh: null));

        folder.Export(results);

        Assert.Equal(
            results.Contenders.Select(contender => (contender.Name, contender.Winner.Config.Id)),
            SweepFile.Load(folder["confirm.yaml"]).Configs.Select(config => (config.Contender.Name, config.Id))
        );
    }

    [Fact]
    public void Each_rule_set_has_its_own_contenders_and_their_winners_are_all_confirmed()
    {
        using var folder = new ScratchFolder();
        var results = new MemoryRuns().Run(
            Parse("rules: [vegas-s17, gymnasium]\noptimizers: [{method: reinforce, hands: 640, entropy: [0, 0.1, 1]}]")
        );

        folder.Export(results);

        Assert.Equal(
            ["reinforce gymnasium", "reinforce vegas-s17"],
            folder.Rows("comparison.csv").Select(row => row["contender"]).Order()
        );
        Assert.Subset(
            SweepFile.Load(folder["confirm.yaml"]).Configs.Select(config => config.Id).ToHashSet(),
            results.Contenders.Select(contender => contender.Winner.Config.Id).ToHashSet()
        );
    }

    internal static Sweep Study(int samples = 3, string? fresh = "101..102") =>
        Parse(
            $$"""
            search: tpe
            halving: {first: 300, keep: 0.5}
            confirm: {{(fresh is null ? "false" : $"{{seeds: {fresh}, hands: 1500}}")}}
            optimizers:
              - {method: reinforce, hands: 900, batch: 300, learning-rate: {uniform: [0.1, 1], samples: {{samples}}} }
              - {method: reinforce, label: by totals, sharing: totals, hands: 900, batch: 300, learning-rate: [0.1, 1]}
            """
        );

    private static Sweep Parse(string text) => SweepFile.Parse(text, "study.yaml");

    private static SortedDictionary<string, string> Bytes(SweepResults results)
    {
        using var folder = new ScratchFolder();
        folder.Export(results);
        return folder.Reproducible();
    }
}
