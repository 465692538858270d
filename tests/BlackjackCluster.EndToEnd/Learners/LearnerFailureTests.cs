using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>A learner's failures are small and plain, and it leaves nothing behind.</summary>
public sealed class LearnerFailureTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Each_way_to_fail_ends_its_own_run_with_a_plain_cause()
    {
        Dictionary<string, string?> causes = new()
        {
            ["exception"] = "(?s)agent.py.*in misbehave.*ValueError: the loss exploded$",
            ["exit"] = "exited with code 3",
            ["segfault"] = "segmentation fault",
            ["nan"] = "(?i)nan",
            ["illegal"] = null,
            ["unpicklable"] = null,
            ["no-hand"] = "no hand",
            ["no-file"] = "(?s)private folder.*'files'.*not-shipped.npy",
            ["import"] = "a_module_that_nobody_has.*Install it",
            ["chatty"] = null,
            ["none"] = null,
        };
        await lab.UseLearnersAsync();
        var sweep = lab.WriteSweep("agent.py", $"hands: 2000, params: {{fault: [{string.Join(", ", causes.Keys)}]}}");
        await lab.RunAsync("run", sweep);

        var stored = AssertCauses(causes);
        Assert.InRange(stored["illegal"].Score!["illegal_share"], 0.5, 1);
        Assert.InRange(stored["chatty"].Log.Length, 1000, 16 * 1024);
        Assert.Equal(stored["none"].PolicySha256, stored["chatty"].PolicySha256);
        Assert.Contains(
            "the loss exploded",
            File.ReadAllText(lab.PathOf("results/trial/failures.csv")),
            StringComparison.Ordinal
        );
        AssertNothingIsLeft();
    }

    [Fact]
    public async Task Garbage_on_the_protocol_and_bad_files_fail_their_own_runs()
    {
        Dictionary<string, string?> causes = new()
        {
            ["text"] = "broke the protocol.*Epoch 1/10",
            ["twice"] = "more than one line",
            ["endless"] = "more than 1 MiB",
            ["wrong-type"] = "did not answer with 'trained'",
            ["no-hands"] = "no whole number 'hands'",
            ["text-metric"] = "'loss' is not a number",
            ["illegal"] = null,
            ["nan"] = "probability NaN in cell 0",
            ["short"] = "has 10 bytes",
            ["huge"] = null,
            ["mixed"] = null,
        };
        await lab.UseLearnersAsync();
        await lab.RunAsync(
            "run",
            lab.WriteSweep("bare.py", $"hands: 2000, params: {{fault: [{string.Join(", ", causes.Keys)}]}}")
        );

        AssertCauses(causes);
        AssertNothingIsLeft();
    }

    [Fact]
    [Slow]
    public async Task A_traceback_is_shown_once_for_many_runs_and_the_logs_have_more()
    {
        await lab.UseLearnersAsync();
        var sweep = lab.WriteSweep("agent.py", "hands: 2000, params: {fault: exception}", seeds: "1..4");
        var run = await lab.Start("run", sweep).ExitAsync(1);

        Assert.Contains("runs the command python3 agent.py", run.Errors, StringComparison.Ordinal);
        Assert.Single(Regex.Matches(run.Errors + run.Output, "in misbehave"));
        var advice = Regex.Match(run.Errors, "More: bjc (.*)").Groups[1].Value;
        var logs = await lab.RunAsync(advice.Split(' '));
        Assert.Matches("(?s)generation 1\ngeneration 2\nTraceback.*the loss exploded", logs.Output);
    }

    [Fact]
    [Slow]
    public async Task A_learner_that_hangs_times_out_and_is_killed_with_all_that_it_started()
    {
        await lab.UseLearnersAsync();
        await lab.Start("run", lab.WriteSweep("agent.py", "hands: 2000, timeout: 3s, params: {fault: spawn}"))
            .ExitAsync(1);

        AssertCauses(new() { ["spawn"] = "timed out: 'train' took over 3 s" });
        Assert.Equal(2, Directory.GetFiles(lab.PathOf("pids")).Length);
        AssertNothingIsLeft();
    }

    [Fact]
    [Slow]
    public async Task Time_in_which_everything_was_frozen_does_not_count_toward_the_timeout()
    {
        const string Freezer = """
            import os, subprocess
            import agent, bjc

            class Agent(agent.Agent):
                def train(self):
                    worker = os.getpid()
                    while open(f"/proc/{worker}/comm").read() != "bjc\n":
                        worker = open(f"/proc/{worker}/stat").read().split()[3]
                    both = f"{worker} {os.getpid()}"
                    subprocess.run(f"kill -STOP {both}; sleep 4; kill -CONT {both}; sleep 0.3", shell=True)
                    return super().train()

            bjc.serve(Agent)
            """;
        await lab.UseLearnersAsync();
        var sweep = lab.WriteSweep(lab.Write("freezer.py", Freezer), "hands: 1, timeout: 3s, files: [agent.py]");
        await lab.RunAsync("run", sweep);
        Assert.Null(lab.Stored()["1"].Failure);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    [Slow]
    public async Task No_child_or_grandchild_outlives_its_worker(bool killed)
    {
        await lab.UseLearnersAsync();
        var run = lab.Start("run", lab.WriteSweep("agent.py", "hands: 2000, params: {fault: spawn}"));
        await Wait.UntilAsync("a child and an orphan", () => lab.LivingLearners().Count == 2);
        Assert.Single(lab.LearnerFolders());

        if (killed)
            run.Kill();
        else
            run.Terminate();
        await run.ExitAsync();
        await Wait.UntilAsync("the clean-up", () => lab.LivingLearners().Count + lab.LearnerFolders().Length == 0);
    }

    [Fact]
    [Slow]
    public async Task Where_no_worker_has_the_program_all_runs_fail_at_once_and_are_retried_later()
    {
        await lab.UseLearnersAsync();
        const string Entry = "{method: mine, command: [my-python, bare.py], hands: 1}";
        lab.Write("trial.yaml", $"{{seeds: 1..{Soak.Pick(30, 300)}, optimizers: [{Entry}]}}");
        var run = await lab.Start("run", "trial.yaml", "--threads", "2").ExitAsync(1);
        Assert.Single(Regex.Matches(run.Errors, "'my-python' is not on the worker's PATH"));
        Assert.All(lab.Stored().Values, details =>
            Assert.Contains("my-python", details.Failure, StringComparison.Ordinal)
        );

        // A relative entry, as for a venv in the project's folder.
        Directory.CreateDirectory(lab.PathOf("venv"));
        File.CreateSymbolicLink(lab.PathOf("venv/my-python"), (await Python.NeededAsync()).Interpreter);
        lab.Variables["PATH"] = $"venv:{lab.Variables["PATH"]}";
        await lab.RunAsync("run", "trial.yaml");
        Assert.All(lab.Stored().Values, details => Assert.Null(details.Failure));
    }

    [Theory]
    [Slow]
    [InlineData("none", 0, "repeats exactly, and resumes from its checkpoints")]
    [InlineData("clock", 1, "generation 3 differs in its metric 'mean_q' when it is run again")]
    [InlineData("module", 1, "generation 1 differs .* when it is run again")]
    [InlineData("unsaved", 0, "resumes by replay, since .* in its metric 'mean_q'")]
    [InlineData("asking", 1, "generation . differs .* policy")]
    [InlineData("exception", 1, "the loss exploded")]
    public async Task Check_names_the_first_generation_that_differs(string fault, int exitCode, string verdict)
    {
        await lab.UseLearnersAsync();
        var check = lab.Start("check", lab.WriteSweep("agent.py", $"hands: 1e6, params: {{fault: {fault}}}"));
        Assert.Matches(verdict, (await check.ExitAsync(exitCode)).Output);
        AssertNothingIsLeft();
    }

    private Dictionary<string, Sweeps.Results.RunDetails> AssertCauses(Dictionary<string, string?> causes)
    {
        var stored = lab.Stored();
        Assert.Equal(causes.Keys.Order(), stored.Keys.Order());
        Assert.All(causes, cause =>
        {
            if (cause.Value is null)
                Assert.Null(stored[cause.Key].Failure);
            else
                Assert.Matches(cause.Value, stored[cause.Key].Failure);
        });
        return stored;
    }

    private void AssertNothingIsLeft()
    {
        Assert.Empty(lab.LivingLearners());
        Assert.Empty(lab.LearnerFolders());
    }
}
