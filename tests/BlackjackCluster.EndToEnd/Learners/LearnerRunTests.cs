using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>A user's own learner as a full method of <c>bjc run</c>.</summary>
public sealed class LearnerRunTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_learner_gets_its_exact_params_one_thread_a_GPU_and_no_secret()
    {
        await lab.UseLearnersAsync();
        lab.Variables["PGPASSWORD"] = "s3cret";
        lab.Variables["BJC_STORE"] = "bjc.db";
        lab.Variables["MKL_NUM_THREADS"] = "3";
        lab.Variables["OMP_NUM_THREADS"] = null;
        lab.Variables["CUDA_VISIBLE_DEVICES"] = "4,5";
        const string Params = """{"flag": false, "layers": [64, 64], "none": null, "show": "it's $HOME"}""";
        var entry = $"hands: 1000, params: {Params.Replace("[64, 64]", "[[64, 64]]", StringComparison.Ordinal)}";
        await lab.RunAsync("run", lab.WriteSweep("bare.py", entry), "--threads", "1", "--gpus", "1,0");

        var shown = JsonNode.Parse(lab.Stored()["1"].Log.Split('\n')[1])!;
        var variables = shown["env"]!.AsObject();
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Params), shown["params"]));
        string[] names =
        [
            "OMP_NUM_THREADS",
            "MKL_NUM_THREADS",
            "CUDA_VISIBLE_DEVICES",
            "BJC_KEY",
            "BJC_STORE",
            "PGPASSWORD",
        ];
        Assert.Equal(["1", "3", "5", null, null, null], names.Select(name => (string?)variables[name]));
    }

    [Fact]
    [Slow]
    public async Task A_run_stays_with_its_child_and_neither_checkpoints_nor_growing_change_a_byte()
    {
        await lab.UseLearnersAsync();
        lab.Brake();
        lab.Write("often.conf", "bjc.segment = 1ms");
        await lab.RunAsync(
            "run",
            lab.WriteSweep("bare.py", "hands: 5000", "1..3"),
            "--hocon",
            "often.conf",
            "--threads",
            "1"
        );
        Assert.All(lab.Stored().Values, run => Assert.Equal("started after generation 0\n", run.Log));

        // The first of these budgets lies within the generation that reached the last.
        lab.ReleaseBrake();
        await lab.RunAsync("run", lab.WriteSweep("bare.py", "hands: 5001", "1..3"));
        await lab.RunAsync("run", lab.WriteSweep("bare.py", "hands: 30000", "1..3"));
        Assert.All(lab.Stored().Values, run =>
            Assert.Matches("^started after generation 0\nstarted after generation [1-9][0-9]*\n$", run.Log)
        );
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    [Fact]
    [Slow]
    public async Task Halving_prunes_a_learner_beside_a_built_in_method_and_edited_code_starts_anew()
    {
        const string Sweep = """
            seeds: 1..2
            halving: {first: 1000, keep: 0.5}
            optimizers:
              - {method: mine, command: [python3, agent.py], hands: 4000, params: {size: [1, 2, 3, 4]}}
              - {method: q-learning, hands: 4000}
            """;
        await lab.UseLearnersAsync();
        var before = await lab.RunAsync("run", lab.Write("trial.yaml", Sweep), "--json");
        var runs = File.ReadAllText(lab.PathOf("results/trial/runs.csv"));
        Assert.Equal((4, 6), (Regex.Count(runs, ",finished,"), Regex.Count(runs, ",pruned,")));

        await lab.RunAsync("sweep", "checkpoint", "trial", "--seed", "2", "--out", "agent");
        Assert.True(File.Exists(lab.PathOf("agent/agent.pickle")));
        await lab.Start("sweep", "checkpoint", "trial", "--out", "agent").ExitAsync(2);
        var config = IdsOf(before).First();
        var regret = await lab.RunAsync("sweep", "regret", "trial", "--config", config, "--store", "bjc.db", "--json");
        Assert.NotEmpty(regret.Json["cells"]!.AsArray());

        File.AppendAllText(lab.PathOf("agent.py"), "# edited\n");
        var after = await lab.RunAsync("run", "trial.yaml", "--json");
        Assert.Empty(IdsOf(before).Intersect(IdsOf(after)));

        static IEnumerable<string> IdsOf(ChildProcess run) =>
            run.Json["configs"]!
                .AsArray()
                .Select(config => (string)config!["config"]!)
                .Where(id => id.StartsWith("mine", StringComparison.Ordinal));
    }
}
