using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

public sealed class SearchTests : IDisposable
{
    private const string Search = """
        name: trial
        seeds: 1..2
        search: tpe
        optimizers:
          - method: reinforce
            hands: 3000
            batch: 300
            learning-rate: {log-uniform: [1e-3, 1], samples: 96}
            sharing: {choice: [none, totals, nearby]}
        """;

    /// <summary>It hits below a limit, and fails if it is told to.</summary>
    private const string Learner = """
        import csv, json, os

        replies = open(os.environ["BJC_REPLIES"], "w")
        requests = open(os.environ["BJC_REQUESTS"])
        print(json.dumps({"type": "hello", "protocol": 1}), file=replies, flush=True)
        for request in map(json.loads, requests):
            reply = {"type": "ok"}
            if request["type"] == "start":
                cells, params, hands = list(csv.DictReader(open(request["cells"]))), request["params"], request["hands"]
            elif request["type"] == "train" and params["mood"] == "fail":
                reply = {"type": "error", "message": "told to fail"}
            elif request["type"] == "train":
                hands += 100
                reply = {"type": "trained", "hands": hands}
            elif request["type"] == "policy":
                with open(request["path"], "wb") as file:
                    file.write(bytes(int(c["total"]) < params["limit"] and c["legal"][1] == "1" for c in cells))
            print(json.dumps(reply), file=replies, flush=True)
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task A_search_stores_its_proposals_and_prints_a_command_that_confirms_its_winner()
    {
        var run = await lab.RunAsync("run", lab.Write("trial.yaml", WithSamples(14)));
        using (var store = Store.Open(lab.PathOf("bjc.db"), StoreAccess.Read))
            Assert.Equal(
                [10, 11, 12, 13],
                StoredProposals.Read(store.Database, Trial.Name).Select(made => made.Number).Order()
            );

        var command = run
            .Errors.Split('\n')
            .Select(line => line.Trim())
            .Single(line => line.StartsWith("bjc run", StringComparison.Ordinal));
        await lab.RunAsync(command.Split(' ').Skip(1));
        var winner = File.ReadLines(lab.PathOf("results/trial/summary.csv")).ElementAt(1).Split(',')[0];
        var confirmed = File.ReadLines(lab.PathOf("results/trial-confirm/runs.csv"))
            .Skip(1)
            .Select(row => row.Split(','));
        Assert.Equal(
            Enumerable.Range(101, 10).Select(seed => $"{winner} {seed}"),
            confirmed.Select(row => $"{row[0]} {row[3]}")
        );
    }

    [Fact]
    [Slow]
    public async Task Raising_samples_from_48_to_96_across_a_kill_equals_a_run_from_scratch()
    {
        await lab.RunAsync("run", lab.Write("trial.yaml", WithSamples(48)), "--threads", "2");
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "20";
        var run = lab.StartTestHost("run", lab.Write("trial.yaml", Search), "--threads", "2", "--hocon", "timing.conf");
        await Wait.UntilAsync("new trials", () => Trial.StoredRows(lab.PathOf("bjc.db")) > 2 * 52);
        run.Kill();

        await lab.RunAsync("run", "trial.yaml", "--threads", "3");
        await Trial.AssertSameAsOneProcessAsync(Search, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
    }

    [Fact]
    [Slow]
    public async Task Editing_the_seeds_the_budget_and_the_bounds_each_equals_a_run_from_scratch()
    {
        var sweep = WithSamples(16);
        await lab.RunAsync("run", lab.Write("trial.yaml", sweep), "--threads", "2");
        foreach (var (old, edited) in new[] { ("1..2", "2..3"), ("3000", "6000"), ("1e-3", "1e-2") })
        {
            sweep = sweep.Replace(old, edited, StringComparison.Ordinal);
            await lab.RunAsync("run", lab.Write("trial.yaml", sweep), "--threads", "2");
            await Trial.AssertSameAsOneProcessAsync(sweep, lab.PathOf("results/trial"));
        }
    }

    [Fact]
    [Slow]
    public async Task The_params_of_a_command_that_can_fail_are_searched_alike_on_any_threads_under_halving()
    {
        var sweep = $$"""
            search: tpe
            halving: {first: 100}
            optimizers:
              - method: threshold
                command: ["{{Needs.Program("python3")}}", learner.py]
                hands: 300
                params:
                  limit: {integer: [10, 21], samples: 30}
                  mood: {choice: [play, fail]}
            """;
        lab.Write("learner.py", Learner);
        lab.Write("trial.yaml", sweep);
        foreach (var threads in (string[])["1", "3"])
            await lab.RunAsync("run", "trial.yaml", "--threads", threads, "--store", $"{threads}.db", "--out", threads);

        foreach (var file in (string[])["runs.csv", "summary.csv", "curves.csv", "failures.csv"])
            Assert.Equal(File.ReadAllText(lab.PathOf($"1/{file}")), File.ReadAllText(lab.PathOf($"3/{file}")));
        var runs = File.ReadLines(lab.PathOf("1/runs.csv")).Skip(1).Select(row => row.Split(',')).ToList();
        Assert.Equal(["failed", "finished", "pruned"], runs.Select(row => row[4]).Distinct().Order());
        Assert.InRange(runs.Count, 12, 24);
        Assert.EndsWith(",16,play", File.ReadLines(lab.PathOf("1/summary.csv")).ElementAt(1), StringComparison.Ordinal);
    }

    [Fact]
    [Slow]
    public async Task Two_workers_give_the_same_trials_though_one_of_them_and_the_coordinator_are_killed()
    {
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "10";
        using var coordinator = new Coordinator(lab).Start();
        var first = lab.StartWorker(coordinator.Address);
        lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(2);
        await coordinator.SubmitAsync(Search, "whole");

        await coordinator.StatusAsync("trials that learn", status => status.RunsDone > 24);
        first.Kill();
        lab.StartWorker(coordinator.Address);
        await coordinator.ProgressAsync();
        coordinator.Process.Kill();
        await coordinator.Start().WorkersAsync(2);
        await coordinator.FinishAsync(Search);
    }

    private static string WithSamples(int samples) =>
        Search.Replace("samples: 96", $"samples: {samples}", StringComparison.Ordinal);
}
