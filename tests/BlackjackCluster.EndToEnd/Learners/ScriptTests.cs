using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>A plain script as a learner: it resumes by replay, or from a checkpoint that is faithful.</summary>
public sealed class ScriptTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [Slow]
    [InlineData("null", "", "^from episode 0\n$")]
    [InlineData("whole", "", "^from episode 0\nfrom episode 3000\n$")]
    [InlineData("whole, fault: tail", "resumes by replay, since .* code that follows run.report", "^from episode 0\n$")]
    [InlineData("table-alone", "resumes by replay, since .* in the variable 'episode'", "^from episode 0\n$")]
    public async Task A_script_that_is_grown_gives_the_bytes_of_an_unbroken_run(
        string resume,
        string notice,
        string log
    )
    {
        await lab.UseLearnersAsync();
        await RunAsync($"hands: 3000, params: {{resume: {resume}}}");
        var grown = await RunAsync($"hands: 6000, params: {{resume: {resume}}}");

        Assert.Matches(notice, grown.Errors);
        Assert.Equal(notice.Length > 0, grown.Errors.Contains("The learner", StringComparison.Ordinal));
        Assert.Matches(log, lab.StoredRuns().Single().Log);
        Assert.EndsWith("\ndone\n", File.ReadAllText(Path.Combine(FilesOfTheRun(), "episodes.log")));
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    [Fact]
    [Slow]
    public async Task A_script_that_ends_by_itself_is_finished_there_and_is_not_run_again()
    {
        await lab.UseLearnersAsync();
        await RunAsync("hands: 2000, params: {episodes: 2000, resume: whole}");
        await RunAsync("hands: 5000, params: {episodes: 2000, resume: whole}");
        var started = Directory.GetFiles(lab.PathOf("pids")).Length;
        await RunAsync("hands: 9000, params: {episodes: 2000, resume: whole}");

        Assert.Equal(started, Directory.GetFiles(lab.PathOf("pids")).Length);
        Assert.Equal(2000, lab.Stored()["1"].Hands);
        Assert.True(File.Exists(Path.Combine(FilesOfTheRun(), "model.npy")));
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    [Fact]
    [Slow]
    public async Task A_script_that_reads_its_budget_starts_afresh_under_another()
    {
        await lab.UseLearnersAsync();
        await RunAsync("hands: 2000, params: {fault: schedule, resume: whole}");
        await RunAsync("hands: 4000, params: {fault: schedule, resume: whole}");
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    [Fact]
    public async Task A_replay_that_differs_replaces_the_curve_whole_and_is_named_once()
    {
        await lab.UseLearnersAsync();
        await RunAsync("hands: 2000, params: {fault: clock}", "1..2");
        var between = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000.0;
        var grown = await RunAsync("hands: 3000, params: {fault: clock}", "1..2");

        Assert.Single(Regex.Matches(grown.Errors, "is not deterministic"));
        Assert.All(lab.StoredRuns().SelectMany(run => run.Curve), point =>
            Assert.True(point.Metrics[0].Least > between)
        );
    }

    [Fact]
    public async Task Each_way_for_a_script_to_go_wrong_has_a_plain_cause()
    {
        await lab.UseLearnersAsync();
        var run = await RunAsync(
            "hands: 2000, params: {episodes: 2500, fault: [silent, no-policy, text, exit, stubborn]}"
        );

        var stored = lab.Stored();
        Assert.Matches("ended without calling run.report", stored["silent"].Failure);
        Assert.Matches("has reported no policy", stored["no-policy"].Failure);
        Assert.Matches("reported str for 'reward'", stored["text"].Failure);
        Assert.Matches("exited with code 3", stored["exit"].Failure);
        Assert.Equal(1400, stored["exit"].Hands);
        Assert.Equal((null, 2000), (stored["stubborn"].Failure, stored["stubborn"].Hands));
        Assert.Matches("went on after it was stopped at its budget", run.Errors);
        Assert.Empty(lab.LivingLearners());
    }

    [Fact]
    public async Task A_param_that_is_not_among_the_defaults_is_refused()
    {
        await lab.UseLearnersAsync();
        var run = await lab.Start("run", Sweep("hands: 2000, params: {epsilom: 0.5}", "1")).ExitAsync(1);
        Assert.Matches("'epsilom'.*Did you mean 'epsilon'", run.Errors);
    }

    private Task<ChildProcess> RunAsync(string entry, string seeds = "1") => lab.RunAsync("run", Sweep(entry, seeds));

    private string Sweep(string entry, string seeds) => lab.WriteSweep("loop.py", entry, seeds, rules: "gymnasium");

    private string FilesOfTheRun() => Directory.GetDirectories(lab.PathOf("results/trial/files")).Single();
}
